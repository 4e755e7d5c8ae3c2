#include "store/ledger.h"

#include "base/memory.h"
#include "store/internal.h"

#include <stdio.h>
#include <string.h>

/* Where entries are added up. */
struct account {
    const char *dataset;
    const char *period;
    int64_t payer;
};

/* From the last entries of the dataset, of the period, and of the payer in that period. The schema checks
 * every sum made from them a second time. */
struct balance {
    int64_t next_sequence;
    struct amount budget;
    struct amount spent;
    struct amount payer_spent;
};

struct posting {
    const char *type;
    struct account account;
    const char *job;
    int64_t actor;
    struct amount amount;
};

static struct amount first_amount(struct transaction *tx, sqlite3_stmt *row)
{
    return sql_next(tx, row) ? column_amount(row, 0) : (struct amount){0};
}

static struct balance read_balance(struct transaction *tx, struct account account)
{
    struct balance balance = {0};
    sqlite3_stmt *last = sql_query(tx,
                                   "SELECT sequence, budget_epsilon, budget_delta FROM ledger "
                                   "WHERE dataset = ? ORDER BY sequence DESC LIMIT 1",
                                   sql_text(account.dataset));
    if (sql_next(tx, last)) {
        balance.next_sequence = sqlite3_column_int64(last, 0) + 1;
        balance.budget = column_amount(last, 1);
    }
    balance.spent = first_amount(
        tx, sql_query(tx,
                      "SELECT spent_epsilon, spent_delta FROM ledger INDEXED BY ledger_by_period "
                      "WHERE dataset = ? AND period = ? ORDER BY sequence DESC LIMIT 1",
                      sql_text(account.dataset), sql_text(account.period)));
    balance.payer_spent = first_amount(
        tx, sql_query(tx,
                      "SELECT payer_spent_epsilon, payer_spent_delta FROM ledger INDEXED BY ledger_by_payer "
                      "WHERE dataset = ? AND period = ? AND payer = ? ORDER BY sequence DESC LIMIT 1",
                      sql_text(account.dataset), sql_text(account.period), sql_integer(account.payer)));
    return balance;
}

static void post(struct transaction *tx, struct balance balance, struct posting posting)
{
    if (!amount_add(balance.spent, posting.amount, &balance.spent) ||
        !amount_add(balance.payer_spent, posting.amount, &balance.payer_spent))
        sql_refuse(tx, ERROR_INTERNAL, "The ledger's sums overflow.");
    sql_change(
        tx,
        "INSERT INTO ledger (dataset, period, sequence, type, job, actor, payer, at, epsilon, delta, "
        "budget_epsilon, budget_delta, spent_epsilon, spent_delta, payer_spent_epsilon, payer_spent_delta) "
        "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        sql_text(posting.account.dataset), sql_text(posting.account.period),
        sql_integer(balance.next_sequence), sql_text(posting.type), sql_text(posting.job),
        sql_integer(posting.actor), sql_nonzero(posting.account.payer), sql_integer(store_now()),
        sql_integer(posting.amount.epsilon), sql_integer(posting.amount.delta),
        sql_integer(balance.budget.epsilon), sql_integer(balance.budget.delta),
        sql_integer(balance.spent.epsilon), sql_integer(balance.spent.delta),
        sql_integer(balance.payer_spent.epsilon), sql_integer(balance.payer_spent.delta));
}

struct amount ledger_left(struct amount limit, struct amount spent)
{
    return (struct amount){limit.epsilon - spent.epsilon, limit.delta - spent.delta};
}

static struct amount lesser(struct amount one, struct amount other)
{
    return (struct amount){one.epsilon < other.epsilon ? one.epsilon : other.epsilon,
                           one.delta < other.delta ? one.delta : other.delta};
}

static struct period standing_of(struct transaction *tx, struct account account, struct balance balance)
{
    struct period period = {.spent = balance.spent, .remaining = ledger_left(balance.budget, balance.spent)};
    snprintf(period.name, sizeof period.name, "%s", account.period);
    period.available = period.remaining;
    sqlite3_stmt *row = sql_query(
        tx, "SELECT share_epsilon, share_delta FROM tokens WHERE id = ? AND share_epsilon IS NOT NULL",
        sql_integer(account.payer));
    if (sql_next(tx, row))
        period.available = lesser(period.remaining, ledger_left(column_amount(row, 0), balance.payer_spent));
    return period;
}

