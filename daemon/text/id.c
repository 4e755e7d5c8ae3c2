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

static bool is_plain(struct span text)
{
    uint32_t bits = text.length < sizeof bits ? 0x80 : 0;
    /* The last word may overlap the one before. Short ids all take the same steps, which is quicker. */
    for (size_t at = 0; at < MAX(text.length, 16) && text.length >= sizeof bits; at += sizeof bits) {
        uint32_t word = 0;
        memcpy(&word, text.bytes + MIN(at, text.length - sizeof word), sizeof word);
        bits |= word;
    }
    for (size_t at = 0; (bits & 0x80808080) && at < text.length; at++)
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

bool id_normalise(struct span text, struct buffer *scratch, struct span *id)
{
    *id = text_trim(text);
    if (is_plain(*id) || !is_stream_safe(*id))
        return true;
    AUTO_FREE uint8_t *composed = NULL;
    utf8proc_ssize_t length =
        utf8proc_map_custom((const uint8_t *)id->bytes, (utf8proc_ssize_t)id->length, &composed,
                            UTF8PROC_STABLE | UTF8PROC_COMPOSE, with_plain_space, NULL);
    return length >= 0 && keep((struct span){(const char *)composed, (size_t)length}, scratch, id);
}

static struct span without_zeros(struct span id)
{
    uint64_t digits = 0;
    struct span fraction = id;
    struct span whole = span_cut(&fraction, '.');
    if (!is_digit(*id.bytes) || !digits_parse(whole, &digits) ||
        (fraction.length && !digits_parse(fraction, &digits)))
        return id;
    while (fraction.length && fraction.bytes[fraction.length - 1] == '0')
        fraction.length--;
    id.length = whole.length + (fraction.length ? fraction.length + 1 : 0);
    while (id.length > 1 && *id.bytes == '0' && id.bytes[1] != '.')
        id = span_after(id, 1);
    return id;
}

/* 1,001 or 1 234 567, as a spreadsheet may show a number. */
static bool has_thousands(struct span id)
{
    if (id.length < 5 || id.length % 4 == 0 || !is_digit(*id.bytes) || *id.bytes == '0' ||
        !strchr(",. '", id.bytes[id.length - 4]))
        return false;
    for (size_t at = 0; at < id.length; at++)
        if ((id.length - at) % 4 ? !is_digit(id.bytes[at]) : id.bytes[at] != id.bytes[id.length - 4])
            return false;
    return true;
}

/* U+0300 to U+036F, of two bytes each. The marks of other blocks are vowels or make other letters, and nobody
 * leaves them out. */
static bool starts_with_accent(struct span text)
{
    return text.length > 1 &&
           (*text.bytes == '\xcc' || (*text.bytes == '\xcd' && (unsigned char)text.bytes[1] < 0xb0));
}

bool id_fold(struct span id, struct buffer *scratch, struct span *folded)
{
    bool is_grouped = has_thousands(id);
    while (id.length > 1 && id.bytes[id.length - 1] == '.')
        id.length--;
    bool is_ascii = true;
    bool changes = is_grouped;
    for (size_t at = 0; at < id.length; at++) {
        is_ascii &= !(id.bytes[at] & 0x80);
        changes |= id.bytes[at] == ' ' || (id.bytes[at] >= 'A' && id.bytes[at] <= 'Z');
    }
    if (is_ascii && !changes) {
        *folded = id.length ? without_zeros(id) : id;
        return true;
    }
    AUTO_FREE uint8_t *mapped = NULL;
    if (!is_ascii && is_stream_safe(id)) {
        utf8proc_ssize_t length =
            utf8proc_map((const uint8_t *)id.bytes, (utf8proc_ssize_t)id.length, &mapped,
                         UTF8PROC_STABLE | UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD);
        if (length < 0)
            return false;
        id = (struct span){(const char *)mapped, (size_t)length};
    }
    if (!keep(id, scratch, folded))
        return false;
    folded->length = 0;
    for (size_t at = 0; at < id.length; at++)
        if (starts_with_accent(span_after(id, at)))
            at++;
        else if (is_grouped ? is_digit(id.bytes[at]) : id.bytes[at] != ' ' || !at || id.bytes[at - 1] != ' ')
            scratch->bytes[folded->length++] = (char)tolower((unsigned char)id.bytes[at]);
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
