/* Keeps the columns of a draft that have no other use as the items' attributes. */
#include "ingest/typed/draft.h"

#include <string.h>

/* A name that no other attribute has, and that an element's own keys leave free. NO_NAME without memory. */
static uint32_t add_attribute(struct draft *draft, uint32_t column)
{
    struct sheet *attributes = &draft->reading->set->attributes;
    char number[NUMBER_TEXT_SIZE];
    struct span own = draft_name(draft, column);
    if (!own.length)
        own = number_format(column + 1, number);
    struct span name = own;
    for (unsigned copy = column + 1;
         span_equal(name, span_of("id")) || span_equal(name, span_of("lat")) ||
         span_equal(name, span_of("lon")) || names_find(&attributes->names, name) != NO_NAME;
         copy++) {
        draft->written.length = 0;
        if (!buffer_print(&draft->written, "%.*s_%u", (int)own.length, own.bytes, copy))
            return NO_NAME;
        name = (struct span){draft->written.bytes, draft->written.length};
    }
    return sheet_column(attributes, name);
}

/* Whether the column holds only numbers, and some are written with a decimal comma or with thousands. */
static bool has_comma_numbers(const struct draft *draft, const struct sheet_column *column)
{
    const struct notation *notation = &draft->reading->notation;
    /* Between commas, "1,2" is as likely a list. */
    enum decimal_mark mark = notation->given                                         ? notation->given
                             : plan_says(draft->reading->plan, "separator", "comma") ? MARK_UNKNOWN
                                                                                     : notation->sampled;
    bool marked = false;
    for (size_t at = 0; at < column->count && mark == MARK_COMMA; at++) {
        double value = 0;
        struct span text = sheet_text(&draft->sheet, &column->cells[at]);
        if (number_parse(text, MARK_COMMA, &value) != NUMBER_OK)
            return false;
        marked |= strspn(text.bytes, "-0123456789") < text.length;
    }
    return marked;
}

static bool keep_column(struct draft *draft, uint32_t column)
{
    const struct sheet_column *from = &draft->sheet.columns[column];
    bool commas = has_comma_numbers(draft, from);
    settle(draft->reading, "decimal", commas ? "comma" : NULL);
    uint32_t attribute = NO_NAME;
    for (size_t at = 0; at < from->count; at++) {
        uint32_t item = draft->item_of_row[from->cells[at].row];
        struct span text = sheet_text(&draft->sheet, &from->cells[at]);
        if (item == NO_NAME)
            continue;
        if (attribute == NO_NAME)
            attribute = add_attribute(draft, column);
        char plain[NUMBER_PLAIN_SIZE];
        if (commas && number_plain(text, MARK_COMMA, plain))
            text = span_of(plain);
        if (attribute == NO_NAME || !sheet_put(&draft->reading->set->attributes, attribute, item, text))
            return false;
    }
    return true;
}

bool keep_attributes(struct draft *draft, struct fault *fault)
{
    for (uint32_t column = 0; column < draft->sheet.names.count; column++)
        if ((!draft->columns.uses[column] || draft->columns.uses[column] == USE_COORDINATE) &&
            !keep_column(draft, column))
            return fail_memory(fault);
    return true;
}
