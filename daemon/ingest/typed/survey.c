/* Finds the questions of a survey's export that have a column for each option. Such columns stand side by
 * side, and their names start alike: "Dishes - Soup" and "Dishes - Salad", "Dishes [Soup]", or "Q1_1" and
 * "Q1_2". */

#include "ingest/typed/baskets.h"

#include <string.h>

static const char STEM_ENDS[] = "-[_/:.|";

/* What two names share, as far as the last sign that may end a question. Anything ends one before a number.
 */
static size_t shared_stem(struct span one, struct span other)
{
    size_t length = 0;
    while (length + 1 < one.length && length + 1 < other.length && one.bytes[length] == other.bytes[length])
        length++;
    /* Options may start alike too, so the tools' own signs come before any later one. */
    const char *own = memmem(one.bytes, length, " [", 2);
    if (own)
        return (size_t)(own - one.bytes) + 2;
    for (size_t stem = length; stem >= 3; stem--)
        if (memcmp(one.bytes + stem - 3, " - ", 3) == 0)
            return stem;
    for (; length; length--)
        if (strchr(STEM_ENDS, one.bytes[length - 1]) ||
            (!is_digit(one.bytes[length - 1]) && is_number(span_after(one, length)) &&
             is_number(span_after(other, length))))
            break;
    return length;
}

static struct question question_next(const struct columns *columns, size_t column)
{
    const struct cell *names = columns->header->names;
    size_t count = names ? columns->header->count : 0;
    struct question question = {0};
    for (; column + 1 < count && !question.stem; column++)
        if (!columns->uses[column] && !columns->uses[column + 1])
            question = (struct question){.first = column,
                                         .stem = shared_stem(names[column].text, names[column + 1].text)};
    if (!question.stem)
        return (struct question){0};
    question.words = (struct span){names[question.first].text.bytes, question.stem};
    question.numbered = true;
    for (question.end = question.first; question.end < count && !columns->uses[question.end];
         question.end++) {
        struct span name = names[question.end].text;
        if (name.length <= question.stem || memcmp(name.bytes, question.words.bytes, question.stem) != 0)
            break;
        question.numbered &=
            is_digit(name.bytes[question.stem]) && !span_has(span_after(name, question.stem), ' ');
    }
    while (question.words.length > 1 && strchr("-[_/:| ", question.words.bytes[question.words.length - 1]))
        question.words.length--;
    return question;
}

struct question question_called(const struct columns *columns, struct span words)
{
    struct question found = {0};
    size_t count = 0;
    for (struct question each = question_next(columns, 0); each.end;
         each = question_next(columns, each.end)) {
        if (names_alike(each.words, words))
            return each;
        if (each.words.length > words.length &&
            span_equal((struct span){each.words.bytes, words.length}, words)) {
            found = each;
            count++;
        }
    }
    return count == 1 ? found : (struct question){0};
}

/* How many of its columns tick their option, or else their whole name. */
static size_t count_ticking(const struct agent_reader *reader, struct question question, size_t stem)
{
    size_t count = 0;
    for (size_t column = question.first; column < question.end; column++)
        count += holds_values(reader, column, name_option(column_title(&reader->columns, column), stem),
                              &(size_t){0});
    return count;
}

static bool has_options(const struct agent_reader *reader, struct question question)
{
    return question.numbered ||
           count_ticking(reader, question, question.stem) * 2 > question.end - question.first;
}

struct question only_question(const struct agent_reader *reader, size_t count)
{
    const struct columns *columns = &reader->columns;
    for (struct question each = question_next(columns, 0); each.end;
         each = question_next(columns, each.end)) {
        bool is_worded = span_has(each.words, '?') || each.words.bytes[each.stem - 1] == '[';
        size_t size = each.end - each.first;
        size_t counted = each.first && span_is_one_of(column_title(columns, each.first - 1), "item(s)");
        if (size + counted >= count && has_options(reader, each) &&
            (is_worded || count_ticking(reader, each, 0) < size))
            return each;
    }
    return (struct question){0};
}

void offer_questions(const struct agent_reader *reader)
{
    const struct columns *columns = &reader->columns;
    for (struct question each = question_next(columns, 0); each.end;
         each = question_next(columns, each.end)) {
        struct clause words = clause("%.*s", (int)each.words.length, each.words.bytes);
        if (has_options(reader, each) && question_called(columns, span_of(words.text)).end == each.end)
            OFFER(columns->reading,
                  clause("the options of \"%s\" are the items", excerpt(each.words).text).text, "item",
                  words.text);
        if (each.end > LISTED_COLUMNS)
            break;
    }
}

/* What people wrote in for "Other" is no option. Where it has a column of ticks too, that comes first. */
static bool is_write_in(const struct agent_reader *reader, struct question question, size_t column)
{
    struct span name = column_title(&reader->columns, column);
    struct span option = name_option(name, question.stem);
    return name_has_word(option, "other|text") &&
           ((column > question.first && span_equal(name, column_title(&reader->columns, column - 1))) ||
            !holds_values(reader, column, option, &(size_t){0}) ||
            (!column_profile(&reader->columns, column).filled && name_has_word(option, "specify|text")));
}

bool plan_question(struct agent_reader *reader, struct question question, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    size_t ticks = 0;
    size_t filled = 0;
    for (size_t column = question.first; column < question.end; column++) {
        if (is_write_in(reader, question, column)) {
            columns_use(columns, column, USE_IGNORED);
            continue;
        }
        struct profile profile = sample_profile(columns->header->sample, column);
        columns_use(columns, column, USE_ITEMS);
        ticks += profile.ticks;
        filled += profile.filled;
    }
    /* Under numbers, each cell names its item, unless all are ticks. */
    bool names_items = question.numbered && !reader->tick && ticks * 2 <= filled;
    settle(columns->reading, "layout", names_items ? "list" : "wide");
    reader->read = names_items ? read_item_cells : read_ticks;
    return names_items || entries_read_heads(reader, question.numbered ? 0 : question.stem, fault);
}
