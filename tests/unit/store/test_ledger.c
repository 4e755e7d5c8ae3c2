#include "store/sql.h"
#include "tests/unit/store/scratch.h"

#include <string.h>

/* A job of this price by this token, as a faulty daemon might insert it. */
#define JOB(price, token) JOB_IN("", price, token)
#define JOB_IN(periods, price, token)                                                                        \
    "INSERT INTO jobs (id, purpose, token, dataset, dataset_id, uploads, algorithm, epsilon, delta, "        \
    "created_at, state, periods) VALUES ('new', 'selection', " #token ", 'd', 1, 0, 'auto', " #price         \
    ", 0, 0, 'queued', nullif('" periods "', ''));"

#define DECLARE_AGAIN(per_period)                                                                            \
    "UPDATE datasets SET deleted_at = 1, hash_key = NULL; INSERT INTO datasets (name, public, declaration, " \
    "first_declaration, hash_key, created_at, per_period) VALUES ('d', 0, '', '', zeroblob(32), "            \
    "0, " #per_period ")"

#define ENTRY(...) ENTRY_IN("", __VA_ARGS__)
#define ENTRY_IN(period, sequence, type, job, payer, epsilon, budget, spent, payer_spent)                    \
    " INTO ledger VALUES ('d', " #sequence ", '" #type "', " job ", 1, " #payer ", 0, " #epsilon             \
    ", 0, " #budget ", 0, " #spent ", 0, " #payer_spent ", 0, '" period "');"

#define DONE_JOB "(SELECT id FROM jobs WHERE state = 'done')"

struct attempt {
    const char *statements;
    const char *refusal;
};

/* The budget is 100, of which token 1 has spent 30 on a job that is done. Token 2 has a share of 20. */
static const struct attempt ATTEMPTS[] = {
    {JOB(70, 1) "INSERT" ENTRY(2, charge, "'new'", 1, 70, 100, 100, 100), ""},
    {JOB(20, 2) "INSERT" ENTRY(2, charge, "'new'", 2, 20, 100, 50, 20), ""},
    {"INSERT" ENTRY(2, budget, "NULL", null, 0, 30, 30, 0), ""},
    {JOB(71, 1) "INSERT" ENTRY(2, charge, "'new'", 1, 71, 100, 101, 101), "within_budget"},
    {JOB(71, 1) "INSERT" ENTRY(2, charge, "'new'", 1, 71, 100, 71, 101), "totals of the one before"},
    {JOB(71, 1) "INSERT" ENTRY(2, charge, "'new'", 1, 71, 200, 101, 101), "totals of the one before"},
    {JOB(70, 1) "INSERT" ENTRY(3, charge, "'new'", 1, 70, 100, 100, 100), "totals of the one before"},
    {JOB(70, 1) "INSERT" ENTRY(2, charge, "'new'", 1, 1, 100, 31, 31), "price of its job"},
    {JOB(21, 2) "INSERT" ENTRY(2, charge, "'new'", 2, 21, 100, 51, 21), "share"},
    {JOB(21, 2) "INSERT" ENTRY(2, charge, "'new'", 2, 21, 100, 51, 0), "totals of its payer"},
    {"INSERT" ENTRY(2, budget, "NULL", null, 0, 29, 30, 0), "within_budget"},
    {"INSERT" ENTRY(2, budget, "NULL", null, -30, 100, 0, 0), "CHECK"},
    {"INSERT" ENTRY(2, open, "NULL", null, 0, 100, 30, 0), "CHECK"},
    {"INSERT" ENTRY(2, refund, DONE_JOB, 1, -30, 100, 0, 0), "never started"},
    {"REPLACE" ENTRY(2, charge, DONE_JOB, 1, 30, 100, 60, 60), "append-only"},
    {"REPLACE" ENTRY(1, budget, "NULL", null, 0, 100, 0, 0), "append-only"},
    {"REPLACE" ENTRY(0, open, "NULL", null, 0, 100, 0, 0), "append-only"},
    {"UPDATE ledger SET spent_epsilon = 0", "append-only"},
    {"DELETE FROM ledger", "append-only"},
    {JOB(1, 1) "UPDATE jobs SET state = 'running' WHERE id = 'new'", "paid for"},
    {JOB(1, 1) "UPDATE jobs SET epsilon = 2 WHERE id = 'new'", "terms"},
    {"UPDATE jobs SET answer = '[]'", "never changes"},
    {"REPLACE INTO jobs SELECT * FROM jobs", "replaces no other"},
    {"DELETE FROM jobs", "never removed"},
    {"UPDATE datasets SET public = 1", "public or private"},
    {JOB_IN("a", 1, 1), "pays in periods exactly if"},
    {JOB(1, 1) "INSERT" ENTRY_IN("a", 2, charge, "'new'", 1, 1, 100, 1, 1), "in a period of its job"},
    {"INSERT INTO uploads (dataset, period, created_at) VALUES (1, 'a', 0)", "has a period exactly if"},
    {"UPDATE datasets SET per_period = 1", "whole life and each period"},
    {DECLARE_AGAIN(1), "whole life and each period"},
    {DECLARE_AGAIN(0), ""},
};

