#include "data/uploads.h"

#include "request/field.h"
#include "text/spans.h"

#include <inttypes.h>
#include <stdlib.h>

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

bool upload_describe(struct upload *upload, const struct stored_dataset *dataset, const char *label,
                     const char *period, struct fault *fault)
{
    return (!label || upload_label_check(span_of(label), NULL, fault)) &&
           check_period(dataset, period, fault) && upload_set_terms(upload, label, period, fault);
}

bool upload_report(const struct upload *upload, json_t *answer)
{
    int64_t number = upload_number(upload);
    return json_object_set_new(answer, "upload", number ? upload_id_json(number) : json_null()) == 0;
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
