/* The daemon's life, from opening the state folder to a clean stop on SIGTERM or SIGINT. */
#ifndef SERVE_H
#define SERVE_H

#include "config/config.h"

/* Call it before any thread exists. It lowers the limit on connections to what the system allows. */
MUST_CHECK bool serve(struct config *config, struct fault *fault);

#endif
