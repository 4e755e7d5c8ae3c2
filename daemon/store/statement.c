#include "store/statement.h"

#include "store/internal.h"

#define TIME(column) "strftime('%Y-%m-%dT%H:%M:%SZ', " column " / 1000, 'unixepoch')"
#define FLAG(condition) "json(iif(" condition ", 'true', 'false'))"

/* The deltas of many periods can overflow, so they are added in two halves. Above 1 a delta says no more. */
#define DELTA_SUM                                                                                            \
    "min(min(sum(delta / 1000000000), 2000000000) * 1000000000 + sum(delta % 1000000000), "                  \
    "1000000000000000000)"

/* Someone in k periods of a job is k of its agents. That multiplies its epsilon by k, as the ledger's entries
 * do, but its delta by up to k e^((k - 1) epsilon). What was spent after a backup may all have been one such
 * job. This is the part that the entries lack, rounded up. */
#define DELTA_OF_GROUPS                                                                                      \
    "(SELECT CAST(min(ceil(total(more) * 1.000001), 1e18) AS INTEGER) FROM ("                                \
    "SELECT total(delta) * (exp((sum(epsilon) - max(epsilon)) / 1e9) - 1) AS more FROM ledger "              \
    "WHERE dataset = ?1 AND period != '' GROUP BY job HAVING count(DISTINCT period) > 1 "                    \
    "AND min(delta) >= 0 AND max(delta) > 0))"

#define IS_PAID "(epsilon > 0 AND NOT EXISTS (SELECT 1 FROM ledger WHERE job = jobs.id AND type = 'refund'))"
#define LIVE_UPLOADS                                                                                         \
    "uploads WHERE digest IS NOT NULL AND dataset = "                                                        \
    "(SELECT id FROM datasets WHERE name = ?1 AND deleted_at IS NULL)"

