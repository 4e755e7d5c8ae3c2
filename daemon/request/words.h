/* Puts a job's question into words, once, for every client. It takes JSON that has been accepted, and says
 * nothing that the request and the declaration, which are public, do not. */
#ifndef REQUEST_WORDS_H
#define REQUEST_WORDS_H

#include "request/declaration.h"

/* The contract's Words for the an object with an `objective`, and perhaps a `matroid` and a `measure`.
 * `unit` is that of the network that they name, or NULL. NULL when memory runs out. */
json_t *words_of_question(const json_t *question, const struct declaration *declaration, const char *unit);

#endif
