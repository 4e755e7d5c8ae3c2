/* The HTTP server: one event loop, which never blocks, and lanes of threads for all that does.
 *
 * The loop alone touches connections, their deadlines and libmicrohttpd, so none of these has a lock. A
 * client that waits, idles or trickles costs a descriptor and some kilobytes, and no thread.
 */
#ifndef HTTP_SERVER_SERVER_H
#define HTTP_SERVER_SERVER_H

#include "http/call.h"

struct server;

/* Listens at the configured addresses. The service must be complete by server_run(), and outlive the server.
 */
MUST_CHECK struct server *server_open(const struct service *service, struct fault *fault);

/* The address that the configuration's one at `index` became. */
struct address_text server_url(const struct server *server, size_t index);

/* Serves until `stop` is readable. Then it refuses new work and unfinished uploads, answers those who wait
 * with their job as it stands, and returns when no call is left. Slow readers get a few seconds. */
void server_run(struct server *server, int stop);

/* Accepts NULL. */
void server_free(struct server *server);

#endif
