#include "client/connection.h"

#include <arpa/inet.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    LONGEST_TOKEN = 4096
};

#define URL_FORMS "such as " DEFAULT_URL ", https://HOST/PREFIX or unix:PATH"

/* An empty variable counts as unset. */
static const char *setting(const struct invocation *invocation, const char *option, const char *variable)
{
    const char *value = option_given(invocation, option) ? option_text(invocation, option) : getenv(variable);
    return value && *value ? value : NULL;
}

/* Empty if it has no such part. */
static const char *part_of(CURLU *url, CURLUPart part)
{
    char *value = NULL;
    const char *kept = string_of("%s", curl_url_get(url, part, &value, 0) == CURLUE_OK ? value : "");
    curl_free(value);
    return kept;
}

static bool is_loopback(const char *host)
{
    struct in_addr address;
    return is_among(host, "localhost [::1]") ||
           (inet_pton(AF_INET, host, &address) == 1 && ntohl(address.s_addr) >> 24 == IN_LOOPBACKNET);
}

static void read_address(struct connection *connection, const char *address)
{
    connection->address = address;
    if (starts_with(address, "unix:")) {
        /* As in nginx, a prefix follows the socket after a colon. */
        const char *path = address + strlen("unix:");
        const char *prefix = strstr(path, ":/");
        connection->socket = string_of("%.*s", (int)(prefix ? (size_t)(prefix - path) : strlen(path)), path);
        connection->base = string_of("http://localhost%s", prefix ? prefix + 1 : "");
    } else {
        connection->base = string_of("%s%s", strstr(address, "://") ? "" : "http://", address);
    }
    int length = (int)strlen(connection->base);
    while (length > 1 && connection->base[length - 1] == '/')
        length--;
    connection->base = string_of("%.*s", length, connection->base);

    CURLU *url = curl_url();
    if (!url)
        fail_without_memory();
    bool is_http = starts_with(connection->base, "http://") || starts_with(connection->base, "https://");
    /* The address is not repeated, in case it holds a secret. */
    if (!is_http || same(connection->socket, "") || address[0] == '/' ||
        curl_url_set(url, CURLUPART_URL, connection->base, 0) != CURLUE_OK)
        fail(STATUS_USAGE, "--url or HUSHPICK_URL must be an address " URL_FORMS ".");
    if (*part_of(url, CURLUPART_USER) || *part_of(url, CURLUPART_PASSWORD) || strpbrk(connection->base, "?#"))
        fail(STATUS_USAGE, "--url or HUSHPICK_URL cannot hold a user, a password, a ? or a #. Give just the "
                           "address, " URL_FORMS ".");
    connection->is_local = is_loopback(part_of(url, CURLUPART_HOST));
    curl_url_cleanup(url);
}

/* Takes the token without what editors put around it: a byte order mark, spaces and line ends. */
static void keep_token(struct connection *connection, const char *text, size_t length)
{
    const char *start = text + (starts_with(text, "\xef\xbb\xbf") ? 3 : 0);
    start += strspn(start, " \t\r\n");
    const char *end = start;
    while (*end > ' ' && *end < 0x7f)
        end++;
    if (end == start || end + strspn(end, " \t\r\n") != text + length)
        fail(STATUS_DENIED, "%s does not hold a token, which is a single word on a single line.",
             connection->token_origin);
    connection->token = string_of("%.*s", (int)(end - start), start);
}

static void read_token_file(struct connection *connection, const char *path, const char *named_by)
{
    AUTO_TEXT struct text text = {0};
    /* The path is not repeated if it does not exist, in case it is the token itself. */
    if (!text_read_file(&text, path, LONGEST_TOKEN))
        fail(STATUS_DENIED, "Cannot read the token from %s%s: %s.",
             strchr(path, '/') ? "" : "the file named by ", strchr(path, '/') ? path : named_by,
             strerror(errno));
    connection->token_origin = path;
    keep_token(connection, text.bytes, text.length);

    struct stat file;
    if (stat(path, &file) == 0 && S_ISREG(file.st_mode) && (file.st_mode & S_IROTH))
        warn("Other users may be able to read your token. Run: chmod 600 %s", path);
}

static void read_token(struct connection *connection, const struct invocation *invocation)
{
    bool by_option = option_given(invocation, "token-file");
    const char *path = setting(invocation, "token-file", "HUSHPICK_TOKEN_FILE");
    const char *token = getenv("HUSHPICK_TOKEN");
    if (!by_option && token && *token) {
        connection->token_origin = "HUSHPICK_TOKEN";
        keep_token(connection, token, strlen(token));
    } else if (path) {
        read_token_file(connection, path, by_option ? "--token-file" : "HUSHPICK_TOKEN_FILE");
    }
}

struct connection *connection_of(struct invocation *invocation)
{
    if (invocation->connection)
        return invocation->connection;
    struct connection *connection = invocation->connection = lasting(1, sizeof *connection);
    *connection = (struct connection){
        .curl = curl_easy_init(),
        .ca_file = setting(invocation, "ca-file", "HUSHPICK_CA_FILE"),
    };
    if (!connection->curl)
        fail_without_memory();

    const char *address = setting(invocation, "url", "HUSHPICK_URL");
    read_address(connection, address ? address : DEFAULT_URL);
    read_token(connection, invocation);
    if (!connection->is_local && starts_with(connection->base, "http://"))
        warn("Your token and data cross the network to %s unencrypted. Use https.", connection->address);
    return connection;
}
