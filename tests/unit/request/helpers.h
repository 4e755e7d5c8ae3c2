/* What the tests of request bodies share. Their JSON is written with ' in place of ". */
#ifndef TESTS_UNIT_REQUEST_HELPERS_H
#define TESTS_UNIT_REQUEST_HELPERS_H

#include "base/buffer.h"
#include "base/fault.h"
#include "tests/unit/unit.h"

/* Valid until the next call. */
struct span json_text(const char *format, ...) PRINTF_LIKE(1, 2);

struct refusal {
    const char *json;
    enum error_code code;
    const char *pointer;
    const char *says; /* a part of the detail */
};

void expect_refusal(bool accepted, const struct fault *fault, const struct refusal *refusal);
void expect_written(const struct buffer *written, const char *json);

/* Appends `text` so many times. */
void repeat(struct buffer *buffer, const char *text, size_t times);

#endif
