/* Proposes what parts the cells of a table, from its first lines. */
#include "ingest/table/table.h"

#include "ingest/table/split.h"

#include <string.h>

struct tally {
    size_t lines;
    size_t having;   /* the sign, outside quotes */
    size_t agreeing; /* that have it equally often, and at least once */
    size_t spaced_numbers;
    bool last_has;
};

bool starts_with_spaced_numbers(struct span text)
{
    text = text_trim(text);
    struct span first = span_cut(&text, ' ');
    text = text_trim(text);
    return is_number(first) && is_digit(first.bytes[first.length - 1]) && is_number(span_cut(&text, ' '));
}

/* `in_quotes` carries over from line to line. A quote opens only where a cell could start. */
static size_t count_signs(struct span line, char sign, bool *in_quotes)
{
    size_t count = 0;
    char before = ',';
    for (size_t at = 0; at < line.length; before = line.bytes[at++]) {
        char byte = line.bytes[at];
        *in_quotes ^= byte == '"' && (*in_quotes || strchr(SEPARATOR_SIGNS "\"=", before));
        count += !*in_quotes && byte == sign && (sign == ':' ? before == ':' : sign != ' ' || before != ' ');
    }
    return count;
}

static struct tally tally_of(struct span lines, char sign)
{
    struct tally tally = {0};
    size_t counts[TOP_ROWS];
    for (bool in_quotes = false; lines.length && tally.having < TOP_ROWS;) {
        struct span line = span_cut(&lines, '\n');
        if (!in_quotes && (is_comment(line) || !text_trim(line).length))
            continue;
        size_t count = count_signs(sign == ' ' ? text_trim(line) : line, sign, &in_quotes);
        tally.lines++;
        tally.spaced_numbers += starts_with_spaced_numbers(line);
        tally.last_has = count > 0;
        if (count)
            counts[tally.having++] = count;
    }
    commonest(counts, tally.having, &tally.agreeing);
    return tally;
}

/* Names have spaces in them. So among names, spaces part columns only under a header of the usual words. */
static bool spaces_convince(const struct reading *reading, struct span lines, struct tally spaces)
{
    struct span first = span_cut(&lines, '\n');
    if (reading->options.dataset && !holds_baskets(reading))
        return (spaces.last_has || is_most(spaces.having, spaces.lines)) &&
               !span_has(lines.length ? lines : first, '(');
    while (first.length)
        if (span_is_one_of(span_cut(&first, ' '), "id|agent|lat|latitude"))
            return spaces.agreeing == spaces.lines;
    return spaces.spaced_numbers && spaces.spaced_numbers + 1 >= spaces.having;
}

/* The sign that parts most lines evenly. Of two that do, the one that is rarer within cells comes first. */
char propose_separator(const struct reading *reading, struct span lines)
{
    const struct dataset_shape *dataset = reading->options.dataset;
    char best = '\0';
    size_t most = 0;
    /* Under the one word "id", ids may hold any sign. */
    if (!dataset && span_starts_with(lines, "id\n"))
        return best;
    for (const char *sign = SEPARATOR_SIGNS; *sign != ' '; sign++) {
        struct tally tally = tally_of(lines, *sign);
        bool of_lists = holds_baskets(reading) && !given_as(reading, "layout", "long");
        size_t score = of_lists ? tally.having
                       : (tally.last_has && tally.agreeing > 1) || tally.having * 2 > tally.lines
                           ? tally.agreeing
                           : 0;
        if (score > most && (*sign != ':' || (dataset && !of_lists))) {
            most = score;
            best = *sign;
        }
    }
    struct tally spaces = tally_of(lines, ' ');
    /* Commas may be decimal ones between spaces, but not if they part more lines than those do. */
    bool is_spaced = best == ',' ? is_most(spaces.spaced_numbers, most) && spaces.having >= most
                                 : !best && spaces_convince(reading, lines, spaces);
    return (char)(is_spaced ? ' ' : best);
}
