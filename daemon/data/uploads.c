#include "data/uploads.h"

#include "base/json_read.h"
#include "base/memory.h"
#include "ingest/plan.h"
#include "request/field.h"
#include "text/spans.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

bool upload_label_check(struct span label, const char *pointer, struct fault *fault)
{
    return (label.length > 0 && label.length <= UPLOAD_LABEL_BYTES && span_is_line(label)) ||
           fail_at(fault, ERROR_INVALID, pointer,
                   "`label` must be 1 to %d bytes of UTF-8 text, with no control characters.",
                   UPLOAD_LABEL_BYTES);
}

static bool check_period(const struct stored_dataset *dataset, const char *period, struct fault *fault)
{
    if (!dataset->per_period)
        return !period || fail(fault, ERROR_INVALID,
                               "?period= is only for a dataset that is declared with `\"budget_per\": "
                               "\"period\"`, and %s "
                               "is not. To give this upload a name, use ?label=.",
                               dataset->name);
    if (!period)
        return fail(
            fault, ERROR_INVALID,
            "%s has a budget for each period, so an upload must say which period it belongs to, as in "
            "?period=2026-04.",
            dataset->name);
    return name_is_valid(span_of(period)) ||
           fail(fault, ERROR_INVALID, "?period= must be a name, such as 2026-04: " NAME_RULE ".");
}

bool upload_terms_read(const json_t *query, const struct stored_dataset *dataset, struct upload_terms *terms,
                       struct fault *fault)
{
    const char *replace = plan_text(query, "replace");
    *terms = (struct upload_terms){plan_text(query, "label"), plan_text(query, "period"),
                                   !replace                         ? 0
                                   : strcmp(replace, "period") == 0 ? WHOLE_PERIOD
                                                                    : upload_id_number(replace)};
    return (!terms->label || upload_label_check(span_of(terms->label), NULL, fault)) &&
           check_period(dataset, terms->period, fault) &&
           (!replace || terms->replaced ||
            fail(fault, ERROR_INVALID, "?replace= takes an upload's id, or the word period."));
}

bool upload_last_plan(struct store *store, int64_t dataset, json_t **plan, struct fault *fault)
{
    AUTO_FREE char *text = NULL;
    if (!store_read_reading(store, dataset, &text, fault))
        return false;
    *plan = text ? json_read(span_of(text), &(json_error_t){0}, &(bool){false}) : NULL;
    return !text || *plan || fail_memory(fault);
}

json_t *upload_id_json(int64_t number)
{
    return json_sprintf("%" PRId64, number);
}

int64_t upload_id_number(const char *id)
{
    char *end = NULL;
    long long number = id[0] >= '1' && id[0] <= '9' ? strtoll(id, &end, 10) : 0;
    return number && !*end ? number : 0;
}
