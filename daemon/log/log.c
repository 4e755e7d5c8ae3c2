#include "log/log.h"

#include "base/file.h"

#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    BACKLOG_BYTES = 256 << 10
};

const char *const LOG_LEVEL_NAMES[LOG_LEVEL_COUNT] = {"info", "warning", "error"};

struct log_line {
    size_t length;
    char text[2048];
};

_Static_assert(sizeof((struct log_line){0}).text <= PIPE_BUF, "a pipe takes a line whole or not at all");

/* Lines go to the backlog, a pipe that never blocks its writers, and a thread copies them from there. */
static int sink = STDERR_FILENO;
static int backlog[2];
static pthread_t copier;
static enum log_level least_level;
static _Atomic uint64_t dropped_lines;

static void *copy_lines(void *unused)
{
    static char lines[BACKLOG_BYTES];
    for (ssize_t length; (length = read(backlog[0], lines, sizeof lines)) > 0;)
        write_all(STDERR_FILENO, (struct span){lines, (size_t)length});
    return unused;
}

bool log_start(enum log_level least)
{
    least_level = least;
    if (pipe2(backlog, O_CLOEXEC) != 0 || fcntl(backlog[1], F_SETFL, O_NONBLOCK) != 0)
        return false;
    (void)fcntl(backlog[1], F_SETPIPE_SZ, BACKLOG_BYTES); /* or else it keeps its usual 64 KiB */
    sink = backlog[1];
    return pthread_create(&copier, NULL, copy_lines, NULL) == 0;
}

void log_stop(void)
{
    sink = STDERR_FILENO;
    close(backlog[1]);
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec++;
    if (pthread_timedjoin_np(copier, NULL, &deadline) != 0)
        pthread_detach(copier);
}

/* What does not fit is cut, and the last byte is kept for the newline. */
static void put(struct log_line *line, const char *text)
{
    size_t length = strnlen(text, sizeof line->text - 1 - line->length);
    memcpy(line->text + line->length, text, length);
    line->length += length;
}

static bool is_plain(unsigned char byte)
{
    return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
}

static void put_quoted(struct log_line *line, const char *value)
{
    put(line, "\"");
    for (const unsigned char *byte = (const unsigned char *)value; *byte; byte++) {
        char escaped[8];
        snprintf(escaped, sizeof escaped, is_plain(*byte) ? "%c" : "\\x%02x", *byte);
        put(line, escaped);
    }
    put(line, "\"");
}

static void put_pair(struct log_line *line, const char *key, const char *value)
{
    if (!value || !*value)
        return;
    put(line, line->length > 0 ? " " : "");
    put(line, key);
    put(line, "=");

    const char *byte = value;
    while (is_plain((unsigned char)*byte) && *byte != ' ' && *byte != '=')
        byte++;
    if (*byte)
        put_quoted(line, value);
    else
        put(line, value);
}

void log_pairs(enum log_level level, const char *event, const struct log_pair *pairs)
{
    if (level < least_level)
        return;
    struct log_line line = {0};
    /* Whole seconds: a finer clock would time every job for whoever reads the log. */
    time_t now = time(NULL);
    struct tm parts;
    char stamp[32];
    if (gmtime_r(&now, &parts) && strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", &parts))
        put_pair(&line, "time", stamp);
    put_pair(&line, "level", LOG_LEVEL_NAMES[level]);
    put_pair(&line, "event", event);
    for (; pairs->key; pairs++)
        put_pair(&line, pairs->key, pairs->value);
    line.text[line.length++] = '\n';
    dropped_lines += !write_all(sink, (struct span){line.text, line.length});
}

void log_notice(const char *format, ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    log_event(LOG_LEVEL_WARNING, "notice", {"message", message});
}

uint64_t log_dropped_lines(void)
{
    return dropped_lines;
}