#define CHARGE_A(...) "INSERT" ENTRY_IN("a", 2, charge, "'new'", __VA_ARGS__)
#define CHARGE_B(...) "INSERT" ENTRY_IN("b", 3, charge, "'new'", __VA_ARGS__)
#define START "UPDATE jobs SET state = 'running' WHERE id = 'new';"

/* The same with a budget for each period. The job that is done has spent its 30 in a, and b is untouched. */
static const struct attempt ATTEMPTS_IN_PERIODS[] = {
    {JOB_IN("a,b", 70, 1) CHARGE_A(1, 70, 100, 100, 100) CHARGE_B(1, 70, 100, 70, 70) START, ""},
    {JOB_IN("a,b", 20, 2) CHARGE_A(2, 20, 100, 50, 20) CHARGE_B(2, 20, 100, 20, 20) START, ""},
    {JOB(0, 1) "INSERT" ENTRY(2, charge, "'new'", 1, 0, 100, 0, 0) START, ""},
    {"INSERT" ENTRY(2, budget, "NULL", null, 0, 30, 0, 0), ""},
    {DECLARE_AGAIN(1), ""},
    {DECLARE_AGAIN(0), "whole life and each period"},
    {"INSERT" ENTRY(2, budget, "NULL", null, 0, 29, 0, 0), "cover what each period"},
    {"INSERT" ENTRY_IN("b", 2, budget, "NULL", null, 0, 200, 0, 0), "CHECK"},
    {JOB(1, 1), "pays in periods exactly if"},
    {JOB_IN("a", 71, 1) CHARGE_A(1, 71, 100, 101, 101), "within_budget"},
    {JOB_IN("a", 71, 1) CHARGE_A(1, 71, 100, 71, 71), "totals of the one before"},
    {JOB_IN("a", 21, 2) CHARGE_A(2, 21, 100, 51, 21), "share"},
    {JOB_IN("b", 1, 1) CHARGE_A(1, 1, 100, 31, 31), "in a period of its job"},
    {JOB_IN("a", 1, 1) "INSERT" ENTRY(2, charge, "'new'", 1, 1, 100, 1, 1), "in a period of its job"},
    {JOB_IN("a,b", 1, 1) "INSERT" ENTRY_IN("a,b", 2, charge, "'new'", 1, 1, 100, 1, 1),
     "in a period of its job"},
    {JOB_IN("a,b", 1, 1) CHARGE_A(1, 1, 100, 31, 31) START, "paid for"},
    {JOB_IN("a,b", 1, 1)
         CHARGE_A(1, 1, 100, 31, 31) "INSERT" ENTRY_IN("a", 3, refund, "'new'", 1, -1, 100, 30, 30) START,
     "paid for"},
    {JOB_IN("b,a", 1, 1) "INSERT" ENTRY_IN("b", 2, charge, "'new'", 1, 1, 100, 1,
                                           1) "INSERT" ENTRY_IN("a", 3, refund, "'new'", 1, -1, 100, 29, 29),
     "by what it was charged"},
    {JOB_IN("a", 1, 1) "UPDATE jobs SET periods = 'a,b' WHERE id = 'new'", "terms"},
    {"INSERT INTO uploads (dataset, created_at) VALUES (1, 0)", "has a period exactly if"},
    {"UPDATE uploads SET period = 'c'", "stay in the period"},
    {"UPDATE blocks SET upload = 2", "stay in the period"},
};

