/* JSON whose numbers keep the digits they were written with, so that no privacy amount meets a double.
 *
 * In these trees a number is a string that starts with a NUL, which no real string may hold. Read them with
 * the functions here rather than with Jansson's own for numbers and strings.
 */
#ifndef CLIENT_JSON_H
#define CLIENT_JSON_H

#include "client/text.h"

#include <jansson.h>

/* NULL, with `error` set, unless it is an object or a list. */
json_t *exact_parse(const char *bytes, size_t length, json_error_t *error);

/* Appends the document. `flags` are Jansson's. */
void exact_write(const json_t *value, size_t flags, struct text *out);

/* From a decimal as people type it, such as 0.1, .5, +2 or 1e-6. NULL if it is none. */
json_t *exact_number(const char *typed);
json_t *exact_count(size_t count);

/* A string, or a number's digits, or "yes" or "no". NULL for anything else. */
const char *scalar_text(const json_t *value);

/* The same for a member of an object, but "" if there is none. */
const char *member_text(const json_t *object, const char *key);
double member_number(const json_t *object, const char *key);
bool member_is_set(const json_t *object, const char *key);
size_t member_size(const json_t *object, const char *key); /* of a list */
void member_set(json_t *object, const char *key, const char *text);
json_t *member_list(json_t *object, const char *key); /* made if it is not there */

/* Jansson's loop over a list, which declares its element, and counts in `element`_at. */
#define EACH(element, list)                                                                                  \
    for (json_t * (element), *element##_list = (json_t *)(list); element##_list; element##_list = NULL)      \
        for (size_t element##_at = 0; ((element) = json_array_get(element##_list, element##_at));            \
             element##_at++)

/* The value at a JSON pointer such as "/privacy/epsilon", or NULL. */
json_t *pointer_get(const json_t *root, const char *pointer);

/* Takes `value` over, and makes the objects on the way to it. */
void pointer_set(json_t *root, const char *pointer, json_t *value);

void print_json(const json_t *value);

#endif
