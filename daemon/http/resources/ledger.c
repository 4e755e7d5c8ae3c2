#include "http/resources/common.h"

#include "proto/csv_cell.h"
#include "store/ledger.h"

#include <string.h>

enum {
    /* The most that a token's share of memory counts for one answer. */
    MOST_CSV_BYTES = 32 << 20
};

static bool add_entry(void *call, const struct ledger_entry *entry, struct fault *fault)
{
    json_t *answer = json_pack("{ss}", "type", entry->type);
    set_member(&answer, "job", entry->job ? json_string(entry->job) : json_null());
    set_member(&answer, "epsilon", answer_epsilon(entry->amount.epsilon));
    set_member(&answer, "delta", answer_delta(entry->amount.delta));
    set_member(&answer, "at", time_json(entry->at));
    set_member(&answer, "by", json_string(entry->by));
    if (entry->period)
        set_member(&answer, "period", json_string(entry->period));
    if (strcmp(entry->type, "budget") == 0)
        set_member(&answer, "budget", answer_amount(entry->budget));
    return page_add(call, answer, fault);
}

bool reconcile_ledger(struct call *call, struct fault *fault)
{
    AUTO(body_release) struct body body = {0};
    if (!body_read(call_body(call), &SPENT_SINCE_BACKUP_SCHEMA, &body, fault))
        return false;
    struct field root = field_root(&body);
    struct amount spent = {field_units(field_member(&root, "epsilon"), ROUND_UP),
                           field_units(field_member(&root, "delta"), ROUND_UP)};
    return store_reconcile(call->service->store, &call->caller, call->name, field_text(&root, "period"),
                           spent, fault) &&
           show_dataset(call, fault);
}

static bool put_bytes(void *out, const char *bytes, size_t length)
{
    return buffer_append(out, bytes, length);
}

#define CSV_HEADER                                                                                           \
    "entry,at,type,by,period,epsilon,delta,budget_epsilon,budget_delta,job,purpose,ground_set,label\r\n"

static bool add_line(void *context, const struct ledger_entry *entry, struct fault *fault)
{
    struct buffer *out = context;
    json_auto_t *at = time_json(entry->at);
    struct decimal amounts[] = {epsilon_text(entry->amount.epsilon), delta_text(entry->amount.delta),
                                epsilon_text(entry->budget.epsilon), delta_text(entry->budget.delta)};
    const char *cells[] = {json_string_value(at), entry->type,       entry->by,
                           entry->period,         amounts[0].text,   amounts[1].text,
                           amounts[2].text,       amounts[3].text,   entry->job,
                           entry->purpose,        entry->ground_set, entry->label};
    bool written = at && buffer_print(out, "%lld", (long long)entry->sequence);
    for (size_t cell = 0; written && cell < COUNT_OF(cells); cell++)
        written =
            buffer_append(out, ",", 1) && csv_cell_write(cells[cell] ? cells[cell] : "", put_bytes, out);
    if (!written || !buffer_append(out, "\r\n", 2))
        return fail_memory(fault);
    return out->length <= MOST_CSV_BYTES ||
           fail(fault, ERROR_TOO_LARGE,
                "This ledger takes more than 32 MiB as CSV. Fetch it in pages: give ?limit=, and the last "
                "`entry` of each page as ?after=.");
}

/* A file that was cut short would pass for the whole ledger, so only a stated limit makes it a page. */
static bool download_ledger(struct call *call, struct fault *fault)
{
    struct page *page = call_page(call);
    struct buffer *out = &call->reply.written;
    if (!target_parameter(&call->target, "limit"))
        page->limit = UINT32_MAX;
    if (!buffer_print(out, CSV_HEADER))
        return fail_memory(fault);
    reply_header_print(call, "Content-Disposition", "attachment; filename=\"%s-ledger.csv\"", call->name);
    return store_list_ledger(call->service->store, &call->caller, call->name, page, add_line, out, fault) &&
           reply_written(call, 200, "text/csv; charset=utf-8");
}

bool list_ledger(struct call *call, struct fault *fault)
{
    if (strcmp(call_parameter(call, "format"), "csv") == 0)
        return call_move(call, LANE_BULK, download_ledger);
    return store_list_ledger(call->service->store, &call->caller, call->name, call_page(call), add_entry,
                             call, fault) &&
           reply_page(call, "entries", fault);
}
