/* A socket that the daemon accepts connections on. */
#ifndef HTTP_SERVER_LISTENER_H
#define HTTP_SERVER_LISTENER_H

#include "base/fault.h"
#include "config/address.h"

struct listener {
    int socket;               /* does not block; -1 once it is closed */
    struct endpoint endpoint; /* with the port that it was given, if 0 was asked for */
};

/* Takes the place of a Unix socket that a killed daemon left, but of no live one and of no other file. */
MUST_CHECK bool listener_open(struct listener *listener, const struct endpoint *endpoint,
                              unsigned socket_mode, struct fault *fault);

/* Also removes a Unix socket's file. Does nothing the second time. */
void listener_close(struct listener *listener);

#endif
