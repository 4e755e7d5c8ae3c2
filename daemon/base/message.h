/* Sentences for people, which also say what they refer to, so that a client can name its own flag or control.
 *
 * References are marked in the format, and only there. Whatever an argument holds stays text.
 *
 *     `matroid.rank`       a field of a body
 *     `"figures": true`    the same, with a value to give it
 *     ?lat=  ?header=true  a query parameter, perhaps with a value
 *     <<%s>>               an item's id, which is shown in quotes
 *     [[See GET /v1/x.]]   words that are only for someone who writes requests by hand
 *
 * A mark may hold conversions, but no other mark. A zeroed message is empty. Its text is always valid UTF-8,
 * however it was cut or whatever it quotes.
 */
#ifndef BASE_MESSAGE_H
#define BASE_MESSAGE_H

#include "base/attributes.h"

#include <jansson.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    MESSAGE_BYTES = 1024,
    MESSAGE_REFERENCES = 32
};

enum reference_type {
    REFERENCE_FIELD,
    REFERENCE_PARAMETER,
    REFERENCE_ITEM,
    REFERENCE_HTTP
};

struct message {
    char text[MESSAGE_BYTES];
    size_t reference_count;
    struct reference {
        enum reference_type type;
        uint16_t start; /* in `text` */
        uint16_t length;
    } references[MESSAGE_REFERENCES];
};

/* These append as much as fits. The arguments may point into the message itself. */
void message_add(struct message *message, const char *format, ...) PRINTF_LIKE(2, 3);
void message_add_list(struct message *message, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
void message_join(struct message *message, const struct message *more);

/* The contract's Template. NULL when memory runs out. */
json_t *message_template(const struct message *message);

/* Append to an answer's `warnings` and `warning_templates`, which they make if need be. False when memory
 * runs out. */
MUST_CHECK bool warning_add(json_t *answer, const struct message *message);
MUST_CHECK bool warn_in(json_t *answer, const char *format, ...) PRINTF_LIKE(2, 3);

/* Puts a question mark for each byte that is not UTF-8. */
void replace_invalid_utf8(char *text);

#endif
