/* Finds the known word that a mistyped one most resembles, at a bounded cost for each candidate. */
#ifndef BASE_NEAREST_H
#define BASE_NEAREST_H

#include "base/buffer.h"

struct nearest {
    struct span typed; /* the caller sets this and zeroes the rest */
    struct span best;  /* `bytes` is NULL until a candidate has been offered */
    size_t distance;
};

/* The candidate's bytes must outlive the search. */
void nearest_offer(struct nearest *nearest, struct span candidate);

/* The nearest of `count` words, of which there is at least one. */
const char *nearest_word(const char *typed, const char *const *words, size_t count);

/* For messages: "a, b or c", and a user's text cut to a length that leaves room for the advice after it. */
struct phrase {
    char text[320];
};

struct phrase phrase_of_words(const char *const *words, size_t count, const char *conjunction);
struct phrase phrase_quoting(struct span text);

#endif
