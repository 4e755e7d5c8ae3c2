#include "log/log.h"

#include "base/file.h"
#include "base/lock.h"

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

/* Lines gather in one half while the thread writes the other. */
static struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    pthread_t thread;
    bool running;
    enum log_level least;
    uint64_t dropped;
    unsigned gathering;
    size_t length;
    char halves[2][BACKLOG_BYTES];
} backlog = {.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};

static void *write_lines(void *unused)
{
    pthread_mutex_lock(&backlog.lock);
    while (backlog.running || backlog.length > 0) {
        if (backlog.length == 0) {
            pthread_cond_wait(&backlog.changed, &backlog.lock);
            continue;
        }
        const char *lines = backlog.halves[backlog.gathering];
        size_t length = backlog.length;
        backlog.gathering ^= 1;
        backlog.length = 0;
        pthread_mutex_unlock(&backlog.lock);
        write_all(STDERR_FILENO, (struct span){lines, length});
        pthread_mutex_lock(&backlog.lock);
    }
    pthread_mutex_unlock(&backlog.lock);
    return unused;
}

bool log_start(enum log_level least)
{
    HOLD(&backlog.lock);
    backlog.least = least;
    backlog.running = pthread_create(&backlog.thread, NULL, write_lines, NULL) == 0;
    return backlog.running;
}

void log_stop(void)
{
    pthread_mutex_lock(&backlog.lock);
    bool was_running = backlog.running;
    backlog.running = false;
    pthread_cond_signal(&backlog.changed);
    pthread_mutex_unlock(&backlog.lock);

    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec++;
    if (was_running && pthread_timedjoin_np(backlog.thread, NULL, &deadline) != 0)
        pthread_detach(backlog.thread);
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

static void hand_over(enum log_level level, const struct log_line *line)
{
    HOLD(&backlog.lock);
    if (level < backlog.least)
        return;
    if (!backlog.running) {
        write_all(STDERR_FILENO, (struct span){line->text, line->length});
    } else if (line->length > BACKLOG_BYTES - backlog.length) {
        backlog.dropped++;
    } else {
        memcpy(backlog.halves[backlog.gathering] + backlog.length, line->text, line->length);
        backlog.length += line->length;
        pthread_cond_signal(&backlog.changed);
    }
}

void log_pairs(enum log_level level, const char *event, const struct log_pair *pairs)
{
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
    hand_over(level, &line);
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
    HOLD(&backlog.lock);
    return backlog.dropped;
}
