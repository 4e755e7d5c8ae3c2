/* Decimal numbers as people write them. Every value is the double nearest to what was written. */
#ifndef TEXT_NUMBER_H
#define TEXT_NUMBER_H

#include "base/buffer.h"

#include <stdint.h>

/* As bits, MARK_EITHER is the other two together. */
enum decimal_mark {
    MARK_UNKNOWN, /* 1,234 is ambiguous, and 1.234 is a fraction */
    MARK_POINT,
    MARK_COMMA,
    MARK_EITHER /* for values too small to have thousands, such as degrees */
};

enum number_status {
    NUMBER_OK,
    NUMBER_EMPTY,
    NUMBER_AMBIGUOUS,
    NUMBER_INVALID /* NaN and infinities too */
};

/* Takes an exponent, a typographic minus, and thousands set apart by the other mark, a space or a '. */
enum number_status number_parse(struct span text, enum decimal_mark mark, double *value);

/* Only digits, and at most 18 of them. */
MUST_CHECK bool digits_parse(struct span text, uint64_t *value);

/* Whether it is a number under some convention. */
bool is_number(struct span text);

/* The only mark with which the text is a number, or MARK_UNKNOWN. */
enum decimal_mark number_grouping(struct span text);

/* The same, if the text holds that mark: in a column of anything, 1.234.567 may be a version or a list. */
enum decimal_mark number_mark(struct span text);

/* Whether it is like 1,250 or 1.250, which are a thousand times more with one mark than with the other. */
bool number_has_two_meanings(struct span text);

enum {
    NUMBER_TEXT_SIZE = 32,
    NUMBER_PLAIN_SIZE = 401
};

/* Rewrites a number digit for digit, with a decimal point and no thousands. False if it is no number. */
MUST_CHECK bool number_plain(struct span text, enum decimal_mark mark, char plain[NUMBER_PLAIN_SIZE]);

/* Text that reads back as the same finite value, in as few digits as 15, 16 or 17 allow. */
struct span number_format(double value, char text[NUMBER_TEXT_SIZE]);

#endif
