#include "client/confirm.h"
#include "client/fail.h"
#include "client/request.h"
#include "client/route.h"

#include <string.h>

enum {
    MOST_IDS_SHOWN = 10
};

static json_t *read_ids(const char *file)
{
    AUTO_TEXT struct text text = {0};
    read_small_file(file, &text);
    json_t *ids = json_array();
    size_t line = 1;
    for (size_t at = utf8_start(text.bytes, file_title(file)); at < text.length; at++) {
        size_t length = strcspn(text.bytes + at, "\r\n");
        bool is_blank = strspn(text.bytes + at, " \t") == length;
        bool has_nul = !text.bytes[at + length] && at + length < text.length;
        if (has_nul || (!is_blank && json_array_append_new(ids, json_stringn(text.bytes + at, length)) != 0))
            fail(STATUS_INVALID, "%s, line %zu: This is not UTF-8 text.", file_title(file), line);
        at += length;
        line += text.bytes[at] == '\n';
    }
    if (json_array_size(ids) == 0)
        fail(STATUS_INVALID, "There is no id in %s. Write one on each line.", file_title(file));
    return ids;
}

static void warn_of_misses(const json_t *erasure)
{
    const char *ids = describe_first(json_object_get(erasure, "not_found"), MOST_IDS_SHOWN);
    if (*ids)
        warn("No rows were found for %s. An id must be written as in the agent column, alone on its line.",
             ids);
    if (member_number(erasure, "rows_without_ids") > 0)
        warn("%s came without an agent column, and could not be searched.",
             describe_count(erasure, "rows_without_ids", "row"));
}

static void erase(struct invocation *invocation)
{
    const char *name = invocation->arguments[0];
    json_auto_t *body = json_pack("{so}", "agents", read_ids(invocation->arguments[1]));
    size_t count = json_array_size(json_object_get(body, "agents"));
    confirm(invocation, name, "This erases %zu %s from %s for good.", count, count == 1 ? "person" : "people",
            name);

    struct call call = route_call(invocation, body);
    call.slow = true;
    json_auto_t *answer = api_json(invocation, &call, NULL);
    if (!printed_as_json(invocation, answer))
        print_line(stdout, "Erased %s from %s.", describe_count(answer, "rows", "row"), name);
    warn_of_misses(answer);
}

const struct command DATASET_ERASE = {
    .name = "dataset erase",
    .arguments = "DATASET FILE",
    .summary = "Erase some people from every upload",
    .description =
        "FILE, or - for standard input, holds their ids as in the agent column, one on each line. The ids "
        "never go on the command line, where other users and the shell's history would see them. "
        "Nothing is refunded, and answers and sketches that were paid for stay. For the owner.",
    .examples = "hushpick dataset erase pickups leavers.txt --yes",
    .groups = GROUPS(&CONFIRM_OPTIONS),
    .run = erase,
    .route = "POST /v1/datasets/{name}/erasures",
};
