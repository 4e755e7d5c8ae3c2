/* Why something failed, in the shape of an error answer.
 *
 * A function that can fail returns false (or NULL) and fills the caller's fault. The setters return false, so
 * that `return fail(...)` does both. A format marks its references as base/message.h says.
 */
#ifndef BASE_FAULT_H
#define BASE_FAULT_H

#include "base/message.h"
#include "proto/amount.h"
#include "proto/errors.h"

#include <stdbool.h>
#include <stdint.h>

struct fault {
    enum error_code code;
    union {
        struct message message;     /* the cause, and what to do about it */
        char detail[MESSAGE_BYTES]; /* its text */
    };
    char pointer[192];       /* a JSON pointer into the request, or empty */
    char column[128];        /* a column of the file, or empty */
    uint64_t line;           /* a line of the file, or 0 */
    char awaited[32];        /* work after whose end the same request may succeed, or empty */
    struct amount remaining; /* with ERROR_BUDGET_EXHAUSTED: what the caller may still spend */
};

/* Replaces the whole fault. `pointer` may be NULL; it and the arguments may point into the fault itself. */
void fault_set(struct fault *fault, enum error_code code, const char *pointer, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Puts words in front of a fault that is already set, which keeps its references and its place. */
void fault_prefix(struct fault *fault, const char *format, ...) PRINTF_LIKE(2, 3);

/* Replaces only the pointer. Always false. */
bool fault_point(struct fault *fault, const char *pointer);

/* Adds a place in a file to a fault that is already set. `column` may be NULL. */
void fault_locate(struct fault *fault, uint64_t line, const char *column);

/* The indirection lets the compiler and the analyser see the `false`, which a variadic function hides. */
static inline bool fault_failed(void)
{
    return false;
}

#define fail_at(fault, code, pointer, ...) (fault_set(fault, code, pointer, __VA_ARGS__), fault_failed())
#define fail(fault, code, ...) fail_at(fault, code, NULL, __VA_ARGS__)
#define fail_memory(fault) fail(fault, ERROR_OUT_OF_MEMORY, "The daemon ran out of memory. Try again later.")

#endif
