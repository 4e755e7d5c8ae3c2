/* Jansson's parser, made safe for when memory runs out. The daemon parses JSON only through here.
 *
 * Jansson 2.14 does not notice when its lexer's buffer fails to grow: it then drops a character from a
 * string, fails an assertion, or reads past the end. So a parse is abandoned at its first failed allocation.
 */
#ifndef BASE_JSON_READ_H
#define BASE_JSON_READ_H

#include "base/buffer.h"

#include <jansson.h>

/* Any JSON value, with no repeated key. NULL with `*out_of_memory` set, or else with `error` filled in. */
MUST_CHECK json_t *json_read(struct span text, json_error_t *error, bool *out_of_memory);

#endif
