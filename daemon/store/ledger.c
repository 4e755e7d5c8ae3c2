#include "store/ledger.h"

#include "store/internal.h"

#include <errno.h>
#include <stdlib.h>

/* A dataset's last entry, and one token's. The schema checks every sum made from them a second time. */
struct balance {
    int64_t next_sequence;
    struct amount budget;
    struct amount spent;
    struct amount payer_spent;
};

struct posting {
    const char *type;
    const char *dataset;
    const char *job;
    int64_t actor;
    int64_t payer;
    struct amount amount;
};

static struct balance read_balance(struct transaction *tx, const char *dataset, int64_t payer)
{
    struct balance balance = {0};
    sqlite3_stmt *last =
        sql_query(tx,
                  "SELECT sequence, budget_epsilon, budget_delta, spent_epsilon, spent_delta "
                  "FROM ledger WHERE dataset = ? ORDER BY sequence DESC LIMIT 1",
                  sql_text(dataset));
    if (sql_next(tx, last))
        balance = (struct balance){.next_sequence = sqlite3_column_int64(last, 0) + 1,
                                   .budget = column_amount(last, 1),
                                   .spent = column_amount(last, 3)};
    sqlite3_stmt *own =
        sql_query(tx,
                  "SELECT payer_spent_epsilon, payer_spent_delta FROM ledger INDEXED BY "
                  "ledger_by_payer WHERE dataset = ? AND payer = ? ORDER BY sequence DESC LIMIT 1",
                  sql_text(dataset), sql_integer(payer));
    if (sql_next(tx, own))
        balance.payer_spent = column_amount(own, 0);
    return balance;
}

static void post(struct transaction *tx, struct balance balance, struct posting posting)
{
    if (!amount_add(balance.spent, posting.amount, &balance.spent) ||
        !amount_add(balance.payer_spent, posting.amount, &balance.payer_spent))
        sql_refuse(tx, ERROR_INTERNAL, "The ledger's sums overflow.");
    sql_change(
        tx,
        "INSERT INTO ledger (dataset, sequence, type, job, actor, payer, at, epsilon, delta, "
        "budget_epsilon, budget_delta, spent_epsilon, spent_delta, payer_spent_epsilon, payer_spent_delta) "
        "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        sql_text(posting.dataset), sql_integer(balance.next_sequence), sql_text(posting.type),
        sql_text(posting.job), sql_integer(posting.actor), sql_nonzero(posting.payer),
        sql_integer(store_now()), sql_integer(posting.amount.epsilon), sql_integer(posting.amount.delta),
        sql_integer(balance.budget.epsilon), sql_integer(balance.budget.delta),
        sql_integer(balance.spent.epsilon), sql_integer(balance.spent.delta),
        sql_integer(balance.payer_spent.epsilon), sql_integer(balance.payer_spent.delta));
}

struct amount ledger_left(struct amount limit, struct amount spent)
{
    return (struct amount){limit.epsilon - spent.epsilon, limit.delta - spent.delta};
}

static struct amount available_to(struct transaction *tx, int64_t token, struct balance balance)
{
    struct amount available = ledger_left(balance.budget, balance.spent);
    sqlite3_stmt *row = sql_query(
        tx, "SELECT share_epsilon, share_delta FROM tokens WHERE id = ? AND share_epsilon IS NOT NULL",
        sql_integer(token));
    if (sql_next(tx, row)) {
        struct amount share = ledger_left(column_amount(row, 0), balance.payer_spent);
        available.epsilon = share.epsilon < available.epsilon ? share.epsilon : available.epsilon;
        available.delta = share.delta < available.delta ? share.delta : available.delta;
    }
    return available;
}

void ledger_read_balance(struct transaction *tx, const struct caller *caller, struct stored_dataset *dataset)
{
    int64_t token = caller ? caller->token : 0;
    struct balance balance = read_balance(tx, dataset->name, token);
    dataset->budget = balance.budget;
    dataset->spent = balance.spent;
    dataset->remaining = ledger_left(balance.budget, balance.spent);
    dataset->available = available_to(tx, token, balance);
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
    struct balance balance = read_balance(tx, dataset, 0);
    sql_attempt(tx, ledger_can_hold(dataset, balance.spent, budget, tx->fault));
    if (balance.next_sequence && amount_equal(balance.budget, budget))
        return;
    balance.budget = budget;
    const char *type = balance.next_sequence ? "budget" : "open";
    post(tx, balance, (struct posting){.type = type, .dataset = dataset, .actor = caller->token});
}

