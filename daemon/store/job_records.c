#include "store/internal.h"

#include <stdlib.h>
#include <string.h>

#define SEEN_DONE "(state = 'done' AND NOT " VEILED ")"
#define HOLDS_SKETCH "(NOT " VEILED " AND EXISTS (SELECT 1 FROM sketches WHERE job = number))"

#define GROUND_SET_IS_DELETED                                                                                \
    "ground_set IS NOT NULL AND NOT EXISTS (SELECT 1 FROM ground_sets INDEXED BY ground_sets_in_use "        \
    "WHERE name = ground_set AND generation = ground_set_generation AND deleted_at IS NULL)"

#define PAID "(NOT EXISTS (SELECT 1 FROM ledger WHERE job = jobs.id AND type = 'refund'))"

#define SELECT_JOBS                                                                                          \
    "SELECT jobs.id, state, purpose, jobs.dataset, ground_set, algorithm, "                                  \
    "jobs.epsilon * " PAID ", jobs.delta * " PAID ", tokens.name, "                                          \
    "jobs.created_at, release_at, answer, error, error_detail, jobs.token, dataset_id, uploads, tries, "     \
    "ground_set_generation, label, rank, sketch, details, " HOLDS_SKETCH ", "                                \
    "nullif(objective, ''), nullif(" SHORT_MATROID ", ''), " VEILED ", "                                     \
    "?1 IS NULL AND stand_in, ?1 IS NULL AND overran, "                                                      \
    "periods, " GROUND_SET_IS_DELETED ", terms FROM jobs CROSS JOIN tokens ON tokens.id = jobs.token "       \
    "CROSS JOIN job_bodies ON job_bodies.job = number "

/* A token sees its own jobs, even once their dataset is deleted. Of the others, one that may only use
 * sketches sees the finished sketches, and so nothing that it could time. */
#define VISIBLE                                                                                              \
    "(?1 IS NULL OR jobs.token = ?1 OR (" GRANTED(                                                           \
        "jobs.dataset") " AND ((purpose = 'sketch' AND " SEEN_DONE                                           \
                        ") OR (SELECT access FROM tokens WHERE id = ?1) = 'full')))"

#define SELECT_VISIBLE_JOBS SELECT_JOBS "WHERE " VISIBLE

const char *const JOB_STATE_NAMES[JOB_STATE_COUNT] = {"queued", "running", "done", "failed", "cancelled"};

static void veil(struct stored_job *job)
{
    free(job->answer);
    free(job->details);
    job->answer = job->details = NULL;
    job->state = JOB_RUNNING;
    job->release_at = 0;
}

static void read_row(struct transaction *tx, sqlite3_stmt *row, struct stored_job *job)
{
    *job = (struct stored_job){
        .state = column_choice(tx, row, 1, JOB_STATE_NAMES, JOB_STATE_COUNT),
        .charged = column_amount(row, 6),
        .created_at = sqlite3_column_int64(row, 9),
        .release_at = sqlite3_column_int64(row, 10),
        .permille = -1,
        .answer = column_duplicate(tx, row, 11),
        .error = error_code_named(column_text(tx, row, 12)),
        .error_detail = column_duplicate(tx, row, 13),
        .token = sqlite3_column_int64(row, 14),
        .dataset_id = sqlite3_column_int64(row, 15),
        .uploads = sqlite3_column_int64(row, 16),
        .tries = (unsigned)sqlite3_column_int(row, 17),
        .ground_set_generation = sqlite3_column_int64(row, 18),
        .rank = sqlite3_column_int64(row, 20),
        .periods = column_duplicate(tx, row, 29),
        .details = column_duplicate(tx, row, 22),
        .holds_sketch = sqlite3_column_int(row, 23),
        .objective = column_duplicate(tx, row, 24),
        .matroid = column_duplicate(tx, row, 25),
        .is_stand_in = sqlite3_column_int(row, 27),
        .overran = sqlite3_column_int(row, 28),
        .ground_set_is_deleted = sqlite3_column_int(row, 30),
        .terms = column_duplicate(tx, row, 31),
    };
    column_copy(tx, row, 0, job->id, sizeof job->id);
    column_copy(tx, row, 2, job->purpose, sizeof job->purpose);
    column_copy(tx, row, 3, job->dataset, sizeof job->dataset);
    column_copy(tx, row, 4, job->ground_set, sizeof job->ground_set);
    column_copy(tx, row, 5, job->algorithm, sizeof job->algorithm);
    column_copy(tx, row, 8, job->by, sizeof job->by);
    column_copy(tx, row, 19, job->label, sizeof job->label);
    column_copy(tx, row, 21, job->sketch, sizeof job->sketch);
    if (sqlite3_column_int(row, 26))
        veil(job);
}

static void refuse_unknown(struct transaction *tx)
{
    sql_refuse(
        tx, ERROR_NOT_FOUND,
        "There is no job with this id on a dataset that this token was granted. List the jobs to see their "
        "ids.");
}

