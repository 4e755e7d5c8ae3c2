#include "store/job_changes.h"

#include "base/memory.h"
#include "store/internal.h"

#include <sodium.h>

struct retry_mark retry_mark_of(const char *key, unsigned char purpose, struct span body)
{
    struct retry_mark mark = {.key = key};
    if (key) {
        crypto_generichash(mark.digest, sizeof mark.digest, (const unsigned char *)body.bytes, body.length,
                           NULL, 0);
        mark.digest[0] ^= purpose;
    }
    return mark;
}

/* Once the dataset's key is erased, the stored hash cannot confirm a guess at inline rows. */
static struct retry_mark under_key(const struct retry_mark *mark, struct span key)
{
    struct retry_mark keyed = {.key = mark->key};
    crypto_generichash(keyed.digest, sizeof keyed.digest, mark->digest, sizeof mark->digest,
                       (const unsigned char *)key.bytes, key.length);
    return keyed;
}

static bool find_retry(struct transaction *tx, const struct caller *caller, const struct retry_mark *mark,
                       struct stored_job *job)
{
    *job = (struct stored_job){0};
    if (!mark->key)
        return false;
    sqlite3_stmt *row =
        sql_query(tx,
                  "SELECT jobs.id, coalesce(request_hash, nullif(hash, zeroblob(32))), hash_key "
                  "FROM jobs JOIN datasets ON datasets.id = dataset_id LEFT JOIN inline_hashes "
                  "ON job = number WHERE token = ? AND idempotency_key = ?",
                  sql_integer(caller->token), sql_text(mark->key));
    if (!sql_next(tx, row))
        return false;
    struct retry_mark keyed = under_key(mark, column_bytes(tx, row, 2));
    if (column_is_null(row, 1) || column_is_null(row, 2))
        sql_refuse(tx, ERROR_CONFLICT,
                   "This Idempotency-Key belongs to the job %s, whose dataset was deleted since, or had rows "
                   "erased. Read that job, or use a new key.",
                   column_text(tx, row, 0));
    if (!span_equal(column_bytes(tx, row, 1), (struct span){(const char *)keyed.digest, sizeof keyed.digest}))
        sql_refuse(tx, ERROR_CONFLICT,
                   "This idempotency key was already used with another body. Send the first one again"
                   "[[, byte for byte]], or use a new key.");
    select_job(tx, caller, column_text(tx, row, 0), job);
    return true;
}

bool store_find_retry(struct store *store, const struct caller *caller, const struct retry_mark *mark,
                      struct stored_job *job, bool *found, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    *found = find_retry(&tx, caller, mark, job);
    return sql_finish(&tx);
}

static void insert_job(struct transaction *tx, const struct job_order *order, const char *id, int64_t dataset)
{
    struct span key = {(const char *)order->dataset->key, sizeof order->dataset->key};
    struct retry_mark keyed = under_key(&order->retry, key);
    struct sql_value hash = sql_blob(keyed.key ? keyed.digest : NULL, sizeof keyed.digest);
    int64_t now = store_now();
    sql_change(
        tx,
        "INSERT INTO jobs (dataset_id, uploads, periods, id, purpose, token, dataset, ground_set, algorithm, "
        "epsilon, delta, idempotency_key, request_hash, created_at, release_at, state, "
        "ground_set_generation, sketch, label, rank, promised_bytes) "
        "VALUES (?1, (SELECT coalesce(max(sequence), 0) FROM uploads WHERE dataset = ?1), ?, "
        "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 'queued', ?, ?, ?, ?, ?)",
        sql_integer(dataset), sql_text(order->periods), sql_text(id), sql_text(order->purpose),
        sql_integer(order->caller->token), sql_text(order->dataset->name), sql_text(order->ground_set.name),
        sql_text(order->algorithm), sql_integer(order->charge.epsilon), sql_integer(order->charge.delta),
        sql_text(keyed.key), order->inline_rows ? sql_null() : hash, sql_integer(now),
        sql_nonzero(order->release_after ? now + order->release_after : 0),
        sql_integer(order->ground_set.version), sql_text(order->sketch), sql_text(order->label),
        sql_integer(order->rank), sql_integer((int64_t)order->answer_bytes));
    struct sql_value number = sql_integer(sql_last_id(tx));
    if (keyed.key && order->inline_rows)
        sql_change(tx, "INSERT INTO inline_hashes (job, hash) VALUES (?, ?)", number, hash);
    sql_change(tx, "INSERT INTO job_bodies (job, objective, matroid, terms, body) VALUES (?, ?, ?, ?, ?)",
               number, sql_text_span(order->objective), sql_text_span(order->matroid),
               sql_text_span(order->terms), sql_text_span(order->body));
}

/* What the view `job_bytes` will count at most. */
static size_t most_bytes(const struct job_order *order)
{
    enum {
        PERIOD_BYTES = 512
    };
    size_t bytes = PERIOD_BYTES + order->objective.length + order->matroid.length + order->terms.length +
                   order->body.length + order->answer_bytes;
    for (const char *at = order->periods; at && *at; at++)
        bytes += *at == ',' ? PERIOD_BYTES : 0;
    return bytes;
}