bool ledger_covers(const char *dataset, struct amount remaining, struct amount available,
                   struct amount charge, struct fault *fault)
{
    if (amount_fits(charge, available))
        return true;
    bool lacks_epsilon = charge.epsilon > available.epsilon;
    struct decimal (*text)(int64_t) = lacks_epsilon ? epsilon_text : delta_text;
    bool by_share = lacks_epsilon ? available.epsilon < remaining.epsilon : available.delta < remaining.delta;
    return fail_at(fault, ERROR_BUDGET_EXHAUSTED, lacks_epsilon ? "/privacy/epsilon" : "/privacy/delta",
                   "This job needs %s %s, but %s %s has only %s left. Ask for less, or ask the owner for %s.",
                   lacks_epsilon ? "epsilon" : "delta",
                   text(lacks_epsilon ? charge.epsilon : charge.delta).text,
                   by_share ? "this token's share of" : "the budget of", dataset,
                   text(lacks_epsilon ? available.epsilon : available.delta).text,
                   by_share ? "a token with a larger share" : "a larger budget");
}

void ledger_charge(struct transaction *tx, const struct caller *caller, const struct stored_job *job,
                   struct amount *available)
{
    struct balance balance = read_balance(tx, job->dataset, caller->token);
    *available = available_to(tx, caller->token, balance);
    sql_attempt(tx, ledger_covers(job->dataset, ledger_left(balance.budget, balance.spent), *available,
                                  job->charged, tx->fault));
    post(tx, balance,
         (struct posting){"charge", job->dataset, job->id, caller->token, caller->token, job->charged});
}

void ledger_refund(struct transaction *tx, const struct caller *caller, const char *job)
{
    sqlite3_stmt *charge =
        sql_query(tx, "SELECT dataset, payer, -epsilon, -delta FROM ledger WHERE job = ? AND type = 'charge'",
                  sql_text(job));
    if (!sql_next(tx, charge))
        return;
    char dataset[NAME_SIZE];
    column_copy(tx, charge, 0, dataset, sizeof dataset);
    int64_t payer = sqlite3_column_int64(charge, 1);
    struct posting refund = {
        "refund", dataset, job, caller ? caller->token : payer, payer, column_amount(charge, 2)};
    post(tx, read_balance(tx, dataset, payer), refund);
}

static int64_t read_cursor(struct transaction *tx, const char *after)
{
    if (!after)
        return 0;
    char *end = NULL;
    errno = 0;
    long long sequence = strtoll(after, &end, 10);
    if (errno || end == after || *end || sequence < 0)
        sql_refuse(tx, ERROR_MALFORMED, BAD_CURSOR);
    return sequence;
}

bool store_list_ledger(struct store *store, const struct caller *caller, const char *dataset,
                       struct page *page, ledger_visitor *visit, void *context, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    require_known_dataset(&tx, caller, dataset);
    sqlite3_stmt *row = sql_query(
        &tx,
        "SELECT sequence, type, job, epsilon, delta, budget_epsilon, budget_delta, at, name FROM ledger "
        "JOIN tokens ON tokens.id = actor WHERE dataset = ? AND sequence > ? ORDER BY sequence",
        sql_text(dataset), sql_integer(read_cursor(&tx, page->after)));
    for (uint32_t seen = 0; sql_next_on_page(&tx, row, page, &seen);) {
        struct ledger_entry entry = {
            .type = column_text(&tx, row, 1),
            .job = column_is_null(row, 2) ? NULL : column_text(&tx, row, 2),
            .amount = column_amount(row, 3),
            .budget = column_amount(row, 5),
            .at = sqlite3_column_int64(row, 7),
            .by = column_text(&tx, row, 8),
        };
        sql_attempt(&tx, visit(context, &entry, fault));
    }
    return sql_finish(&tx);
}
