#include "client/progress.h"

#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum {
    BAR_WIDTH = 24
};

#define REDRAW_SECONDS 0.1

static bool enabled;
static bool drawn;
static double drawn_at;

void progress_enable_on_terminal(void)
{
    enabled = isatty(STDERR_FILENO) && !same(getenv("TERM"), "dumb");
}

bool progress_is_shown(void)
{
    return enabled;
}

double seconds_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void sleep_seconds(double seconds)
{
    time_t whole = (time_t)seconds;
    if (seconds > 0)
        nanosleep(&(struct timespec){whole, (long)((seconds - (double)whole) * 1e9)}, NULL);
}

const char *bar_of(int width, double fraction)
{
    char *bar = lasting((size_t)width + 1, 1);
    for (int at = 0; at < width; at++)
        bar[at] = at + 0.5 <= fraction * width ? '#' : '.';
    return bar;
}

void progress_show(const char *label, double fraction, const char *note_format, ...)
{
    if (!enabled || (drawn && seconds_now() - drawn_at < REDRAW_SECONDS))
        return;
    FORMAT_INTO(note, note_format);
    AUTO_TEXT struct text line = {0};
    if (fraction < 0)
        text_add(&line, "%s  %s", label, note.bytes);
    else
        text_add(&line, "%s [%s] %3.0f%%  %s", label, bar_of(BAR_WIDTH, fraction), fraction * 100,
                 note.bytes);

    /* A line that wraps could not be erased. */
    struct winsize window = {0};
    int room = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col - 1 : 79;
    fflush(stdout);
    fprintf(stderr, "\r%.*s\033[K", room, line.bytes);
    drawn = true;
    drawn_at = seconds_now();
}

void progress_clear(void)
{
    if (drawn)
        fputs("\r\033[K", stderr);
    drawn = false;
}