/* A key, and the query that gives its JSON from the dataset's name and the time. */
/* clang-format off */
static const char *const FACTS[][2] = {
    {"stored",
     "SELECT json_object("
     "'by_id', " FLAG("sum(named_rows) > 0") ", 'by_row', " FLAG("sum(rows - named_rows) > 0") ", "
     "'counted', " FLAG("max(people != rows OR reading ->> 'count' IS NOT NULL)") ", "
     "'earlier_may_lack_ids', " FLAG("EXISTS (SELECT 1 FROM erasures WHERE dataset = ?1 AND type = 'upload' AND had_ids IS NOT 1) "
                        "OR EXISTS (SELECT 1 FROM datasets WHERE name = ?1 AND deleted_at IS NOT NULL)") ", "
     "'agent', max(reading ->> 'agent'), 'uploads', count(*), 'oldest_at', " TIME("min(created_at)") ") "
     "FROM " LIVE_UPLOADS},

    {"deleted_at",
     "SELECT json_quote(" TIME("deleted_at") ") FROM datasets WHERE name = ?1 ORDER BY id DESC"},

    {"loss",
     "SELECT json_object('epsilon', coalesce(sum(epsilon), 0), "
     "'delta', min(coalesce(" DELTA_SUM ", 0) + " DELTA_OF_GROUPS ", 1000000000000000000)) "
     "FROM ledger WHERE dataset = ?1"},

    {"budgets",
     "SELECT json_group_array(json_object('at', " TIME("at") ", 'by', name, "
     "'epsilon', budget_epsilon, 'delta', budget_delta)) FROM ("
     "SELECT * FROM ledger JOIN tokens ON tokens.id = actor "
     "WHERE dataset = ?1 AND type IN ('open', 'budget') ORDER BY sequence)"},

    {"spending",
     "SELECT json_group_array(json(entry)) FROM ("
     "SELECT json_object('by', name, 'revoked_at', " TIME("revoked_at") ", "
     "'purpose', coalesce((SELECT purpose FROM jobs WHERE id = job), 'restore'), "
     "'jobs', count(DISTINCT job) - count(DISTINCT iif(type = 'refund', job, NULL)), "
     "'epsilon', sum(epsilon), 'delta', " DELTA_SUM ") AS entry "
     "FROM ledger JOIN tokens ON tokens.id = coalesce(payer, actor) WHERE dataset = ?1 "
     "GROUP BY tokens.id, (SELECT purpose FROM jobs WHERE id = job) HAVING sum(epsilon) > 0 OR total(delta) > 0 "
     "ORDER BY sum(epsilon) DESC)"},

    {"latest_jobs",
     "SELECT json_group_array(id) FROM ("
     "SELECT id FROM jobs WHERE dataset = ?1 AND " IS_PAID " ORDER BY number DESC LIMIT 50)"},

    {"jobs",
     "SELECT json_object("
     "'paid', count(*) FILTER (WHERE paid), "
     "'refunded', count(*) FILTER (WHERE epsilon > 0 AND NOT paid), "
     "'unanswered', count(*) FILTER (WHERE paid AND state != 'done'), "
     "'sets', count(*) FILTER (WHERE gave = 'selection' AND sketch IS NULL), "
     "'sets_from_sketches', count(*) FILTER (WHERE gave = 'selection' AND sketch IS NOT NULL), "
     "'sketches', count(*) FILTER (WHERE gave = 'sketch'), "
     "'stored_sketches', count(*) FILTER (WHERE number IN (SELECT job FROM sketches)), "
     "'figures', count(*) FILTER (WHERE gave = 'figure'), "
     "'censuses', count(*) FILTER (WHERE number IN (SELECT job FROM censuses)), "
     "'unhidden', count(*) FILTER (WHERE paid AND gave IS NOT NULL AND (release_at IS NULL OR overran))) "
     "FROM (SELECT *, " IS_PAID " AS paid, iif(state = 'done', purpose, NULL) AS gave "
     "FROM jobs WHERE dataset = ?1)"},

    /* A grant ends with its dataset, so those who once ran a job are listed too. */
    {"tokens",
     "SELECT json_group_array(json_object('name', name, 'role', role, 'access', access, "
     "'state', CASE WHEN revoked_at THEN 'revoked' WHEN expires_at <= ?2 THEN 'expired' "
     "WHEN granted THEN 'valid' ELSE 'ungranted' END, "
     "'share', json(iif(share_epsilon IS NULL, NULL, json_object('epsilon', share_epsilon, 'delta', share_delta))), "
     "'created_at', " TIME("created_at") ", 'expires_at', " TIME("expires_at") ", "
     "'revoked_at', " TIME("revoked_at") ")) FROM ("
     "SELECT *, role != 'analyst' OR id IN (SELECT token FROM grants WHERE dataset = ?1) AS granted FROM tokens "
     "WHERE granted OR id IN (SELECT token FROM jobs WHERE dataset = ?1) ORDER BY revoked_at, name)"},

    {"erasures",
     "SELECT json_group_array(json_object('on', day, 'type', type, 'by', name, 'count', count)) FROM ("
     "SELECT date(at / 1000, 'unixepoch') AS day, type, name, sum(count) AS count FROM ("
     "SELECT at, type, actor, count FROM erasures WHERE dataset = ?1 UNION ALL "
     "SELECT deleted_at, 'dataset', NULL, 1 FROM datasets WHERE name = ?1 AND deleted_at IS NOT NULL) "
     "LEFT JOIN tokens ON tokens.id = actor GROUP BY day, type, name ORDER BY min(at))"},
};
/* clang-format on */

bool store_read_statement(struct store *store, const char *name, struct stored_dataset *dataset,
                          struct buffer *facts, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    require_known_dataset(&tx, NULL, name);
    select_last_dataset(&tx, name, dataset);
    for (size_t at = 0; at < COUNT_OF(FACTS); at++) {
        sql_need(&tx, buffer_print(facts, "%c\"%s\":", at ? ',' : '{', FACTS[at][0]));
        sql_append(&tx, facts, FACTS[at][1], sql_text(name), sql_integer(store_now()));
    }
    sql_need(&tx, buffer_print(facts, "}"));
    return sql_finish(&tx);
}
