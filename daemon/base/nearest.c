#include "base/nearest.h"

#include "proto/spelling.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum {
    QUOTED_BYTES = 80
};

static size_t smaller(size_t one, size_t other)
{
    return one < other ? one : other;
}

/* An edit costs 2, so that an abbreviation such as "eps" can rank between one edit and two. */
static size_t distance_between(struct span one, struct span other)
{
    size_t shorter = smaller(one.length, other.length);
    size_t shared = 0;
    while (shared < shorter &&
           tolower((unsigned char)one.bytes[shared]) == tolower((unsigned char)other.bytes[shared]))
        shared++;
    size_t distance = 2 * spelling_edits(one.bytes + shared, one.length - shared, other.bytes + shared,
                                         other.length - shared);
    return shared == shorter && shared >= 3 ? smaller(distance, 3) : distance;
}

void nearest_offer(struct nearest *nearest, struct span candidate)
{
    size_t distance = distance_between(nearest->typed, candidate);
    if (!nearest->best.bytes || distance < nearest->distance) {
        nearest->best = candidate;
        nearest->distance = distance;
    }
}

const char *nearest_word(const char *typed, const char *const *words, size_t count)
{
    struct nearest nearest = {.typed = span_of(typed)};
    for (size_t i = 0; i < count; i++)
        nearest_offer(&nearest, span_of(words[i]));
    return nearest.best.bytes;
}

struct phrase phrase_of_words(const char *const *words, size_t count, const char *conjunction)
{
    struct phrase phrase = {0};
    for (size_t i = 0; i < count; i++) {
        size_t used = strlen(phrase.text);
        if (i > 0 && i + 1 == count)
            snprintf(phrase.text + used, sizeof phrase.text - used, " %s %s", conjunction, words[i]);
        else
            snprintf(phrase.text + used, sizeof phrase.text - used, "%s%s", i > 0 ? ", " : "", words[i]);
    }
    return phrase;
}

struct phrase phrase_quoting(struct span text)
{
    size_t length = smaller(text.length, QUOTED_BYTES);
    while (length > 0 && length < text.length && (text.bytes[length] & 0xC0) == 0x80)
        length--;
    struct phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "\"%.*s%s\"", (int)length, length > 0 ? text.bytes : "",
             length < text.length ? "..." : "");
    return phrase;
}
