#include "client/fail.h"

#include "client/progress.h"

#include <string.h>

static struct text advice;

PRINTF_LIKE(3, 0)
static void add_line(struct text *lines, const char *start, const char *format, va_list values)
{
    AUTO_FREE char *line = string_of_list(format, values);
    text_add(lines, "%s", start);
    text_append_visible(lines, line, strlen(line), ESCAPE_ALL);
    text_add(lines, "\n");
}

PRINTF_LIKE(2, 0)
static void say(const char *start, const char *format, va_list values)
{
    AUTO_TEXT struct text line = {0};
    add_line(&line, start, format, values);
    progress_clear();
    fflush(stdout);
    write_error(line.bytes, line.length);
}

void advise(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    add_line(&advice, "  ", format, values);
    va_end(values);
}

void if_cut_short(const char *format, ...)
{
    AUTO_TEXT struct text line = {0};
    va_list values;
    va_start(values, format);
    add_line(&line, "  ", format, values);
    va_end(values);

    set_last_words(line.bytes, line.length);
}

void if_cut_short_say_nothing(void)
{
    set_last_words("", 0);
}

void fail(enum status status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    say("hushpick: ", format, values);
    va_end(values);
    if (advice.bytes)
        write_error(advice.bytes, advice.length);
    end_with(status);
}

void warn(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    say("Warning: ", format, values);
    va_end(values);
}
