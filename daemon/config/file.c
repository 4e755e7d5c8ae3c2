#include "config/config.h"
#include "text/spans.h"

#include <errno.h>
#include <ini.h>
#include <stdio.h>
#include <string.h>

struct reading {
    FILE *file;
    struct config *config;
    uint64_t keys_before, keys_seen;
    int line;
    bool failed;
    struct fault *fault;
};

/* Left to itself, inih reads the end of a long line as another line, and an indented key as more of the value
 * above it. */
static char *next_line(char *line, int size, void *context)
{
    struct reading *reading = context;
    if (reading->failed || !fgets(line, size, reading->file))
        return NULL;
    reading->line++;
    if (!span_is_utf8(span_of(line)) || (!strchr(line, '\n') && !feof(reading->file))) {
        fault_set(reading->fault, ERROR_INVALID, NULL,
                  "A line must be UTF-8 text of at most %d bytes. A long list can repeat its key.", size - 3);
        reading->failed = true;
        return NULL;
    }
    const char *start = line + strspn(line, " \t");
    return memmove(line, start, strlen(start) + 1);
}

static bool set_once(struct reading *reading, const char *section, const char *key, const char *value)
{
    const struct setting *setting = setting_find(key, reading->fault);
    if (!setting)
        return false;
    if (strcmp(setting->section, section) != 0)
        return fail(reading->fault, ERROR_UNKNOWN_FIELD, "%s belongs under [%s].", key, setting->section);
    uint64_t bit = setting_bit(setting);
    if ((reading->keys_seen & bit) && !setting->count_offset)
        return fail(reading->fault, ERROR_INVALID, "%s is set twice. Remove one of the two lines.", key);
    reading->keys_seen |= bit;
    /* A value that a flag overrides is still checked. */
    return config_set(reading->keys_before & bit ? &(struct config){0} : reading->config, key, value,
                      reading->fault);
}

static int take_key(void *context, const char *section, const char *key, const char *value)
{
    struct reading *reading = context;
    reading->failed = !set_once(reading, section, key, value);
    return 1;
}

bool config_read(struct config *config, const char *path, struct fault *fault)
{
    struct reading reading = {fopen(path, "re"), config, config->given, .fault = fault};
    int bad_line = reading.file ? ini_parse_stream(next_line, &reading, take_key, &reading) : 0;
    int cause = !reading.file || ferror(reading.file) ? errno : 0;
    if (reading.file)
        fclose(reading.file);

    if (cause)
        return fail(fault, ERROR_INVALID, "Cannot read %s: %s.", path, strerror(cause));
    if (bad_line < 0)
        return fail_memory(fault);
    if (bad_line > 0)
        return fail(fault, ERROR_INVALID, "%s:%d: Expected [section], key = value, or a # comment.", path,
                    bad_line);
    return !reading.failed || fail(fault, fault->code, "%s:%d: %s", path, reading.line, fault->detail);
}
