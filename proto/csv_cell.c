#include "proto/csv_cell.h"

#include <stdlib.h>
#include <string.h>

static bool is_negative_number(const char *text)
{
    char *end = NULL;
    return *text == '-' && !text[strspn(text, "-.0123456789e")] && strtod(text, &end) <= 0 && !*end;
}

static bool could_be_formula(const char *text)
{
    static const char *const SIGNS[] = {"=",  "+",      "-",      "@",      "\t",
                                        "\r", "\uff1d", "\uff0b", "\uff0d", "\uff20"};
    for (size_t at = 0; at < sizeof SIGNS / sizeof *SIGNS; at++)
        if (strncmp(text, SIGNS[at], strlen(SIGNS[at])) == 0)
            return !is_negative_number(text);
    return false;
}

/* Whatever any spreadsheet may split at is quoted, so that no formula can start in the middle of a cell. */
bool csv_cell_write(const char *text, bool (*put)(void *context, const char *bytes, size_t length),
                    void *context)
{
    bool quoted = strpbrk(text, "\",;\t\r\n") != NULL;
    bool done = put(context, "\"", quoted) && put(context, "'", could_be_formula(text));
    while (done && *text) {
        size_t run = strcspn(text, "\"");
        bool quote = text[run] == '"';
        done = put(context, text, run) && put(context, "\"\"", quote ? 2 : 0);
        text += run + quote;
    }
    return done && put(context, "\"", quoted);
}