void ledger_read_balance(struct transaction *tx, const struct caller *caller, struct stored_dataset *dataset)
{
    struct account account = {dataset->name, "", caller ? caller->token : 0};
    struct balance balance = read_balance(tx, account);
    struct period life = standing_of(tx, account, balance);
    dataset->budget = balance.budget;
    dataset->remaining = life.remaining;
    dataset->available = life.available;
    dataset->restored_from =
        sql_number(tx, "SELECT backup_at FROM restored WHERE dataset = ?", sql_text(dataset->name));

    struct periods *periods = &dataset->periods;
    sqlite3_stmt *row =
        sql_query(tx, "SELECT name FROM periods WHERE dataset = ? ORDER BY name", sql_text(dataset->name));
    while (sql_next(tx, row)) {
        account.period = column_text(tx, row, 0);
        struct period period = standing_of(tx, account, read_balance(tx, account));
        dataset->remaining = lesser(dataset->remaining, period.remaining);
        dataset->available = lesser(dataset->available, period.available);
        sql_need(tx, RESERVE(periods->each, periods->capacity, periods->count + 1));
        if (!tx->failed)
            periods->each[periods->count++] = period;
    }
    dataset->spent = ledger_left(dataset->budget, dataset->remaining);
}

bool ledger_can_hold(const char *dataset, struct amount spent, struct amount budget, struct fault *fault)
{
    return amount_fits(spent, budget) ||
           fail(fault, ERROR_CONFLICT,
                "Jobs on %s have already spent epsilon %s and delta %s. Its `budget` can never be less than "
                "that, "
                "even if it is deleted and declared again.",
                dataset, epsilon_text(spent.epsilon).text, delta_text(spent.delta).text);
}

void ledger_set_budget(struct transaction *tx, const struct caller *caller, const char *dataset,
                       struct amount budget)
{
    AUTO(stored_dataset_release) struct stored_dataset standing = {0};
    snprintf(standing.name, sizeof standing.name, "%s", dataset);
    ledger_read_balance(tx, NULL, &standing);
    sql_attempt(tx, ledger_can_hold(dataset, standing.spent, budget, tx->fault));

    struct account life = {.dataset = dataset, .period = ""};
    struct balance balance = read_balance(tx, life);
    if (balance.next_sequence && amount_equal(balance.budget, budget))
        return;
    balance.budget = budget;
    const char *type = balance.next_sequence ? "budget" : "open";
    post(tx, balance, (struct posting){.type = type, .account = life, .actor = caller->token});
}

static bool period_covers(const char *dataset, const struct period *period, struct amount charge,
                          struct fault *fault)
{
    struct amount remaining = period->remaining, available = period->available;
    if (amount_fits(charge, available))
        return true;
    bool lacks_epsilon = charge.epsilon > available.epsilon;
    struct decimal (*text)(int64_t) = lacks_epsilon ? epsilon_text : delta_text;
    bool by_share = lacks_epsilon ? available.epsilon < remaining.epsilon : available.delta < remaining.delta;
    return fail_at(
        fault, ERROR_BUDGET_EXHAUSTED, lacks_epsilon ? "/privacy/epsilon" : "/privacy/delta",
        "This job needs %s %s, but %s %s%s%s has only %s left. Ask for less, or ask the owner for %s.",
        lacks_epsilon ? "epsilon" : "delta", text(lacks_epsilon ? charge.epsilon : charge.delta).text,
        by_share ? "this token's share of" : "the budget of", dataset,
        period->name[0] ? " in the period " : "", period->name,
        text(lacks_epsilon ? available.epsilon : available.delta).text,
        by_share ? "a token with a larger share" : "a larger budget");
}

bool ledger_quote(const struct stored_dataset *dataset, const char *periods, struct amount charge,
                  struct amount *available, struct fault *fault)
{
    *available = periods ? dataset->budget : dataset->available;
    if (dataset->restored_from && !amount_is_zero(charge))
        return fail(
            fault, ERROR_CONFLICT,
            "%s was restored from a backup, so its ledger may lack later charges. It pays for nothing "
            "until its owner reconciles it, by saying what was spent since.[[ See POST "
            "/v1/datasets/%s/ledger.]]",
            dataset->name, dataset->name);
    struct period life = {.remaining = dataset->remaining, .available = dataset->available};
    bool covered = periods || period_covers(dataset->name, &life, charge, fault);
    while (periods) {
        struct period unknown = {0};
        periods = period_list_take(periods, unknown.name);
        const struct period *period = periods_find(&dataset->periods, unknown.name);
        period = period ? period : &unknown;
        *available = lesser(*available, period->available);
        covered = covered && period_covers(dataset->name, period, charge, fault);
    }
    fault->remaining = *available;
    return covered;
}

