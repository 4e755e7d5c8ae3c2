#include "ingest/typed/baskets.h"

#include <ctype.h>

static bool is_quote(char byte)
{
    return byte == '\'' || byte == '"';
}

static struct span inside_brackets(struct span text)
{
    struct span inside = span_inside(text, "()");
    if (inside.length < text.length)
        return inside.length && is_quote(*inside.bytes) ? inside : text;
    return span_inside(text, span_starts_with(text, "{") ? "{}" : "[]");
}

char list_sign_of(struct span text)
{
    struct span inside = inside_brackets(text);
    bool bracketed = inside.length < text.length;
    if (bracketed && (!inside.length || is_quote(*inside.bytes)))
        return ',';
    for (const char *sign = "\t;|,"; *sign; sign++)
        if (span_has(inside, *sign))
            return *sign;
    return starts_with_spaced_numbers(inside) ? ' ' : '\0';
}

/* Lists have no width that a wrong sign would break, so each item is held to the plan instead. */
static bool check_whole(const struct agent_reader *reader, struct span item, size_t column,
                        struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    const char *sign = reader->other_signs;
    size_t plain = 0;
    while (sign && plain < item.length && isalnum((unsigned char)item.bytes[plain]))
        plain++;
    if (!sign || plain == item.length)
        return true;
    while (*sign && (*sign == reader->list_sign || !span_has(item, *sign)))
        sign++;
    if (!*sign && (reader->list_sign == ' ' || !span_has(item, ' ') || !starts_with_spaced_numbers(item)))
        return true;
    const char *other = separator_name((char)(*sign ? *sign : ' '));
    if (reader->read != read_one_item) {
        const char *name = reader->read == read_listed_items ? "list_separator" : "separator";
        OFFER(columns->reading, clause("each %s parts two items", other).text, name, other);
        OFFER(columns->reading, "it is one item", name, separator_name(reader->list_sign));
    } else {
        OFFER(columns->reading, "a cell lists several", "layout", "list", "item",
              column_key(columns, column).text);
        OFFER(columns->reading, "a cell is always one", "layout", "long", "item",
              column_key(columns, column).text);
    }
    return fail_file(fault, columns->header->ragged ? NULL : column_name(columns, column).text,
                     "\"%s\" may be one item or several.", excerpt(item).text);
}

static bool add_item(struct agent_reader *reader, const struct cell *cell, size_t column, struct fault *fault)
{
    return check_whole(reader, cell->text, column, fault) && entries_add(reader, column, cell, false, fault);
}

bool read_item_cells(struct agent_reader *reader, const struct record *record, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    reader->may_be_table &= record->count == columns->header->count;
    for (size_t column = 0; column < record->count; column++)
        if ((column >= columns->header->count || columns->uses[column] == USE_ITEMS) &&
            !add_item(reader, &record->cells[column], column, fault))
            return false;
    return true;
}

enum tick item_tick(const struct agent_reader *reader, const struct cell *cell, struct span item)
{
    if (reader->tick)
        return span_equal(cell->text, span_of(reader->tick)) ? TICK_YES : TICK_NO;
    /* An option may be called No. A cell of 0 is never the name of an item 0. */
    if (item.length && cell->text.length > is_digit(*item.bytes) && names_alike(cell->text, item) &&
        !is_number(item))
        return TICK_YES;
    return cell_tick(cell);
}

/* A quantity above 0 is a yes too. */
static enum tick choice_tick(const struct agent_reader *reader, const struct cell *cell)
{
    double quantity = 0;
    if (!reader->tick && cell_number(cell, MARK_EITHER, &quantity) == NUMBER_OK)
        return quantity > 0 ? TICK_YES : TICK_NO;
    return item_tick(reader, cell, span_of(""));
}

bool read_one_item(struct agent_reader *reader, const struct record *record, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    for (size_t at = 0; reader->value == NO_COLUMN && at < columns->header->count; at++)
        if ((columns->traits[at] & TRAIT_APPROVAL) && choice_tick(reader, &record->cells[at]) == TICK_NO) {
            OFFER(columns->reading, "a row that says no there is not a choice", "chosen",
                  column_key(columns, at).text);
            columns_offer_to_ignore(columns, at);
            return fail_column(fault, columns, at,
                               "This row seems to say no, yet it would count as choosing its item.");
        }
    enum tick chosen =
        reader->value == NO_COLUMN ? TICK_YES : choice_tick(reader, &record->cells[reader->value]);
    if (chosen == TICK_INVALID)
        return fail_cell(fault, columns, reader->value,
                         "\"%s\" is not a yes, a no or a number. ?tick= names the word that means yes.",
                         excerpt(record->cells[reader->value].text).text);
    return chosen == TICK_NO || add_item(reader, &record->cells[reader->item], reader->item, fault);
}

static bool add_listed(struct agent_reader *reader, struct span text, struct fault *fault)
{
    struct span list = inside_brackets(text);
    bool bracketed = list.length < text.length;
    while ((list = text_trim(list)).length) {
        /* Within brackets an item may be quoted, and then a comma or only a space follows it. */
        bool quoted = bracketed && is_quote(*list.bytes) && span_has(span_after(list, 1), *list.bytes);
        list = span_after(list, quoted);
        struct cell cell = {text_trim(span_cut(&list, (char)(quoted ? list.bytes[-1] : reader->list_sign))),
                            NULL};
        if (quoted ? !entries_add(reader, reader->item, &cell, false, fault)
                   : !add_item(reader, &cell, reader->item, fault))
            return false;
        list = text_trim(list);
        list = span_after(list, quoted && span_starts_with(list, ","));
    }
    return true;
}

bool read_listed_items(struct agent_reader *reader, const struct record *record, struct fault *fault)
{
    const struct cell *cell = &record->cells[reader->item];
    if (cell->json && !json_is_array(cell->json) &&
        !(json_is_string(cell->json) && given_as(reader->columns.reading, "layout", "list")))
        return fail_cell(fault, &reader->columns, reader->item,
                         "A list of ids is needed, such as [\"a\", \"b\"].");
    return json_is_array(cell->json) ? entries_add_array(reader, cell->json, fault)
                                     : add_listed(reader, cell->text, fault);
}

bool read_ticks(struct agent_reader *reader, const struct record *record, struct fault *fault)
{
    struct entries *entries = &reader->entries;
    for (uint32_t column = 0, head = 0; head < entries->heads.count; column++) {
        if (reader->columns.uses[column] != USE_ITEMS)
            continue;
        struct span item = names_get(&entries->heads, head++);
        enum tick tick = item_tick(reader, &record->cells[column], item);
        if (tick == TICK_INVALID)
            return fail_cell(
                fault, &reader->columns, column,
                "In a table with a column for each item, a cell is 1 or 0, true or false, yes or "
                "no, and not \"%s\". ?tick= names another word for yes.",
                excerpt(record->cells[column].text).text);
        if (tick == TICK_YES && !entries_append(entries, (struct entry){item, 0, NO_COLUMN}, fault))
            return false;
    }
    return true;
}
