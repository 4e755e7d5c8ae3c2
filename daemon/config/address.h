/* Addresses as operators and proxies write them. Only literal addresses are read: nothing is looked up. */
#ifndef CONFIG_ADDRESS_H
#define CONFIG_ADDRESS_H

#include "base/buffer.h"

#include <netinet/in.h>
#include <stdint.h>
#include <sys/socket.h>
#include <sys/un.h>

/* Where a connection comes from. IPv4 is held as ::ffff:a.b.c.d, so that one comparison serves both. */
struct address {
    bool is_unix;
    uint8_t bytes[16];
};

struct subnet {
    struct address address;
    unsigned bits;
};

/* Where the daemon listens. */
struct endpoint {
    union {
        struct sockaddr any;
        struct sockaddr_in ipv4;
        struct sockaddr_in6 ipv6;
        struct sockaddr_un local;
    } socket;
    socklen_t length;
};

struct address_text {
    char text[128];
};

MUST_CHECK bool address_parse(struct span text, struct address *address);
struct address address_of(const struct endpoint *endpoint);
bool address_is_ipv4(const struct address *address);
bool address_is_local(const struct address *address);
struct address_text address_text(const struct address *address);

/* "unix", an address, or an address and "/bits". */
MUST_CHECK bool subnet_parse(struct span text, struct subnet *subnet);
bool subnet_holds(const struct subnet *subnet, const struct address *address);

/* "IPV4:PORT", "[IPV6]:PORT", "localhost:PORT" or "unix:PATH". */
MUST_CHECK bool endpoint_parse(struct span text, struct endpoint *endpoint);

/* "http://HOST:PORT" or "unix:PATH". */
struct address_text endpoint_url(const struct endpoint *endpoint);

#endif