void ledger_charge(struct transaction *tx, const struct caller *caller, const struct stored_job *job)
{
    AUTO(stored_dataset_release) struct stored_dataset standing = {0};
    memcpy(standing.name, job->dataset, sizeof standing.name);
    ledger_read_balance(tx, caller, &standing);
    sql_attempt(tx, ledger_quote(&standing, job->periods, job->charged, &(struct amount){0}, tx->fault));
    for (const char *rest = job->periods ? job->periods : ""; rest && !tx->failed;) {
        char period[NAME_SIZE];
        rest = period_list_take(rest, period);
        struct account account = {job->dataset, period, caller->token};
        post(tx, read_balance(tx, account),
             (struct posting){"charge", account, job->id, caller->token, job->charged});
    }
}

void ledger_refund(struct transaction *tx, const struct caller *caller, const char *job)
{
    sqlite3_stmt *charge = sql_query(
        tx,
        "SELECT dataset, period, payer, -epsilon, -delta FROM ledger WHERE job = ? AND type = 'charge' "
        "ORDER BY period",
        sql_text(job));
    while (sql_next(tx, charge)) {
        char dataset[NAME_SIZE];
        char period[NAME_SIZE];
        column_copy(tx, charge, 0, dataset, sizeof dataset);
        column_copy(tx, charge, 1, period, sizeof period);
        struct account account = {dataset, period, sqlite3_column_int64(charge, 2)};
        struct posting refund = {"refund", account, job, caller ? caller->token : account.payer,
                                 column_amount(charge, 3)};
        post(tx, read_balance(tx, account), refund);
    }
}

bool store_reconcile(struct store *store, const struct caller *caller, const char *dataset,
                     const char *period, struct amount spent, struct fault *fault)
{
    struct transaction tx = write_as(store, caller, fault);
    AUTO(stored_dataset_release) struct stored_dataset standing = {0};
    select_dataset(&tx, caller, dataset, &standing);
    if (!standing.restored_from)
        sql_refuse(&tx, ERROR_CONFLICT,
                   "%s was not restored from a backup, or its owner has already said what was spent since.",
                   dataset);
    if (period && !standing.per_period)
        sql_refuse(&tx, ERROR_INVALID, "%s has one budget for its whole life. Leave `period` out.", dataset);
    if (period)
        open_period(&tx, dataset, period);
    else
        sql_change(&tx, "DELETE FROM restored WHERE dataset = ?", sql_text(dataset));

    bool in_each = standing.per_period && !period;
    for (size_t at = 0; at < (in_each ? standing.periods.count : 1); at++) {
        struct account account = {dataset,
                                  in_each  ? standing.periods.each[at].name
                                  : period ? period
                                           : "",
                                  0};
        struct balance balance = read_balance(&tx, account);
        struct amount added = lesser(spent, ledger_left(balance.budget, balance.spent));
        if (!in_each || !amount_is_zero(added))
            post(&tx, balance, (struct posting){"restore", account, NULL, caller->token, added});
    }
    return sql_finish(&tx);
}

bool store_list_ledger(struct store *store, const struct caller *caller, const char *dataset,
                       struct page *page, ledger_visitor *visit, void *context, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    require_known_dataset(&tx, caller, dataset);
    if (caller && caller->sketches_only)
        sql_refuse(&tx, ERROR_FORBIDDEN, "This token may only use sketches, so it cannot read the ledger.");
    sqlite3_stmt *row =
        sql_query(&tx,
                  "SELECT sequence, type, job, ledger.epsilon, ledger.delta, budget_epsilon, budget_delta, "
                  "at, name, nullif(period, ''), purpose, ground_set, label FROM ledger "
                  "JOIN tokens ON tokens.id = actor LEFT JOIN jobs ON jobs.id = job "
                  "WHERE ledger.dataset = ? AND sequence > ? ORDER BY sequence",
                  sql_text(dataset), sql_integer(sql_page_number(&tx, page)));
    for (uint32_t seen = 0; sql_next_on_page(&tx, row, page, &seen);) {
        struct ledger_entry entry = {
            .sequence = sqlite3_column_int64(row, 0),
            .type = column_text(&tx, row, 1),
            .job = column_is_null(row, 2) ? NULL : column_text(&tx, row, 2),
            .period = column_is_null(row, 9) ? NULL : column_text(&tx, row, 9),
            .amount = column_amount(row, 3),
            .budget = column_amount(row, 5),
            .at = sqlite3_column_int64(row, 7),
            .by = column_text(&tx, row, 8),
            .purpose = column_text(&tx, row, 10),
            .ground_set = column_text(&tx, row, 11),
            .label = column_text(&tx, row, 12),
        };
        sql_attempt(&tx, visit(context, &entry, fault));
    }
    return sql_finish(&tx);
}
