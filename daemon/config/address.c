#include "config/address.h"

#include "text/number.h"
#include "text/spans.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

enum {
    IPV4_AT = 12
};

static const uint8_t IPV4_PREFIX[IPV4_AT] = {[10] = 0xff, [11] = 0xff};

bool address_parse(struct span text, struct address *address)
{
    char copy[INET6_ADDRSTRLEN] = "";
    if (text.length == 0 || text.length >= sizeof copy || memchr(text.bytes, '\0', text.length))
        return false;
    memcpy(copy, text.bytes, text.length);
    *address = (struct address){0};
    if (strchr(copy, ':'))
        return inet_pton(AF_INET6, copy, address->bytes) == 1;
    memcpy(address->bytes, IPV4_PREFIX, IPV4_AT);
    return inet_pton(AF_INET, copy, address->bytes + IPV4_AT) == 1;
}

struct address address_of(const struct endpoint *endpoint)
{
    struct address address = {0};
    if (endpoint->socket.any.sa_family == AF_INET) {
        memcpy(address.bytes, IPV4_PREFIX, IPV4_AT);
        memcpy(address.bytes + IPV4_AT, &endpoint->socket.ipv4.sin_addr, 4);
    } else if (endpoint->socket.any.sa_family == AF_INET6) {
        memcpy(address.bytes, &endpoint->socket.ipv6.sin6_addr, sizeof address.bytes);
    } else {
        address.is_unix = true;
    }
    return address;
}

bool address_is_ipv4(const struct address *address)
{
    return memcmp(address->bytes, IPV4_PREFIX, IPV4_AT) == 0;
}

bool address_is_local(const struct address *address)
{
    if (address_is_ipv4(address))
        return address->bytes[IPV4_AT] == IN_LOOPBACKNET;
    return address->is_unix || memcmp(address->bytes, &in6addr_loopback, sizeof address->bytes) == 0;
}

struct address_text address_text(const struct address *address)
{
    struct address_text written = {"unix"};
    if (address_is_ipv4(address))
        inet_ntop(AF_INET, address->bytes + IPV4_AT, written.text, sizeof written.text);
    else if (!address->is_unix)
        inet_ntop(AF_INET6, address->bytes, written.text, sizeof written.text);
    return written;
}

bool subnet_parse(struct span text, struct subnet *subnet)
{
    *subnet = (struct subnet){.address.is_unix = span_equal(text, span_of("unix"))};
    if (subnet->address.is_unix)
        return true;

    bool has_bits = span_has(text, '/');
    struct span host = span_cut(&text, '/');
    uint64_t width = span_has(host, ':') ? 128 : 32, bits = width;
    if (has_bits && (!digits_parse(text, &bits) || bits > width))
        return false;
    subnet->bits = (unsigned)(128 - width + bits);
    return address_parse(host, &subnet->address);
}

bool subnet_holds(const struct subnet *subnet, const struct address *address)
{
    if (subnet->address.is_unix != address->is_unix)
        return false;
    unsigned whole = subnet->bits / 8, rest = subnet->bits % 8;
    return memcmp(subnet->address.bytes, address->bytes, whole) == 0 &&
           (rest == 0 || (subnet->address.bytes[whole] ^ address->bytes[whole]) >> (8 - rest) == 0);
}

static bool unix_endpoint(struct span path, struct endpoint *endpoint)
{
    if (path.length == 0 || path.length >= sizeof endpoint->socket.local.sun_path)
        return false;
    endpoint->socket.local.sun_family = AF_UNIX;
    memcpy(endpoint->socket.local.sun_path, path.bytes, path.length);
    endpoint->length = sizeof endpoint->socket.local;
    return true;
}

static bool internet_endpoint(struct span host, uint16_t port, struct endpoint *endpoint)
{
    bool bracketed = span_inside(host, "[]").length < host.length;
    host = span_equal(host, span_of("localhost")) ? span_of("127.0.0.1") : span_inside(host, "[]");
    struct address address;
    if (!address_parse(host, &address) || bracketed == address_is_ipv4(&address))
        return false;
    if (bracketed) {
        endpoint->socket.ipv6 = (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = htons(port)};
        memcpy(&endpoint->socket.ipv6.sin6_addr, address.bytes, sizeof address.bytes);
        endpoint->length = sizeof endpoint->socket.ipv6;
    } else {
        endpoint->socket.ipv4 = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port)};
        memcpy(&endpoint->socket.ipv4.sin_addr, address.bytes + IPV4_AT, 4);
        endpoint->length = sizeof endpoint->socket.ipv4;
    }
    return true;
}

bool endpoint_parse(struct span text, struct endpoint *endpoint)
{
    memset(endpoint, 0, sizeof *endpoint);
    if (span_starts_with(text, "unix:"))
        return unix_endpoint(span_after(text, strlen("unix:")), endpoint);

    const char *colon = memrchr(text.bytes, ':', text.length);
    if (!colon)
        return false;
    struct span host = {text.bytes, (size_t)(colon - text.bytes)};
    uint64_t port = 0;
    return digits_parse(span_after(text, host.length + 1), &port) && port <= UINT16_MAX &&
           internet_endpoint(host, (uint16_t)port, endpoint);
}

struct address_text endpoint_url(const struct endpoint *endpoint)
{
    struct address address = address_of(endpoint);
    struct address_text host = address_text(&address), url;
    if (address.is_unix)
        snprintf(url.text, sizeof url.text, "unix:%.107s", endpoint->socket.local.sun_path);
    else if (endpoint->socket.any.sa_family == AF_INET)
        snprintf(url.text, sizeof url.text, "http://%.46s:%u", host.text,
                 ntohs(endpoint->socket.ipv4.sin_port));
    else
        snprintf(url.text, sizeof url.text, "http://[%.46s]:%u", host.text,
                 ntohs(endpoint->socket.ipv6.sin6_port));
    return url;
}
