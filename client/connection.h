/* Where the daemon is and who we are to it, from the options and the environment.
 *
 * The token goes to that address and nowhere else: redirects are not followed, and no proxy stands between
 * this program and a daemon on the same machine.
 */
#ifndef CLIENT_CONNECTION_H
#define CLIENT_CONNECTION_H

#include "client/invocation.h"

#include <curl/curl.h>

#define DEFAULT_URL "http://127.0.0.1:8750"

struct connection {
    CURL *curl;
    const char *address; /* as the user knows it */
    const char *base;    /* the URL that a path is appended to */
    const char *socket;  /* NULL unless the address is unix: */
    bool is_local;
    const char *token;        /* or NULL */
    const char *token_origin; /* for messages: where it was found */
    const char *ca_file;
    bool has_answered; /* so a refused connection is a restart, and no wrong address */
    bool was_resent;   /* the last call may have reached the daemon more than once */
};

/* Opens it on first use. Ends the program if the address or the token is unusable. */
struct connection *connection_of(struct invocation *invocation);

#endif
