#include "client/job_list.h"

#include "client/api.h"
#include "client/describe.h"
#include "client/job_words.h"
#include "client/json.h"

static const char *fault_of(const json_t *job)
{
    return member_is_set(job, "stand_in") ? "stand-in" : member_is_set(job, "overran") ? "overran" : "";
}

void list_jobs(struct invocation *invocation, const char *collection)
{
    AUTO_FREE char *path = string_of("/v1/%s", collection);
    json_auto_t *answer = api_list(invocation, path, collection);
    if (printed_as_json(invocation, answer))
        return;

    struct table table = TABLE_OF("ID", "?STATE", "?PURPOSE", "DATASET", "GROUND SET", "BY", "CREATED",
                                  "?PERIODS", "CHARGED", "?FAULT", "?ASKED", "?LABEL");
    bool are_mixed = same(collection, "jobs");
    size_t i;
    const json_t *job;
    json_array_foreach (json_object_get(answer, collection), i, job) {
        table_add(&table, member_text(job, "id"));
        table_add_members(&table, are_mixed ? job : NULL, "state", "purpose", NULL);
        table_add_members(&table, job, "dataset", "ground_set", "by", "created_at", "periods", NULL);
        table_take(&table, describe_amount(json_object_get(job, "charged")));
        table_add(&table, fault_of(job));
        table_take(&table, describe_question(invocation, job));
        table_add(&table, member_text(job, "label"));
    }
    table_print(&table);
}
