/* Writes JSON in which privacy amounts are exact, and other numbers are the shortest that read back alike.
 *
 * Build an answer with Jansson, take its amounts from here, and write it with answer_write(). Jansson's own
 * writer cannot write such a tree.
 */
#ifndef REQUEST_ANSWER_H
#define REQUEST_ANSWER_H

#include "base/buffer.h"
#include "proto/amount.h"
#include "text/number.h"

#include <jansson.h>

/* New references, or NULL when memory runs out, which json_pack("o") and json_object_set_new() pass on. */
json_t *answer_epsilon(int64_t units);
json_t *answer_delta(int64_t units);
json_t *answer_money(int64_t millionths);
json_t *answer_amount(struct amount amount); /* {"epsilon": ..., "delta": ...} */

/* Sets a member, taking `value`. If either is NULL or memory runs out, it frees the object and makes it NULL,
 * so that a run of these needs one check at its end. */
void set_member(json_t **object, const char *key, json_t *value);

/* JSON text that is already written, such as a stored result, to be copied into the answer unchecked. */
json_t *answer_verbatim(struct span json);

/* Appends compact JSON, with members in the order in which they were set. False when memory runs out, which
 * includes a `value` of NULL. */
MUST_CHECK bool answer_write(const json_t *value, struct buffer *out);

/* The most that answer_write() makes of a text. */
size_t answer_text_bytes(struct span text);

/* number_format() by value, so that it can be an argument of printf. */
struct number_text {
    char text[NUMBER_TEXT_SIZE];
};

struct number_text number_text(double number);

#endif