void select_job(struct transaction *tx, const struct caller *caller, const char *id, struct stored_job *job)
{
    *job = (struct stored_job){0};
    sqlite3_stmt *row = sql_query(tx, SELECT_VISIBLE_JOBS " AND jobs.id = ?2", viewer(caller), sql_text(id));
    if (sql_next(tx, row))
        read_row(tx, row, job);
    else
        refuse_unknown(tx);
    if (job->matroid)
        return;
    row = sql_query(tx, "SELECT nullif(matroid, '') FROM jobs JOIN job_bodies ON job = number WHERE id = ?",
                    sql_text(id));
    if (sql_next(tx, row))
        job->matroid = column_duplicate(tx, row, 0);
}

bool store_read_job(struct store *store, const struct caller *caller, const char *id, struct stored_job *job,
                    struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    select_job(&tx, caller, id, job);
    return sql_finish(&tx);
}

static void visit_row(struct transaction *tx, sqlite3_stmt *row, job_visitor *visit, void *context)
{
    struct stored_job job;
    read_row(tx, row, &job);
    sql_attempt(tx, visit(context, &job, tx->fault));
    stored_job_release(&job);
}

static int64_t read_cursor(struct transaction *tx, const struct caller *caller, const char *after)
{
    if (!after)
        return INT64_MAX;
    int64_t number =
        sql_number(tx, "SELECT number FROM jobs WHERE id = ?2 AND " VISIBLE, viewer(caller), sql_text(after));
    if (!number)
        sql_refuse(tx, ERROR_MALFORMED, BAD_CURSOR);
    return number;
}

#define SELECT_PAGE                                                                                          \
    SELECT_VISIBLE_JOBS " AND number < ?2 AND (?3 IS NULL OR purpose = ?3) AND (NOT ?4 OR " HOLDS_SKETCH ")"

bool store_list_jobs(struct store *store, const struct caller *caller, struct job_filter filter,
                     struct page *page, job_visitor *visit, void *context, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    if (filter.dataset)
        require_known_dataset(&tx, caller, filter.dataset);
    const char *text = filter.dataset ? SELECT_PAGE " AND jobs.dataset = ?5 ORDER BY number DESC"
                                      : SELECT_PAGE " ORDER BY number DESC";
    int64_t before = read_cursor(&tx, caller, page->after);
    sqlite3_stmt *row = sql_query(&tx, text, viewer(caller), sql_integer(before), sql_text(filter.purpose),
                                  sql_integer(filter.holds_sketch), sql_text(filter.dataset));
    for (uint32_t seen = 0; sql_next_on_page(&tx, row, page, &seen);)
        visit_row(&tx, row, visit, context);
    return sql_finish(&tx);
}

/* A figure's set is in its details, and a selection's is its answer. Both are in the ground set's order. */
#define SET_OF_JOB                                                                                           \
    "dataset_id, ground_set, ground_set_generation, json(coalesce(details -> 'selected', answer))"

bool store_list_figures(struct store *store, const struct caller *caller, const char *id, job_visitor *visit,
                        void *context, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row = sql_query(
        &tx,
        SELECT_JOBS "WHERE purpose = 'figure' AND " SEEN_DONE " AND (" SET_OF_JOB ") = (SELECT " SET_OF_JOB
                    " FROM jobs WHERE id = ?2 AND " SEEN_DONE " AND " VISIBLE ") ORDER BY number DESC",
        viewer(caller), sql_text(id));
    while (sql_next(&tx, row))
        visit_row(&tx, row, visit, context);
    return sql_finish(&tx);
}

bool store_list_unfinished_jobs(struct store *store, job_visitor *visit, void *context, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row = sql_query(&tx, SELECT_JOBS "WHERE ended_at IS NULL ORDER BY number", viewer(NULL));
    while (sql_next(&tx, row))
        visit_row(&tx, row, visit, context);
    return sql_finish(&tx);
}

bool store_read_job_body(struct store *store, const char *id, struct buffer *body, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    if (!sql_append(&tx, body, "SELECT body FROM jobs JOIN job_bodies ON job = number WHERE id = ?",
                    sql_text(id)))
        refuse_unknown(&tx);
    return sql_finish(&tx);
}

struct stored_job stored_job_brief(const struct stored_job *job)
{
    struct stored_job brief = *job;
    brief.answer = brief.details = brief.periods = brief.error_detail = brief.objective = brief.matroid =
        brief.terms = NULL;
    return brief;
}

void stored_job_release(struct stored_job *job)
{
    free(job->answer);
    free(job->details);
    free(job->periods);
    free(job->error_detail);
    free(job->objective);
    free(job->matroid);
    free(job->terms);
    *job = (struct stored_job){0};
}

void job_answer_release(struct job_answer *answer)
{
    free(answer->text);
    free(answer->details);
    buffer_release(&answer->sketch);
    *answer = (struct job_answer){0};
}

void job_list_release(struct job_list *list)
{
    while (list->count)
        stored_job_release(&list->jobs[--list->count]);
    free(list->jobs);
    *list = (struct job_list){0};
}
