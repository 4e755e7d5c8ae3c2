#include "text/id.h"

#include "base/memory.h"
#include "text/number.h"
#include "text/spans.h"

#include <ctype.h>
#include <string.h>
#include <sys/param.h>
#include <utf8proc.h>

enum {
    NO_BREAK_SPACE = 0xa0,
    FIRST_COMBINING_LEAD = 0xcc, /* text with no byte from here up is below U+0300, and so is already NFC */
    MOST_MARKS_IN_A_ROW = 30     /* Unicode's bound for stream-safe text */
};

static bool is_ascii(struct span text)
{
    uint64_t bits = 0;
    for (; text.length > sizeof bits; text = span_after(text, sizeof bits))
        bits |= span_word((struct span){text.bytes, sizeof bits});
    return !((bits | span_word(text)) & UINT64_C(0x8080808080808080));
}

static bool is_plain(struct span text)
{
    for (size_t at = 0; at < text.length; at++)
        if ((unsigned char)text.bytes[at] >= FIRST_COMBINING_LEAD || text.bytes[at] == '\xa0')
            return false;
    return true;
}

/* Sorting a run of combining marks takes quadratic time, and no language has a long one. */
static bool is_stream_safe(struct span text)
{
    for (size_t marks = 0; text.length && marks <= MOST_MARKS_IN_A_ROW;) {
        utf8proc_int32_t point = 0;
        utf8proc_ssize_t length =
            utf8proc_iterate((const uint8_t *)text.bytes, (utf8proc_ssize_t)text.length, &point);
        if (length < 1)
            return false;
        utf8proc_category_t category = utf8proc_category(point);
        marks = category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME ? marks + 1 : 0;
        text = span_after(text, (size_t)length);
    }
    return text.length == 0;
}

static utf8proc_int32_t with_plain_space(utf8proc_int32_t point, void *unused)
{
    (void)unused;
    return point == NO_BREAK_SPACE ? ' ' : point;
}

static bool keep(struct span text, struct buffer *scratch, struct span *id)
{
    scratch->length = 0;
    if (!buffer_append(scratch, text.bytes, text.length))
        return false;
    *id = (struct span){scratch->bytes, scratch->length};
    return true;
}

/* Inlined, it would make every id pay for its frame. */
__attribute__((noinline)) static bool compose(struct buffer *scratch, struct span *id)
{
    if (is_plain(*id) || !is_stream_safe(*id))
        return true;
    AUTO_FREE uint8_t *composed = NULL;
    utf8proc_ssize_t length =
        utf8proc_map_custom((const uint8_t *)id->bytes, (utf8proc_ssize_t)id->length, &composed,
                            UTF8PROC_STABLE | UTF8PROC_COMPOSE, with_plain_space, NULL);
    return length >= 0 && keep((struct span){(const char *)composed, (size_t)length}, scratch, id);
}

bool id_normalise(struct span text, struct buffer *scratch, struct span *id)
{
    *id = text = text_trim(text);
    return is_ascii(text) || compose(scratch, id);
}

enum {
    HAS_LOWER = 1,
    HAS_UPPER = 2,
    HAS_DIGIT = 4,
    HAS_TELLING_DIGIT = 8 | HAS_DIGIT, /* from 1 to 8, which fillers such as 0000 and 9999 lack */
    IS_PADDED = 16,
    IS_LOOSE = 32, /* folding may change more than its case and the zeros in front */
    HAS_MARK = ID_SHAPE_STEP
};

/* Also sets a bit in `letters` for each byte from 64 to 127, which puts the two cases in its two halves. */
static inline unsigned shape_of(struct span id, uint64_t *letters)
{
    static const uint8_t TRAITS[256] = {['0'] = HAS_DIGIT,
                                        ['9'] = HAS_DIGIT,
                                        ['a' ... 'z'] = HAS_LOWER,
                                        ['A' ... 'Z'] = HAS_UPPER,
                                        ['1' ... '8'] = HAS_TELLING_DIGIT,
                                        [0 ... ' '] = IS_LOOSE,
                                        [128 ... 255] = IS_LOOSE,
                                        ['\''] = IS_LOOSE,
                                        ['+'] = IS_LOOSE,
                                        ['='] = IS_LOOSE,
                                        ['.'] = HAS_MARK,
                                        [','] = HAS_MARK};
    unsigned traits = 0;
    uint64_t seen = *letters;
    for (size_t at = 0; at < id.length; at++) {
        unsigned char byte = (unsigned char)id.bytes[at];
        traits |= TRAITS[byte];
        seen |= (uint64_t)(byte / 64 == 1) << byte % 64;
    }
    *letters = seen;
    bool has_letters = traits & (HAS_LOWER | HAS_UPPER);
    if ((traits & HAS_MARK) && (!has_letters || id.bytes[id.length - 1] == '.'))
        traits |= IS_LOOSE;
    if (!has_letters && id.length > 1 && *id.bytes == '0')
        traits |= IS_PADDED;
    return (unsigned)MIN(id.length, ID_SHAPES / ID_SHAPE_STEP - 1) * ID_SHAPE_STEP + traits % ID_SHAPE_STEP;
}