static void try_each(const struct attempt *attempts, size_t count)
{
    for (size_t at = 0; at < count; at++) {
        AUTO(buffer_release) struct buffer sql = {0};
        ck_assert(buffer_print(&sql, "BEGIN; %s; ROLLBACK", attempts[at].statements));
        const char *message = scratch_execute(sql.bytes);
        ck_assert_msg(attempts[at].refusal[0] ? strstr(message, attempts[at].refusal) != NULL : !message[0],
                      "attempt %zu gave \"%s\"", at, message);
    }
}

static struct caller analyst_with_share(int64_t epsilon)
{
    struct token_secret secret;
    AUTO(names_release) struct names granted = {0};
    ck_assert_uint_eq(names_add(&granted, span_of("d")), 0);
    struct stored_token token = {"ann", ROLE_ANALYST, granted, .has_share = true, .share = {epsilon, 0}};
    return scratch_token(&token, &secret);
}

static void finish(const char *id)
{
    bool moved = false;
    must(store_start_job(store, id, &moved, &fault) && moved);
    must(store_end_job(store, id,
                       (struct job_end){.answer = &(struct job_answer){.text = (char[]){"[\"a\"]"}}}, &moved,
                       &fault) &&
         moved);
}

static int64_t available_to(const struct caller *caller)
{
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    must(store_read_dataset(store, caller, "d", &dataset, &fault));
    return dataset.available.epsilon;
}

/* What the job is charged afterwards. */
static int64_t cancel(const struct caller *caller, const char *id)
{
    AUTO(stored_job_release) struct stored_job job = {0};
    bool moved = false;
    must(store_cancel_job(store, caller, id, &job, &moved, &fault));
    ck_assert_int_eq(job.state, JOB_CANCELLED);
    return job.charged.epsilon;
}

START_TEST(the_schema_alone_forbids_overspending_and_rewriting)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 100);
    analyst_with_share(20);
    finish(scratch_charge(&owner, &dataset, 30).id);
    try_each(ATTEMPTS, COUNT_OF(ATTEMPTS));
    scratch_remove();
}
END_TEST

START_TEST(the_schema_guards_each_period_in_the_same_way)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_periods("d", 100, "a,b");
    analyst_with_share(20);
    finish(scratch_charge_in(&owner, &dataset, 30, "a").id);
    try_each(ATTEMPTS_IN_PERIODS, COUNT_OF(ATTEMPTS_IN_PERIODS));
    scratch_remove();
}
END_TEST

START_TEST(a_job_is_refunded_in_each_of_its_periods)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_periods("d", 100, "a,b,c");
    struct caller analyst = analyst_with_share(50);
    finish(scratch_charge_in(&analyst, &dataset, 10, "b").id);
    struct stored_job queued = scratch_charge_in(&analyst, &dataset, 40, "a,b");
    must_fail(scratch_charge_in(&analyst, &dataset, 1, "a,b,c").id[0], ERROR_BUDGET_EXHAUSTED);
    ck_assert_int_eq(cancel(&analyst, queued.id), 0);

    AUTO(stored_dataset_release) struct stored_dataset after = {0};
    must(store_read_dataset(store, &analyst, "d", &after, &fault));
    ck_assert_uint_eq(after.periods.count, 3);
    for (size_t at = 0; at < after.periods.count; at++) {
        ck_assert_int_eq(after.periods.each[at].spent.epsilon, at == 1 ? 10 : 0);
        ck_assert_int_eq(after.periods.each[at].available.epsilon, at == 1 ? 40 : 50);
    }
    scratch_check();
    scratch_remove();
}
END_TEST

