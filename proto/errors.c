#include "proto/errors.h"

#include <string.h>

static const struct error_kind KINDS[ERROR_CODE_COUNT] = {
    [ERROR_NONE] = {"none", 200, "No error"},
    [ERROR_MALFORMED] = {"malformed", 400, "The request is malformed"},
    [ERROR_UNAUTHORIZED] = {"unauthorized", 401, "A valid token is needed"},
    [ERROR_FORBIDDEN] = {"forbidden", 403, "This token may not do that"},
    [ERROR_NOT_FOUND] = {"not_found", 404, "Not found"},
    [ERROR_METHOD_NOT_ALLOWED] = {"method_not_allowed", 405, "Method not allowed"},
    [ERROR_TIMEOUT] = {"timeout", 408, "The request came too slowly"},
    [ERROR_BUDGET_EXHAUSTED] = {"budget_exhausted", 409, "Not enough privacy budget is left"},
    [ERROR_CONFLICT] = {"conflict", 409, "The request conflicts with what is stored"},
    [ERROR_TOO_LARGE] = {"too_large", 413, "The input is past a limit"},
    [ERROR_INVALID] = {"invalid", 422, "The request is invalid"},
    [ERROR_UNKNOWN_FIELD] = {"unknown_field", 422, "Unknown field"},
    [ERROR_BAD_FILE] = {"bad_file", 422, "The file cannot be read"},
    [ERROR_BAD_ROW] = {"bad_row", 422, "A row cannot be read"},
    [ERROR_NO_GUARANTEE] = {"no_guarantee", 422, "This combination has no guarantee"},
    [ERROR_TOO_MUCH_WORK] = {"too_much_work", 422, "The job is too large"},
    [ERROR_BUYS_NOTHING] = {"buys_nothing", 422, "The charge would buy nothing"},
    [ERROR_RATE_LIMITED] = {"rate_limited", 429, "Too many requests"},
    [ERROR_INTERNAL] = {"internal", 500, "Internal error"},
    [ERROR_BUSY] = {"busy", 503, "The daemon is busy"},
    [ERROR_OUT_OF_MEMORY] = {"out_of_memory", 503, "The daemon is out of memory"},
    [ERROR_STORAGE] = {"storage", 503, "The database cannot be used"},
};

const struct error_kind *error_kind(enum error_code code)
{
    return &KINDS[code < ERROR_CODE_COUNT ? code : ERROR_INTERNAL];
}

enum error_code error_code_named(const char *name)
{
    for (enum error_code code = ERROR_NONE; code < ERROR_CODE_COUNT; code++)
        if (strcmp(KINDS[code].name, name) == 0)
            return code;
    return ERROR_NONE;
}