static void accept_job(struct transaction *tx, const struct job_order *order, struct stored_job *job)
{
    int64_t dataset = put_dataset(tx, order->caller, order->dataset, order->inline_rows);
    unsigned char random[JOB_ID_SIZE / 2];
    char id[JOB_ID_SIZE];
    randombytes_buf(random, sizeof random);
    sodium_bin2hex(id, sizeof id, random, sizeof random);
    require_file(tx, order->ground_set);
    require_file(tx, order->network);
    require_quota(tx, order->caller, most_bytes(order));
    insert_job(tx, order, id, dataset);
    /* The answer is read before the commit, so that nothing can fail once the job is paid for. */
    select_job(tx, order->caller, id, job);
    if (!order->dataset->is_public && !order->sketch)
        ledger_charge(tx, order->caller, job);
}

bool store_accept_job(struct store *store, struct job_order *order, struct stored_job *job,
                      struct fault *fault)
{
    struct transaction tx = write_as(store, order->caller, fault);
    order->replayed = find_retry(&tx, order->caller, &order->retry, job);
    if (!order->replayed)
        accept_job(&tx, order, job);
    return sql_finish(&tx);
}

#define IF_UNFINISHED " WHERE id = ? AND ended_at IS NULL"

bool store_start_job(struct store *store, const char *id, bool *moved, struct fault *fault)
{
    struct transaction tx = sql_write(store, fault);
    *moved =
        sql_change(&tx, "UPDATE jobs SET state = 'running', tries = tries + 1" IF_UNFINISHED, sql_text(id));
    return sql_finish(&tx);
}

bool store_suspend_job(struct store *store, const char *id, struct fault *fault)
{
    struct transaction tx = sql_write(store, fault);
    sql_change(&tx, "UPDATE jobs SET tries = max(tries - 1, 0)" IF_UNFINISHED, sql_text(id));
    return sql_finish(&tx);
}

static void refund_if_queued(struct transaction *tx, const struct caller *caller, const char *id)
{
    if (sql_number(tx, "SELECT state = 'queued' FROM jobs WHERE id = ?", sql_text(id)))
        ledger_refund(tx, caller, id);
}

bool store_end_job(struct store *store, const char *id, struct job_end end, bool *moved, struct fault *fault)
{
    struct transaction tx = sql_write(store, fault);
    if (!end.answer)
        refund_if_queued(&tx, NULL, id);
    struct job_answer answer = end.answer ? *end.answer : (struct job_answer){0};
    if (answer.sketch.length > 0)
        sql_change(&tx, "INSERT INTO sketches SELECT number, ? FROM jobs" IF_UNFINISHED,
                   sql_blob(answer.sketch.bytes, answer.sketch.length), sql_text(id));
    *moved = sql_change(&tx,
                        "UPDATE jobs SET state = ?, ended_at = ?, answer = ?, details = ?, stand_in = ?, "
                        "overran = ?, release_at = ?, error = ?, "
                        "error_detail = ?" IF_UNFINISHED,
                        sql_text(JOB_STATE_NAMES[end.answer ? JOB_DONE : JOB_FAILED]),
                        sql_integer(store_now()), sql_text(answer.text), sql_text(answer.details),
                        sql_integer(end.is_stand_in), sql_integer(end.overran), sql_nonzero(end.release_at),
                        sql_text(end.answer ? NULL : error_kind(end.failure->code)->name),
                        sql_text(end.answer ? NULL : end.failure->detail), sql_text(id));
    return sql_finish(&tx);
}

static bool cancel_job(struct transaction *tx, const struct caller *caller, const char *id)
{
    refund_if_queued(tx, caller, id);
    return sql_change(tx, "UPDATE jobs SET state = 'cancelled', ended_at = ?" IF_UNFINISHED,
                      sql_integer(store_now()), sql_text(id));
}

void cancel_jobs(struct transaction *tx, const struct caller *caller, int64_t dataset, int64_t token,
                 struct job_list *cancelled)
{
    for (;;) {
        sqlite3_stmt *row = sql_query(tx,
                                      "SELECT id FROM jobs WHERE ended_at IS NULL AND (dataset_id = ? OR "
                                      "(token = ? AND epsilon + delta = 0)) ORDER BY number LIMIT 1",
                                      sql_integer(dataset), sql_integer(token));
        sql_need(tx, RESERVE(cancelled->jobs, cancelled->capacity, cancelled->count + 1));
        if (!sql_next(tx, row))
            return;
        char id[JOB_ID_SIZE];
        column_copy(tx, row, 0, id, sizeof id);
        cancel_job(tx, caller, id);
        select_job(tx, caller, id, &cancelled->jobs[cancelled->count++]);
    }
}

static void require_cancellable(struct transaction *tx, const struct caller *caller,
                                const struct stored_job *job)
{
    if (caller->role != ROLE_OWNER && caller->token != job->token)
        sql_refuse(tx, ERROR_FORBIDDEN, "Only the token that submitted a job, or an owner's, can cancel it.");
    else if (job->state == JOB_DONE || job->state == JOB_FAILED)
        sql_refuse(tx, ERROR_CONFLICT, "This job has already ended, so there is nothing to cancel.");
}

bool store_cancel_job(struct store *store, const struct caller *caller, const char *id,
                      struct stored_job *job, bool *moved, struct fault *fault)
{
    struct transaction tx = write_as(store, caller, fault);
    select_job(&tx, caller, id, job);
    require_cancellable(&tx, caller, job);
    stored_job_release(job);
    *moved = cancel_job(&tx, caller, id);
    select_job(&tx, caller, id, job);
    return sql_finish(&tx);
}
