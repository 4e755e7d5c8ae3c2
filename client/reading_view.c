#include "client/reading_view.h"

#include "client/describe.h"
#include "client/json.h"
#include "client/message.h"
#include "client/table.h"

enum {
    MOST_COLUMNS_OF_A_ROLE = 30
};

static const char *describe_format(const json_t *read)
{
    const char *separator = member_text(read, "separator");
    AUTO_TEXT struct text text = {0};
    text_add(&text, "%s", member_text(read, "format"));
    static const char *const DETAILS[][2] = {{"encoding", ""},
                                             {"compression", ""},
                                             {"entry", "the file "},
                                             {"sheet", "the sheet "},
                                             {"rows", "rows at "}};
    for (size_t i = 0; i < COUNT_OF(DETAILS); i++) {
        const char *detail = member_text(read, DETAILS[i][0]);
        if (*detail && !same(detail, "none"))
            text_add(&text, ", %s%s", DETAILS[i][1], detail);
    }
    if (same(separator, "\t") || same(separator, " "))
        text_add(&text, ", separated by %s", *separator == ' ' ? "spaces" : "tabs");
    else if (*separator)
        text_add(&text, ", separated by \"%s\"", separator);
    if (json_is_boolean(json_object_get(read, "header")))
        text_add(&text, ", with %s header", member_is_set(read, "header") ? "a" : "no");
    if (member_is_set(read, "layout"))
        text_add(&text, ", in %s layout", member_text(read, "layout"));
    if (member_is_set(read, "list_separator"))
        text_add(&text, ", with lists parted by \"%s\"", member_text(read, "list_separator"));
    return text_keep(&text);
}

static const char *describe_match(const json_t *match)
{
    bool far = member_is_set(match, "far_rows");
    const char *rows = describe_count(match, far ? "far_rows" : "unmatched_rows", "row");
    if (far)
        return string_of("%s further than %g%s%s from every item of %s", rows,
                         member_number(match, "far_distance"), member_is_set(match, "far_unit") ? " " : "",
                         member_text(match, "far_unit"), member_text(match, "ground_set"));
    return string_of("%s without any item of %s", rows, member_text(match, "ground_set"));
}

static void add_columns_of_role(struct table *table, const char *title, const json_t *answer,
                                const char *role)
{
    json_auto_t *names = json_array();
    size_t i;
    const json_t *column;
    json_array_foreach (json_object_get(answer, "columns"), i, column)
        if (same(member_text(column, "role"), role))
            json_array_append(names, json_object_get(column, "name"));
    table_add_fact(table, title, describe_first(names, MOST_COLUMNS_OF_A_ROLE));
}

static void add_columns(struct table *table, const json_t *answer)
{
    table_add_fact(table, "  Columns", describe_values(json_object_get(answer, "read"), "columns"));
    add_columns_of_role(table, "  Items in", answer, "items");
    add_columns_of_role(table, "  Attributes", answer, "attribute");
    add_columns_of_role(table, "  Ignored", answer, "ignored");
    if (member_number(answer, "more_columns") > 0)
        table_add_fact(table, "  Not listed", describe_count(answer, "more_columns", "more column"));
}

static void add_understood(struct table *table, const json_t *understood)
{
    size_t i;
    const json_t *each;
    json_array_foreach (json_object_get(understood, "first"), i, each)
        table_add_fact(table, i == 0 ? "  First" : " ", scalar_text(each));

    AUTO_TEXT struct text commonest = {0};
    json_array_foreach (json_object_get(understood, "commonest"), i, each)
        text_add(&commonest, "%s%s (%s)", i > 0 ? ", " : "", member_text(each, "id"),
                 describe_count(each, "rows", "row"));
    table_add_fact(table, "  Commonest", commonest.bytes);
    const json_t *extent = json_object_get(understood, "extent");
    if (extent)
        table_add_fact(table, "  Extent",
                       string_of("latitude %g to %g, longitude %g to %g", member_number(extent, "south"),
                                 member_number(extent, "north"), member_number(extent, "west"),
                                 member_number(extent, "east")));
    table_add_fact(table, "  People", describe_number(understood, "people"));
}

void print_reading(const struct invocation *invocation, const json_t *answer)
{
    struct table table = {.columns = 2};
    table_add_fact(&table, "  Read as", describe_format(json_object_get(answer, "read")));
    add_columns(&table, answer);
    table_add_fact(&table, "  Agents", member_text(answer, "unit"));
    add_understood(&table, json_object_get(answer, "understood"));
    if (member_number(answer, "skipped") > 0)
        table_add_fact(&table, "  Skipped", describe_count(answer, "skipped", "bad row"));
    if (member_is_set(answer, "match"))
        table_add_fact(&table, "  Misses", describe_match(json_object_get(answer, "match")));
    table_print(&table);
    print_warnings(invocation, answer);
}
