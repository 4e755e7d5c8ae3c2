#include "ingest/table/parting.h"

#include <string.h>

enum {
    COMMA = 1 << 0,
    SEMICOLON = 1 << 1,
    TAB = 1 << 2,
    PIPE = 1 << 3,
    SPACE = 1 << 4,
    QUOTE = 1 << 5,
    NUMERIC = 1 << 6,
    WORDY = 1 << 7,
    PUNCTUATION = COMMA | SEMICOLON | TAB | PIPE
};

static const char SIGNS[] = ",;\t| "; /* in the order of their bits */

static const unsigned char CLASSES[256] = {
    [','] = COMMA,   [';'] = SEMICOLON, ['\t'] = TAB,    ['|'] = PIPE,    [' '] = SPACE,   ['"'] = QUOTE,
    ['0'] = NUMERIC, ['1'] = NUMERIC,   ['2'] = NUMERIC, ['3'] = NUMERIC, ['4'] = NUMERIC, ['5'] = NUMERIC,
    ['6'] = NUMERIC, ['7'] = NUMERIC,   ['8'] = NUMERIC, ['9'] = NUMERIC, ['-'] = NUMERIC, ['.'] = NUMERIC,
};

/* The signs that the text shows, or WORDY if it has only spaces, and words between them. */
static unsigned signs_in(struct span text, bool in_quotes)
{
    unsigned found = 0;
    unsigned last = COMMA; /* a quote opens only at the start of an item, or right after another */
    for (size_t at = 0; at < text.length; at++) {
        unsigned class = CLASSES[(unsigned char)text.bytes[at]];
        if (class == QUOTE && (in_quotes || (last & (PUNCTUATION | QUOTE))))
            in_quotes = !in_quotes;
        else if (class == QUOTE || (!class && text.bytes[at] != '='))
            class = WORDY;
        found |= in_quotes ? 0 : class;
        last = class & ~(unsigned)SPACE ? class : last;
    }
    if (found & PUNCTUATION)
        return found & PUNCTUATION;
    return !(found & SPACE) ? 0 : found & WORDY ? WORDY : SPACE;
}

bool has_parting_sign(struct span text)
{
    return signs_in(text, false) & ~(unsigned)WORDY;
}

static bool refuse(const struct parting *parting, struct read_report *report, unsigned signs,
                   const char *list, struct fault *fault)
{
    for (const char *sign = SIGNS; *sign; sign++)
        if (signs & 1U << (sign - SIGNS))
            OFFER(report, "that parts the items", parting->parameter, separator_name(*sign));
    return fail_file(fault, NULL, "With \"%s\", the file does not show what parts one item from the next.",
                     list);
}

bool parting_note(struct parting *parting, struct read_report *report, const struct line *list,
                  bool in_quotes, struct fault *fault)
{
    unsigned own = CLASSES[(unsigned char)parting->sign];
    unsigned all = 0;
    for (size_t at = 0; at < list->text.length; at++)
        all |= CLASSES[(unsigned char)list->text.bytes[at]];
    if ((all & PUNCTUATION) == own && own && !(all & QUOTE))
        return true;
    /* A tab at either end may be all that parts an item from an empty cell. */
    struct span text =
        span_has(list->text, '\t') && parting->sign != ' ' ? list->text : text_trim(list->text);
    unsigned signs = signs_in(text, in_quotes);
    if (signs == WORDY && !parting->wordy_line) {
        parting->wordy_line = list->number;
        parting->wordy = excerpt(text);
    }
    signs &= ~(unsigned)WORDY;
    signs |= own;
    if (signs == SPACE && parting->wordy_line)
        signs |= COMMA;
    if (signs & (signs - 1))
        return refuse(parting, report, signs, excerpt(text).text, fault);
    if (signs)
        parting->sign = SIGNS[__builtin_ctz(signs)];
    return true;
}

bool parting_finish(const struct parting *parting, struct read_report *report, struct fault *fault)
{
    if (parting->sign || !parting->wordy_line)
        return true;
    OFFER(report, "spaces part the items", parting->parameter, "space");
    OFFER(report, "they belong to the names", parting->parameter, "comma");
    fault_set(fault, ERROR_BAD_FILE, NULL, "\"%s\" may be one item or several.", parting->wordy.text);
    return fault_at_line(fault, parting->wordy_line);
}
