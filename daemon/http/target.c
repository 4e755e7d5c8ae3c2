#include "http/target.h"

#include "base/nearest.h"
#include "text/spans.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool decode_in_place(char *text, bool is_path, struct fault *fault)
{
    char *into = text;
    for (const char *from = text; *from; from++) {
        unsigned char byte = (unsigned char)*from;
        if (byte == '+' && !is_path) {
            byte = ' ';
        } else if (byte == '%') {
            if (strnlen(from, 3) < 3 || sodium_hex2bin(&byte, 1, from + 1, 2, NULL, NULL, NULL) != 0)
                return fail(
                    fault, ERROR_MALFORMED,
                    "The URL has a %% without two hex digits after it. Write a percent sign as %%25.");
            if (byte == '\0' || (byte == '/' && is_path))
                return fail(fault, ERROR_MALFORMED, "The URL holds %%%02X, which no name may.", byte);
            from += 2;
        }
        *into++ = (char)byte;
    }
    *into = '\0';
    return span_is_utf8(span_of(text)) ||
           fail(fault, ERROR_MALFORMED, "The URL is not UTF-8 once its escapes are decoded.");
}

static bool add_parameter(struct target *target, char *pair, struct fault *fault)
{
    char *name = strsep(&pair, "=");
    if (!decode_in_place(name, false, fault) || (pair && !decode_in_place(pair, false, fault)))
        return false;
    if (target_parameter(target, name))
        return fail(fault, ERROR_MALFORMED, "The query parameter %s comes twice. Give it once.",
                    phrase_quoting(span_of(name)).text);
    if (target->parameter_count == TARGET_MOST_PARAMETERS)
        return fail(fault, ERROR_MALFORMED, "The URL has more than %d query parameters.",
                    TARGET_MOST_PARAMETERS);
    target->parameters[target->parameter_count++] = (struct parameter){name, pair ? pair : ""};
    return true;
}

/* HTTP/1.1 obliges a server to take "http://host/path" too. */
static const char *without_authority(const char *raw)
{
    if (strncasecmp(raw, "http://", 7) != 0 && strncasecmp(raw, "https://", 8) != 0)
        return raw;
    const char *authority = strchr(raw, ':') + 3;
    const char *rest = authority + strcspn(authority, "/?");
    return *rest ? rest : "/";
}

bool target_parse(const char *raw, struct target *target, struct fault *fault)
{
    *target = (struct target){.path = "/"};
    if (strlen(raw) > TARGET_MOST_BYTES)
        return fail(fault, ERROR_TOO_LARGE, "The URL is longer than %d bytes.", TARGET_MOST_BYTES);
    raw = without_authority(raw);
    if (raw[0] != '/')
        return fail(fault, ERROR_MALFORMED, "The request's path must start with a slash.");

    char *query = target->storage = strdup(raw);
    if (!query)
        return fail_memory(fault);
    char *path = strsep(&query, "?");
    if (!decode_in_place(path, true, fault))
        return false;
    target->path = path;

    while (query) {
        char *pair = strsep(&query, "&");
        if (*pair && !add_parameter(target, pair, fault))
            return false;
    }
    return true;
}

const char *target_parameter(const struct target *target, const char *name)
{
    for (size_t at = 0; at < target->parameter_count; at++)
        if (strcmp(target->parameters[at].name, name) == 0)
            return target->parameters[at].value;
    return NULL;
}

void target_release(struct target *target)
{
    free(target->storage);
    *target = (struct target){.path = "/"};
}