unsigned id_shape(struct span id)
{
    return shape_of(id, &(uint64_t){0});
}

unsigned id_mix_add(struct id_mix *mix, struct span id)
{
    unsigned shape = shape_of(id, &mix->letters);
    mix->traits |= shape;
    mix->lengths_differ |= mix->length && mix->length != id.length;
    mix->length = id.length;
    mix->allows_twins = (mix->traits & IS_LOOSE) || (mix->letters & mix->letters >> 32) ||
                        ((mix->traits & IS_PADDED) && mix->lengths_differ);
    return shape;
}

/* U+0300 to U+036F, of two bytes each. The marks of other blocks are vowels or make other letters, and nobody
 * leaves them out. */
static bool starts_with_accent(struct span text)
{
    return text.length > 1 &&
           (*text.bytes == '\xcc' || (*text.bytes == '\xcd' && (unsigned char)text.bytes[1] < 0xb0));
}

/* Leaves it in `scratch`, with a NUL after it. */
static bool fold_letters(struct span id, struct buffer *scratch)
{
    AUTO_FREE uint8_t *mapped = NULL;
    if (!is_ascii(id) && is_stream_safe(id)) {
        utf8proc_ssize_t length =
            utf8proc_map((const uint8_t *)id.bytes, (utf8proc_ssize_t)id.length, &mapped,
                         UTF8PROC_STABLE | UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD |
                             UTF8PROC_LUMP | UTF8PROC_IGNORE);
        if (length < 0)
            return false;
        id = (struct span){(const char *)mapped, (size_t)length};
    }
    /* ="007" keeps a spreadsheet from dropping the zeros. */
    if (span_starts_with(id, "=\""))
        id = span_inside(span_after(id, 1), "\"\"");
    if (!keep(id, scratch, &id))
        return false;
    size_t length = 0;
    for (size_t at = 0; at < id.length; at++)
        if (starts_with_accent(span_after(id, at)))
            at++;
        else if ((unsigned char)id.bytes[at] > ' ' && id.bytes[at] != '\'')
            scratch->bytes[length++] = (char)tolower((unsigned char)id.bytes[at]);
    while (length > 1 && scratch->bytes[length - 1] == '.')
        length--;
    scratch->bytes[scratch->length = length] = '\0';
    return true;
}

/* Three digits after a mark count as thousands. An exponent needs its plus, since 12e4 may be hexadecimal. */
static bool fold_number(struct buffer *scratch)
{
    struct span text = {scratch->bytes, scratch->length};
    char plain[NUMBER_PLAIN_SIZE];
    double value = 0;
    if (strstr(text.bytes, "e+") && number_parse(text, MARK_EITHER, &value) == NUMBER_OK)
        return keep(number_format(value, plain), scratch, &text);
    if (span_has(text, 'e') ||
        !number_plain(text, number_has_two_meanings(text) && span_has(text, '.') ? MARK_COMMA : MARK_EITHER,
                      plain))
        return true;
    text = span_of(plain + (*plain == '+'));
    while (span_has(text, '.') && strchr("0.", text.bytes[text.length - 1]))
        text.length--;
    return keep(text, scratch, &text);
}

bool id_fold(struct span id, struct buffer *scratch, struct span *folded)
{
    unsigned shape = id_shape(id);
    *folded = id;
    if (shape & (IS_LOOSE | HAS_UPPER)) {
        if (!fold_letters(id, scratch) || ((shape & IS_LOOSE) && !fold_number(scratch)))
            return false;
        *folded = (struct span){scratch->bytes, scratch->length};
    }
    size_t numeric = 0;
    while (numeric < folded->length && (is_digit(folded->bytes[numeric]) || folded->bytes[numeric] == '.'))
        numeric++;
    for (bool is_numeric = numeric == folded->length;
         is_numeric && folded->length > 1 && *folded->bytes == '0' && folded->bytes[1] != '.';)
        *folded = span_after(*folded, 1);
    return true;
}

bool id_from_json(const json_t *value, struct buffer *scratch, struct span *id)
{
    char text[NUMBER_TEXT_SIZE];
    if (json_is_string(value))
        return id_normalise((struct span){json_string_value(value), json_string_length(value)}, scratch, id);
    if (json_is_real(value))
        return keep(number_format(json_real_value(value), text), scratch, id);
    if (json_is_integer(value)) {
        int length = snprintf(text, sizeof text, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
        return keep((struct span){text, (size_t)length}, scratch, id);
    }
    *id = span_of(json_is_true(value) ? "true" : json_is_false(value) ? "false" : "");
    return true;
}
