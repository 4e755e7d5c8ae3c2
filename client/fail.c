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
static const char *volatile last_words = "";

static void write_error(const char *text)
{
    /* If this fails there is nowhere left to say so. */
    ssize_t written = write(STDERR_FILENO, text, strlen(text));
    (void)written;
}

static void on_interrupt(int number)
{
    write_error("\n");
    write_error(last_words);
    signal(number, SIG_DFL);
    raise(number);
}

void advise(const char *format, ...)
{
    FORMAT_INTO(message, format);
    text_add(&advice, "  %s\n", visible(message.bytes));
}

void if_cut_short(const char *line)
{
    last_words = line ? string_of("  %s\n", visible(line)) : "";
    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        if (signal(SIGNALS[i], on_interrupt) == SIG_IGN) /* as under nohup */
            signal(SIGNALS[i], SIG_IGN);
}

void fail_without_memory(void)
{
    write_error("hushpick: Out of memory.\n");
    write_error(last_words);
    _exit(STATUS_FAILED);
}

void fail(enum status status, const char *format, ...)
{
    FORMAT_INTO(message, format);
    progress_clear();
    print_line(stderr, "hushpick: %s", message.bytes);
    write_error(joined(advice.bytes, "", last_words));
    _exit((int)status);
}

void warn(const char *format, ...)
{
    FORMAT_INTO(message, format);
    progress_clear();
    print_line(stderr, "Warning: %s", message.bytes);
}
