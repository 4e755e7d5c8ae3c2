/* A paid job that meets a limit can only answer with its stand-in. So one that is likely to is not sold. */
#include "jobs/runtime.h"

#include "store/censuses.h"

#include <sys/mman.h>

bool limits_check_cost(const struct jobs *jobs, const struct ticket *ticket, struct fault *fault)
{
    const struct jobs_settings *settings = &jobs->settings;
    if (!ticket->is_private)
        return true;
    struct cost cost = ticket_cost(jobs, ticket);
    const struct workload *work = &ticket->task->checked.quote.workload;
    double agents = ticket->assumed.agents, bytes = ticket->bytes;
    double seconds = cost_seconds(&cost, work, ticket->assumed);
    /* The owner knows whether the dataset has such an agent. */
    if (ticket->hiding != HIDING_HELD)
        seconds -= cost_worst_agent_seconds(&cost, work);
    if (seconds > settings->job_seconds)
        return fail(
            fault, ERROR_TOO_MUCH_WORK,
            "With %.0f people this job could take %.3g seconds, and the daemon allows %g. Nothing was "
            "charged. Lower `matroid.rank`, the number of items or of rounds, or ask the operator to raise "
            "max_seconds.",
            agents, seconds, settings->job_seconds);
    return bytes <= settings->job_bytes ||
           fail(
               fault, ERROR_TOO_MUCH_WORK,
               "With %.0f people this job could take %.0f MB of memory, and the daemon allows %.0f MB. "
               "Nothing "
               "was charged. Lower the number of items or of rounds, or ask the operator to raise max_bytes.",
               agents, bytes / 1e6, settings->job_bytes / 1e6);
}

/* The owner may know the true size. For anyone else, a refusal must follow from what has been paid for. */
static bool read_known_size(struct jobs *jobs, const struct caller *caller, struct row_selection rows,
                            struct census *size, struct fault *fault)
{
    struct row_extent extent = {0};
    struct stored_census last = {0};
    *size = (struct census){0};
    if (rows.range.uploads == 0)
        return true;
    if (caller->role == ROLE_OWNER ? !store_measure_selection(jobs->store, rows, &extent, fault)
                                   : !store_read_last_census(jobs->store, rows.range.dataset, &last, fault))
        return false;
    size->agents = fmax((double)extent.rows, (double)last.agents);
    size->length = fmax(fmax((double)extent.rows, (double)extent.entries), (double)last.length);
    return true;
}

/* No page is touched, so this is quick whatever the size. */
static bool system_grants(size_t bytes)
{
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return memory != MAP_FAILED && munmap(memory, bytes) == 0;
}

bool limits_check_memory(struct jobs *jobs, const struct ticket *ticket, const struct caller *caller,
                         struct row_range range, struct fault *fault)
{
    struct row_selection rows = {range, .periods = ticket->task->agents.periods};
    struct census known;
    if (!ticket->is_private)
        return true;
    if (!read_known_size(jobs, caller, rows, &known, fault))
        return false;
    struct cost cost = ticket_cost(jobs, ticket);
    double wanted = fmax(ticket->bytes, cost_bytes(&cost, &ticket->task->checked.quote.workload, known));
    size_t bytes = (size_t)fmin(wanted, jobs->settings.job_bytes);
    if (system_grants(bytes))
        return true;
    catalogue_forget_rows(jobs->catalogue);
    return system_grants(bytes) ||
           fail(fault, ERROR_OUT_OF_MEMORY,
                "The daemon cannot get the memory for this job now. Nothing was charged. Try again later.");
}
