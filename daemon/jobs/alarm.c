/* Telling the time, and waiting for it. */
#include "jobs/runtime.h"

double clock_seconds(clockid_t clock)
{
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

double monotonic_now(void)
{
    return clock_seconds(CLOCK_MONOTONIC);
}

double monotonic_time_of(int64_t stored_time)
{
    double ahead = (double)stored_time / 1e3 - clock_seconds(CLOCK_REALTIME);
    return monotonic_now() + ahead;
}

int64_t stored_time_of(double monotonic_time)
{
    double ahead = monotonic_time - monotonic_now();
    return (int64_t)ceil((clock_seconds(CLOCK_REALTIME) + ahead) * 1e3);
}

void wait_until(struct jobs *jobs, pthread_cond_t *condition, double time)
{
    if (time >= INT32_MAX) {
        pthread_cond_wait(condition, &jobs->lock);
        return;
    }
    struct timespec until = {.tv_sec = (time_t)time, .tv_nsec = (long)((time - floor(time)) * 1e9)};
    pthread_cond_clockwait(condition, &jobs->lock, CLOCK_MONOTONIC, &until);
}

void ticket_set_due(struct jobs *jobs, struct ticket *ticket, double time)
{
    ticket->due_at = time;
    if (time < jobs->alarm_at) {
        jobs->alarm_at = time;
        pthread_cond_signal(&jobs->alarm);
    }
}
