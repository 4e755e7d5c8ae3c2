/* Reads a column's cell as a number, by the notation of its file. */
#include "ingest/typed/columns.h"

/* NUMBER_AMBIGUOUS if this number, or an earlier one, turns out to have two meanings. */
static enum number_status read_by_notation(const struct cell *cell, struct notation *notation, double *value)
{
    struct span text = cell->text;
    if (notation->given || !text.length)
        return cell_number(cell, notation->given, value);
    enum decimal_mark mark = MARK_EITHER;
    if (number_has_two_meanings(text)) {
        mark = notation->sampled | notation->seen;
        /* A point is a decimal point by default, so one row with a comma may stop that but not reverse it. */
        if (text.bytes[text.length - 4] == '.' && !notation->doubts_point)
            mark = mark == MARK_COMMA ? MARK_UNKNOWN : MARK_POINT;
        if (mark == MARK_UNKNOWN || mark == MARK_EITHER)
            return NUMBER_AMBIGUOUS;
        notation->relied |= mark;
    } else if (notation->seen && number_parse(text, notation->seen, value) == NUMBER_OK) {
        return NUMBER_OK;
    }
    enum number_status status = number_parse(text, mark, value);
    if (status == NUMBER_OK && mark == MARK_EITHER && !digits_parse(text, &(uint64_t){0}))
        notation->seen |= number_grouping(text);
    return notation->relied && (notation->relied | notation->seen) == MARK_EITHER ? NUMBER_AMBIGUOUS : status;
}

bool refuse_number(const struct columns *columns, size_t column, const struct cell *cell,
                   enum number_status status, const char *what, struct fault *fault)
{
    struct excerpt shown = excerpt(cell->text);
    if (status == NUMBER_EMPTY)
        return fail_cell(fault, columns, column, "There is nothing where %s should be.", what);
    if (status == NUMBER_AMBIGUOUS) {
        OFFER(columns->reading, "1,250 is a little over one", "decimal", "comma");
        OFFER(columns->reading, "1.250 is a little over one", "decimal", "point");
        return fail_column(
            fault, columns, column,
            "With \"%s\", the file does not show which sign marks decimals and which thousands.", shown.text);
    }
    if (!cell->text.length)
        return fail_cell(fault, columns, column, "A number is needed for %s.", what);
    if (is_number(cell->text))
        return fail_cell(
            fault, columns, column,
            "\"%s\" does not use the decimal mark that the file was read with, which ?decimal= sets.",
            shown.text);
    return fail_cell(fault, columns, column, "A finite number is needed for %s, not \"%s\".", what,
                     shown.text);
}

bool columns_number(const struct columns *columns, size_t column, const struct cell *cell, const char *what,
                    double *value, struct fault *fault)
{
    enum number_status status = read_by_notation(cell, &columns->reading->notation, value);
    return status == NUMBER_OK || refuse_number(columns, column, cell, status, what, fault);
}

bool columns_amount(const struct columns *columns, size_t column, const struct cell *cell, const char *what,
                    double *value, struct fault *fault)
{
    return columns_number(columns, column, cell, what, value, fault) &&
           (*value >= 0 ||
            fail_cell(fault, columns, column, "%.15g is negative, and %s starts at 0.", *value, what));
}
