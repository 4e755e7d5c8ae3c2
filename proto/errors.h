/* The stable `code` of every error answer, with its HTTP status and title. Codes are never renamed. */
#ifndef PROTO_ERRORS_H
#define PROTO_ERRORS_H

enum error_code {
    ERROR_NONE,
    ERROR_MALFORMED,
    ERROR_UNAUTHORIZED,
    ERROR_FORBIDDEN,
    ERROR_NOT_FOUND,
    ERROR_METHOD_NOT_ALLOWED,
    ERROR_TIMEOUT,
    ERROR_BUDGET_EXHAUSTED,
    ERROR_CONFLICT,
    ERROR_TOO_LARGE,
    ERROR_INVALID,
    ERROR_UNKNOWN_FIELD,
    ERROR_BAD_FILE,
    ERROR_BAD_ROW,
    ERROR_NO_GUARANTEE,
    ERROR_TOO_MUCH_WORK,
    ERROR_BUYS_NOTHING,
    ERROR_RATE_LIMITED,
    ERROR_INTERNAL,
    ERROR_BUSY,
    ERROR_OUT_OF_MEMORY,
    ERROR_STORAGE,
    ERROR_CODE_COUNT
};

struct error_kind {
    const char *name;
    unsigned status;
    const char *title;
};

const struct error_kind *error_kind(enum error_code code);

/* ERROR_NONE for a name that this release does not know. */
enum error_code error_code_named(const char *name);

#endif
