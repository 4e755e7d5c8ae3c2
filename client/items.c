#include "client/items.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

const struct option_group ANSWER_OPTIONS = {
    "The answer",
    .options =
        OPTIONS({"output", "FILE", OPTION_TEXT,
                 .help = "Also write the chosen items to a file, whose name ends in .csv, .geojson or .json "
                         "unless --format is given.",
                 .letter = 'o'},
                {"format", "NAME", OPTION_TEXT,
                 .help = "Write the chosen items in this form. Without --output they take the table's place.",
                 .choices = "csv geojson json ids"}),
};

const struct option_group ITEM_TABLE_OPTIONS = {
    "The table",
    .options = OPTIONS(
        {"columns", "NAMES", OPTION_TEXT, .help = "More attributes to show, with commas between them."}),
};

/* NULL for standard output. */
static const char *output_path(const struct invocation *invocation)
{
    const char *path = option_text(invocation, "output");
    return same(path, "-") ? NULL : path;
}

static const char *output_format(const struct invocation *invocation)
{
    if (option_given(invocation, "format"))
        return option_text(invocation, "format");
    const char *dot = strrchr(option_text(invocation, "output"), '.');
    for (char *const *ending = split("csv geojson json", " "); dot && *ending; ending++)
        if (strcasecmp(dot + 1, *ending) == 0)
            return *ending;
    fail_usage(
        invocation,
        "The name of --output does not tell its form. End it in .csv, .geojson or .json, or give --format.");
}

/* Tries the path, and leaves it as it was. */
static bool is_writable(const char *path)
{
    int created = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (created >= 0)
        return close(created) == 0 && unlink(path) == 0;
    struct stat facts;
    if (errno != EEXIST || stat(path, &facts) != 0)
        return false;
    errno = EISDIR;
    return !S_ISDIR(facts.st_mode) && access(path, W_OK) == 0;
}

void check_answer_options(const struct invocation *invocation)
{
    if (!option_given(invocation, "format output"))
        return;
    output_format(invocation);
    const char *path = output_path(invocation);
    const char *rival = option_given(invocation, "json") ? "json" : "print-id";
    if (!path && option_given(invocation, rival))
        fail_usage(invocation, "--%s and --format would both write to standard output. Add --output FILE.",
                   rival);
    if (path && !is_writable(path))
        fail(STATUS_FAILED, "Cannot write %s: %s. Nothing was sent.", path, strerror(errno));
}

static struct text fetch_items(struct invocation *invocation, const json_t *job, const char *format)
{
    if (!same(format, "ids")) {
        const char *path = string_of("/v1/jobs/%s?format=%s", member_text(job, "id"),
                                     same(format, "json") ? "items" : format);
        return api_text(invocation, &(struct call){"GET", path, .repeatable = true}, NULL);
    }
    struct text lines = {0};
    EACH (id, json_object_get(job, "selected"))
        text_add(&lines, "%s\n", describe_first(id, 0));
    return lines;
}

static void write_items(struct invocation *invocation, const json_t *job)
{
    const char *format = output_format(invocation);
    const char *path = output_path(invocation);
    AUTO_TEXT struct text items = fetch_items(invocation, job, format);
    FILE *file = path ? fopen(path, "w") : stdout;
    if (file)
        write_text(file, &items, strstr(format, "json") ? ESCAPE_IN_JSON : ESCAPE_KEEP_LINES);
    if (!file || ferror(file) || (path && fclose(file) != 0))
        fail(STATUS_FAILED, "Cannot write %s: %s.", path ? path : "the output", strerror(errno));
}

/* By the attribute's own spelling. False if the items have none of this name. */
static bool add_column(json_t *columns, const json_t *items, const char *name)
{
    const char *found = NULL;
    EACH (attribute, json_object_get(items, "attributes")) {
        const char *text = describe_first(attribute, 0);
        if (same(text, name) || (!found && strcasecmp(text, name) == 0))
            found = text;
    }
    return found && json_object_set_new(columns, found, json_true()) == 0;
}

void print_item_table(const struct invocation *invocation, const json_t *items, const json_t *also)
{
    const json_t *elements = json_object_get(items, "elements");
    json_auto_t *columns = json_pack("{sb}", "id", true); /* an ordered set */
    add_column(columns, items, member_text(items, "label"));
    EACH (name, also)
        add_column(columns, items, describe_first(name, 0));
    for (char *const *name = split(option_text(invocation, "columns"), ","); *name; name++)
        if (**name && !add_column(columns, items, *name + strspn(*name, " ")))
            warn("--columns: The items have no attribute \"%s\". They have: %s.", *name,
                 member_size(items, "attributes") ? describe(items, "attributes") : "none");
    EACH (element, elements)
        if (member_is_set(element, "lat") && !json_object_get(columns, "lat"))
            json_object_update_new(columns, json_pack("{sb sb}", "lat", true, "lon", true));

    json_t *rows = json_array();
    for (size_t at = 0; at <= json_array_size(elements); at++) {
        json_t *row = json_array(), *unused;
        const char *name;
        json_object_foreach (columns, name, unused)
            json_array_append_new(
                row, json_string(at > 0 ? member_text(json_array_get(elements, at - 1), name) : name));
        json_array_append_new(rows, row);
    }
    print_cells(rows);
}

/* The attributes that a constraint, or the cost under one, is about. */
static void add_constrained(json_t *names, const json_t *constraint)
{
    json_array_append(names, json_object_get(constraint, "per"));
    json_array_append(names, json_object_get(constraint, "by"));
    EACH (member, json_object_get(constraint, "of"))
        add_constrained(names, member);
}

bool show_items(struct invocation *invocation, const json_t *job)
{
    bool writes = option_given(invocation, "format output");
    if (writes)
        write_items(invocation, job);
    if (option_given(invocation, "json print-id") || (writes && !output_path(invocation)))
        return false;
    json_auto_t *items = api_get(invocation, string_of("/v1/jobs/%s?format=items", member_text(job, "id")));
    json_auto_t *also = json_array();
    add_constrained(also, json_object_get(job, "matroid"));
    EACH (cost, json_object_get(job, "costs"))
        add_constrained(also, cost);
    EACH (attribute, json_object_get(items, "attributes"))
        if (starts_with(json_string_value(attribute), "plan_")) /* the job's own notes */
            json_array_append(also, attribute);
    print_item_table(invocation, items, also);
    putchar('\n');
    return true;
}
