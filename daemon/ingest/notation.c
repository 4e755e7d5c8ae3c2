#include "ingest/notation.h"

static enum decimal_mark shown_by(struct span text)
{
    unsigned points = 0;
    unsigned commas = 0;
    for (size_t at = 0; at < text.length; at++) {
        points += text.bytes[at] == '.';
        commas += text.bytes[at] == ',';
    }
    if (points + commas > 1)
        return number_grouping(text);
    return points ? MARK_POINT : commas ? MARK_COMMA : MARK_UNKNOWN;
}

enum number_status notation_read(struct notation *notation, struct span text, double *value)
{
    if (notation->given)
        return number_parse(text, notation->given, value);
    enum decimal_mark mark = MARK_EITHER;
    if (number_has_two_meanings(text)) {
        mark = notation->sampled | notation->seen;
        /* A point is a decimal point by default, so one row with a comma may stop that but not reverse it. */
        if (text.bytes[text.length - 4] == '.' && !notation->doubts_point)
            mark = mark == MARK_COMMA ? MARK_UNKNOWN : MARK_POINT;
        if (mark == MARK_UNKNOWN || mark == MARK_EITHER)
            return NUMBER_AMBIGUOUS;
        notation->relied |= mark;
    }
    enum number_status status = number_parse(text, mark, value);
    if (status == NUMBER_OK && mark == MARK_EITHER)
        notation->seen |= shown_by(text);
    return notation->relied && (notation->relied | notation->seen) == MARK_EITHER ? NUMBER_AMBIGUOUS : status;
}
