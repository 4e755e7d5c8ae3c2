#include "client/fail.h"

#include "client/progress.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

const char *const STATUS_MEANINGS[STATUS_COUNT] = {
    [STATUS_OK] = "Success.",
    [STATUS_FAILED] = "A local file could not be read or written, or the daemon failed.",
    [STATUS_USAGE] = "The command line or the environment is wrong.",
    [STATUS_UNAVAILABLE] = "The daemon cannot be reached, or is too busy. Try again later.",
    [STATUS_DENIED] = "The token is missing or wrong, or may not do this.",
    [STATUS_NOT_FOUND] = "There is no such dataset, ground set, upload, sketch, job or token.",
    [STATUS_INVALID] = "The request or the file was refused. Nothing was stored or charged.",
    [STATUS_CONFLICT] = "The request conflicts with what is already stored.",
    [STATUS_BUDGET_EXHAUSTED] = "Not enough privacy budget is left. Nothing was charged.",
    [STATUS_JOB_FAILED] = "The job failed or was cancelled.",
    [STATUS_UNFINISHED] = "The job has not ended yet, and carries on.",
};

static struct text advice;

/* Ready to write, because a signal handler can format nothing. */
static char last_words[512];
static volatile sig_atomic_t last_words_length;

static void write_error(const char *bytes, size_t length)
{
    /* If this fails there is nowhere left to say so. */
    ssize_t written = write(STDERR_FILENO, bytes, length);
    (void)written;
}

static void on_interrupt(int number)
{
    if (last_words_length > 0) {
        write_error("\n", 1);
        write_error(last_words, (size_t)last_words_length);
    }
    signal(number, SIG_DFL);
    raise(number);
}

static void add_line(struct text *lines, const char *start, const struct text *line)
{
    text_add(lines, "%s", start);
    text_append_visible(lines, line->bytes, line->length, ESCAPE_ALL);
    text_add(lines, "\n");
}

static void say(const char *start, const struct text *message)
{
    AUTO_TEXT struct text line = {0};
    add_line(&line, start, message);
    progress_clear();
    fflush(stdout);
    write_error(line.bytes, line.length);
}

void advise(const char *format, ...)
{
    FORMAT_INTO(message, format);
    add_line(&advice, "  ", &message);
}

void if_cut_short(const char *format, ...)
{
    FORMAT_INTO(message, format);
    AUTO_TEXT struct text line = {0};
    add_line(&line, "  ", &message);

    size_t kept = line.length < sizeof last_words ? line.length : sizeof last_words;
    last_words_length = 0;
    memcpy(last_words, line.bytes, kept);
    last_words_length = (sig_atomic_t)kept;

    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        if (signal(SIGNALS[i], on_interrupt) == SIG_IGN) /* as under nohup */
            signal(SIGNALS[i], SIG_IGN);
}

void if_cut_short_say_nothing(void)
{
    last_words_length = 0;
}

static _Noreturn void end_with(enum status status)
{
    write_error(last_words, (size_t)last_words_length);
    _exit((int)status);
}

void fail_without_memory(void)
{
    static const char MESSAGE[] = "hushpick: Out of memory.\n";
    write_error(MESSAGE, sizeof MESSAGE - 1);
    end_with(STATUS_FAILED);
}

void fail(enum status status, const char *format, ...)
{
    FORMAT_INTO(message, format);
    say("hushpick: ", &message);
    if (advice.bytes)
        write_error(advice.bytes, advice.length);
    end_with(status);
}

void warn(const char *format, ...)
{
    FORMAT_INTO(message, format);
    say("Warning: ", &message);
}
