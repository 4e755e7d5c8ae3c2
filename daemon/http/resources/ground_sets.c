#include "http/resources/common.h"

#include "ingest/writer.h"
#include "store/ground_sets.h"

static json_t *summary_json(const char *name, size_t items)
{
    return json_pack("{ss sI}", "name", name, "items", (json_int_t)items);
}

static bool add_ground_set(void *listing, const struct stored_ground_set *set, struct fault *fault)
{
    return listing_add(listing, summary_json(set->name, set->items), fault);
}

bool list_ground_sets(struct call *call, struct fault *fault)
{
    AUTO(listing_release) struct listing listing = {0};
    return listing_open(&listing, call, fault) &&
           store_list_ground_sets(call->service->store, &listing.page, add_ground_set, &listing, fault) &&
           listing_reply(&listing, "ground_sets", fault);
}

bool show_ground_set(struct call *call, struct fault *fault)
{
    AUTO(item_loan_release) struct item_loan loan = {0};
    if (!jobs_borrow_ground_set(call->service->jobs, call->name, &loan, fault))
        return false;
    json_auto_t *items = write_items_json(loan.set, loan.items, loan.count);
    json_auto_t *answer = summary_json(call->name, loan.count);
    return reply_json(call, 200, json_object_update(answer, items) == 0 ? json_incref(answer) : NULL, fault);
}
