#include "client/views.h"

enum {
    MOST_COLUMNS_OF_A_ROLE = 30
};

static const char *describe_format(const json_t *read)
{
    const char *separator = member_text(read, "separator");
    struct text text = {0};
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
    return keep(text.bytes);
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

static const char *columns_of_role(const json_t *answer, const char *role)
{
    json_auto_t *names = json_array();
    EACH (column, json_object_get(answer, "columns"))
        if (same(member_text(column, "role"), role))
            json_array_append(names, json_object_get(column, "name"));
    return describe_first(names, MOST_COLUMNS_OF_A_ROLE);
}

static void add_understood(json_t *facts, const json_t *understood)
{
    EACH (row, json_object_get(understood, "first"))
        add_fact(facts, row_at == 0 ? "  First" : " ", scalar_text(row));
    const char *commonest = NULL;
    EACH (item, json_object_get(understood, "commonest"))
        commonest =
            joined(commonest, ", ",
                   string_of("%s (%s)", member_text(item, "id"), describe_count(item, "rows", "row")));
    add_fact(facts, "  Commonest", commonest);
    const json_t *extent = json_object_get(understood, "extent");
    if (extent)
        add_fact(facts, "  Extent",
                 string_of("latitude %g to %g, longitude %g to %g", member_number(extent, "south"),
                           member_number(extent, "north"), member_number(extent, "west"),
                           member_number(extent, "east")));
    add_fact(facts, "  People", describe_number(understood, "people"));
}

void print_reading(const struct invocation *invocation, const json_t *answer)
{
    json_t *facts = json_array();
    add_fact(facts, "  Read as", describe_format(json_object_get(answer, "read")));
    add_fact(facts, "  Columns", describe(json_object_get(answer, "read"), "columns"));
    add_fact(facts, "  Items in", columns_of_role(answer, "items"));
    add_fact(facts, "  Attributes", columns_of_role(answer, "attribute"));
    add_fact(facts, "  Ignored", columns_of_role(answer, "ignored"));
    if (member_number(answer, "more_columns") > 0)
        add_fact(facts, "  Not listed", describe_count(answer, "more_columns", "more column"));
    add_fact(facts, "  Agents", member_text(answer, "unit"));
    add_understood(facts, json_object_get(answer, "understood"));
    json_t *groups = json_object_get(answer, "groups"), *unused;
    const char *group;
    json_object_foreach (groups, group, unused)
        add_fact(facts, string_of("  Rows by %s", group), describe(groups, group));
    if (member_number(answer, "skipped") > 0)
        add_fact(facts, "  Skipped", describe_count(answer, "skipped", "bad row"));
    if (member_is_set(answer, "match"))
        add_fact(facts, "  Misses", describe_match(json_object_get(answer, "match")));
    print_cells(facts);
    print_warnings(invocation, answer);
}