START_TEST(only_a_queued_job_is_refunded_and_only_once)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 100);
    struct caller analyst = analyst_with_share(50);
    struct stored_job queued = scratch_charge(&analyst, &dataset, 30);
    struct stored_job started = scratch_charge(&analyst, &dataset, 20);
    must_fail(scratch_charge(&analyst, &dataset, 1).id[0], ERROR_BUDGET_EXHAUSTED);
    ck_assert_ptr_nonnull(strstr(fault.detail, "share"));

    bool moved = false;
    must(store_start_job(store, started.id, &moved, &fault) && store_suspend_job(store, started.id, &fault));
    ck_assert_int_eq(cancel(&analyst, started.id), 20);
    for (int twice = 0; twice < 2; twice++)
        ck_assert_int_eq(cancel(&owner, queued.id), 0);
    ck_assert_int_eq(available_to(&analyst), 30);
    ck_assert_int_eq(available_to(&owner), 80);

    must(store_start_job(store, queued.id, &moved, &fault) && !moved);
    must(store_end_job(store, started.id,
                       (struct job_end){.answer = &(struct job_answer){.text = (char[]){"[]"}}}, &moved,
                       &fault) &&
         !moved);
    scratch_check();
    scratch_remove();
}
END_TEST

/* Counts SQLite's own instructions, which unlike time do not depend on the machine. */
static int steps_of_a_charge(const struct caller *caller, const struct stored_dataset *dataset)
{
    sqlite3 *database = store->writer->database;
    int steps = 0;
    for (int round = 0; round < 2; round++) {
        must(scratch_charge(caller, dataset, 1).id[0]);
        steps = 0;
        for (sqlite3_stmt *each = NULL; (each = sqlite3_next_stmt(database, each));)
            steps += sqlite3_stmt_status(each, SQLITE_STMTSTATUS_VM_STEP, true);
    }
    return steps;
}

START_TEST(a_charge_costs_the_same_however_long_the_ledger)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 10000);
    struct caller analyst = analyst_with_share(1000);
    int at_first = steps_of_a_charge(&analyst, &dataset);
    ck_assert_int_gt(at_first, 100);
    for (int at = 0; at < 300; at++)
        must(scratch_charge(at % 2 ? &owner : &analyst, &dataset, 1).id[0]);
    ck_assert_int_le(steps_of_a_charge(&analyst, &dataset), at_first + 20);
    scratch_remove();
}
END_TEST

START_TEST(nothing_is_charged_for_a_network_that_was_replaced_after_the_check)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 10);
    struct span text = span_of("{}");
    struct job_order order = {&owner,
                              &dataset,
                              .purpose = "selection",
                              .network = {FILE_NETWORK, .name = "n"},
                              .algorithm = "auto",
                              .charge = {1, 0},
                              .objective = text,
                              .matroid = text,
                              .body = text};
    AUTO(stored_job_release) struct stored_job job = {0};
    bool created = false;
    must(store_put_network(store, &owner, "n", "{}", span_of("one"), &created, &fault));
    must(store_find_file(store, &order.network, &fault));
    must(store_delete_file(store, &owner, FILE_NETWORK, "n", &fault));
    must(store_put_network(store, &owner, "n", "{}", span_of("other"), &created, &fault));
    must_fail(store_accept_job(store, &order, &job, &fault), ERROR_NOT_FOUND);
    ck_assert_int_eq(scratch_number("SELECT count(*) FROM ledger WHERE type = 'charge'"), 0);
    must(store_find_file(store, &order.network, &fault) && store_accept_job(store, &order, &job, &fault));
    scratch_remove();
}
END_TEST

TEST_SUITE("ledger", nothing_is_charged_for_a_network_that_was_replaced_after_the_check,
           the_schema_alone_forbids_overspending_and_rewriting, the_schema_guards_each_period_in_the_same_way,
           a_job_is_refunded_in_each_of_its_periods, only_a_queued_job_is_refunded_and_only_once,
           a_charge_costs_the_same_however_long_the_ledger)
