#include "client/items.h"

#include "client/api.h"
#include "client/describe.h"
#include "client/fail.h"
#include "client/json.h"
#include "client/table.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

const struct option_group ANSWER_OPTIONS = {
    "The answer",
    OPTIONS({"output", "FILE", OPTION_TEXT,
             .help = "Also write the chosen items to a file, whose name ends in .csv, .geojson or .json "
                     "unless --format is given.",
             .letter = 'o'},
            {"format", "NAME", OPTION_TEXT,
             .help = "Write the chosen items in this form. Without --output they take the table's place.",
             .choices = "csv geojson json ids"},
            COLUMNS_OPTION),
};

bool wants_items(const struct invocation *invocation)
{
    return option_given(invocation, "format") || option_given(invocation, "output");
}

/* NULL for standard output. */
static const char *output_path(const struct invocation *invocation)
{
    const char *path = option_text(invocation, "output");
    return same(path, "-") ? NULL : path;
}

static const char *output_format(const struct invocation *invocation)
{
    static const char *const ENDINGS[] = {"csv", "geojson", "json"};
    if (option_given(invocation, "format"))
        return option_text(invocation, "format");
    const char *dot = strrchr(option_text(invocation, "output"), '.');
    for (size_t i = 0; dot && i < COUNT_OF(ENDINGS); i++)
        if (strcasecmp(dot + 1, ENDINGS[i]) == 0)
            return ENDINGS[i];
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
    if (!wants_items(invocation))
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
    size_t i;
    const json_t *id;
    text_append(&lines, "", 0);
    json_array_foreach (json_object_get(job, "selected"), i, id)
        text_add(&lines, "%s\n", json_is_string(id) ? json_string_value(id) : "");
    return lines;
}

static void write_items(struct invocation *invocation, const json_t *job)
{
    const char *format = output_format(invocation);
    const char *path = output_path(invocation);
    AUTO_TEXT struct text items = fetch_items(invocation, job, format);
    if (items.length > 0 && items.bytes[items.length - 1] != '\n')
        text_add(&items, "\n");

    FILE *file = path ? fopen(path, "w") : stdout;
    AUTO_TEXT struct text visible = {0};
    const struct text *out = &items;
    if (file && isatty(fileno(file))) {
        text_append_visible(&visible, items.bytes, items.length,
                            strstr(format, "json") ? ESCAPE_IN_JSON : ESCAPE_KEEP_LINES);
        out = &visible;
    }
    if (!file || fwrite(out->bytes, 1, out->length, file) != out->length || (path && fclose(file) != 0))
        fail(STATUS_FAILED, "Cannot write %s: %s.", path ? path : "the output", strerror(errno));
}

static void add_column(json_t *columns, const char *name)
{
    if (name && *name)
        json_object_set_new(columns, name, json_true());
}

/* An attribute's own spelling of a name, or NULL. */
static const char *attribute_named(const json_t *items, const char *name)
{
    const char *found = NULL;
    size_t i;
    const json_t *attribute;
    json_array_foreach (json_object_get(items, "attributes"), i, attribute) {
        const char *text = json_string_value(attribute);
        if (text && (same(text, name) || (!found && strcasecmp(text, name) == 0)))
            found = text;
    }
    return found;
}

static void add_asked_columns(json_t *columns, const json_t *items, const char *names)
{
    AUTO_TEXT struct text copy = {0};
    text_add(&copy, "%s", names);
    char *rest = NULL;
    for (char *name = strtok_r(copy.bytes, ",", &rest); name; name = strtok_r(NULL, ",", &rest)) {
        const char *attribute = attribute_named(items, name + strspn(name, " "));
        const char *known = describe_values(items, "attributes");
        if (!attribute)
            warn("--columns: The items have no attribute \"%s\". They have: %s.", name,
                 *known ? known : "none");
        add_column(columns, attribute);
    }
}

void print_item_table(const struct invocation *invocation, const json_t *items, const json_t *also)
{
    const json_t *elements = json_object_get(items, "elements");
    json_auto_t *columns = json_object(); /* an ordered set */
    add_column(columns, "id");
    add_column(columns, member_text(items, "label"));
    size_t i;
    const json_t *element;
    json_array_foreach (also, i, element)
        add_column(columns,
                   json_is_string(element) ? attribute_named(items, json_string_value(element)) : NULL);
    if (option_given(invocation, "columns"))
        add_asked_columns(columns, items, option_text(invocation, "columns"));

    json_array_foreach (elements, i, element) {
        add_column(columns, member_is_set(element, "lat") ? "lat" : NULL);
        add_column(columns, member_is_set(element, "lon") ? "lon" : NULL);
    }

    struct table table = {.columns = json_object_size(columns)};
    const char *name;
    const json_t *unused;
    json_object_foreach (columns, name, unused)
        table_add(&table, name);
    json_array_foreach (elements, i, element)
        json_object_foreach (columns, name, unused)
            table_add(&table, member_text(element, name));
    table_print(&table);
}

/* The attributes that a constraint, or the cost under one, is about. */
static void add_constrained(json_t *names, const json_t *constraint)
{
    json_array_append(names, json_object_get(constraint, "per"));
    json_array_append(names, json_object_get(constraint, "by"));
    size_t i;
    const json_t *member;
    json_array_foreach (json_object_get(constraint, "of"), i, member)
        add_constrained(names, member);
}

bool show_items(struct invocation *invocation, const json_t *job)
{
    if (wants_items(invocation))
        write_items(invocation, job);
    if (option_given(invocation, "json") || option_given(invocation, "print-id") ||
        (wants_items(invocation) && !output_path(invocation)))
        return false;
    json_auto_t *items = api_get(invocation, "/v1/jobs/%s?format=items", member_text(job, "id"));
    json_auto_t *also = json_array();
    add_constrained(also, json_object_get(job, "matroid"));
    size_t i;
    const json_t *cost;
    json_array_foreach (json_object_get(job, "costs"), i, cost)
        add_constrained(also, cost);
    json_array_append_new(also, json_string(option_text(invocation, "by")));
    json_auto_t *notes = json_pack("[ssss]", "plan_status", "plan_phase", "plan_estimated_load", "plan_load");
    json_array_extend(also, notes);
    print_item_table(invocation, items, also);
    return true;
}
