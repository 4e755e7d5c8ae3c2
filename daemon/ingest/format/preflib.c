/* PrefLib's .cat, .soc, .soi, .toc and .toi. A line such as "12: 3,{1,4}" is 12 voters who put 3 in the first
 * place or category, and 1 and 4 together in the second. As a ground set, a file gives its alternatives. */
#include "ingest/format/format.h"

#include <inttypes.h>

struct preflib {
    struct reading *reading;
    struct header header;
    bool is_complete;
    uint64_t alternatives, categories, promised_voters, voters;
};

bool check_stated_votes(struct reading *reading, double stated, uint64_t votes, struct fault *fault)
{
    return stated <= (double)votes || accepts(reading, "partial", "those are all that there are") ||
           fail(fault, ERROR_BAD_FILE,
                "The file states %.0f votes, but has only %.0f. It may have been cut off.", stated,
                (double)votes);
}

bool check_ranks_lost(struct reading *reading, const char *approved, struct fault *fault)
{
    return !holds_baskets(reading) ||
           accepts(reading, "ranks", clause("a ballot approves %s", approved).text) ||
           fail_file(
               fault, NULL,
               "These ballots have points or ranks, and as baskets they would lose them, which may change "
               "who wins. To keep them, upload the file to a dataset of ratings.");
}

static bool check_ballots_suit(struct preflib *file, struct fault *fault)
{
    const struct dataset_shape *shape = file->reading->options.dataset;
    uint64_t places = file->categories ? file->categories : file->alternatives;
    if (!places)
        return fail_file(fault, NULL, "The line \"# NUMBER ALTERNATIVES\" is missing above the ballots.");
    if (shape->kind == KIND_RATINGS ? (double)(places - 1) > shape->max_value : file->is_complete)
        return fail_file(fault, NULL, "%s Declare a dataset of ratings with a `max_value` of %" PRIu64 ".",
                         shape->kind == KIND_RATINGS
                             ? "A first place is worth more than the dataset's highest rating."
                             : "Each ballot ranks every alternative, so as baskets all would be the same.",
                         places - 1);
    return file->categories == 1 || file->categories == 2 ||
           check_ranks_lost(file->reading, file->categories ? "its first category" : "all that it ranks",
                            fault);
}

static bool pass_on(struct preflib *file, const struct cell *cells, uint64_t line, struct fault *fault)
{
    static const struct cell BALLOT[] = {{{"count", 5}, NULL}, {{"ballot", 6}, NULL}, {{"points", 6}, NULL}};
    static const struct cell ALTERNATIVE[] = {{{"id", 2}, NULL}, {{"name", 4}, NULL}};
    const struct dataset_shape *shape = file->reading->options.dataset;
    if (!file->header.count) {
        bool rated = shape && shape->kind == KIND_RATINGS;
        file->header = (struct header){
            .names = shape ? BALLOT : ALTERNATIVE, .count = 2U + rated, .line = line, .ballots = true};
        file->header.preset[shape ? COLUMN_COUNT : COLUMN_ID] = 1;
        file->header.preset[COLUMN_ITEM] = shape ? 2 : 0;
        file->header.preset[COLUMN_VALUE] = rated ? 3 : 0;
        if ((shape && !check_ballots_suit(file, fault)) || !pass_header(file->reading, &file->header, fault))
            return false;
    }
    return pass_record(file->reading, &(struct record){cells, file->header.count, line}, fault);
}

static bool take_metadata(struct preflib *file, const struct line *line, struct fault *fault)
{
    static const char NAME[] = "ALTERNATIVE NAME ";
    struct span value = span_after(line->text, 1);
    struct span key = text_trim(span_cut(&value, ':'));
    value = text_trim(value);
    if (span_starts_with(key, NAME) && !file->reading->options.dataset)
        return pass_on(file, (const struct cell[]){{span_after(key, sizeof NAME - 1), NULL}, {value, NULL}},
                       line->number, fault);
    if (file->header.count)
        return !span_is_one_of(key, "NUMBER ALTERNATIVES") ||
               fail_file(fault, NULL, "Another election starts here. Send one at a time.");
    if (span_is_one_of(key, "DATA TYPE")) {
        file->is_complete = span_is_one_of(value, "soc|toc");
        return span_is_one_of(value, "cat|soc|soi|toc|toi") ||
               fail_file(fault, NULL, "Of PrefLib's types, only cat, soc, soi, toc and toi hold ballots.");
    }
    uint64_t *number = span_is_one_of(key, "NUMBER ALTERNATIVES") ? &file->alternatives
                       : span_is_one_of(key, "NUMBER CATEGORIES") ? &file->categories
                       : span_is_one_of(key, "NUMBER VOTERS")     ? &file->promised_voters
                                                                  : NULL;
    return !number || digits_parse(value, number) || fail_file(fault, NULL, "A whole number is needed.");
}

static bool refuse_ballot(struct fault *fault)
{
    return fail_row(
        fault, NULL,
        "A ballot is like \"12: 3,{1,4}\", with no more alternatives or categories than the file states.");
}

/* The alternatives of the next place, with commas between them. False if a brace is astray. */
static bool next_group(struct span *ballot, struct span *group)
{
    *ballot = text_trim(*ballot);
    if (!span_starts_with(*ballot, "{")) {
        *group = span_cut(ballot, ',');
        return true;
    }
    bool closed = span_has(*ballot, '}');
    *group = text_trim(span_after(span_cut(ballot, '}'), 1));
    return closed && !text_trim(span_cut(ballot, ',')).length;
}

/* Of a list with a comma after each element. */
static struct cell cell_of_list(const struct buffer *list)
{
    return (struct cell){list->length ? (struct span){list->bytes, list->length - 1} : span_of(""), NULL};
}

/* An alternative's Borda score is the number of those that stand below it, or are not ranked at all. The last
 * category is worth 0, and each one before it a point more. */
static bool take_ballot(struct preflib *file, const struct line *line, struct fault *fault)
{
    AUTO(buffer_release) struct buffer items = {0};
    AUTO(buffer_release) struct buffer points = {0};
    struct span ballot = line->text;
    struct cell count = {text_trim(span_cut(&ballot, ':')), NULL};
    uint64_t voters = 0;
    if (!span_has(line->text, ':') || !digits_parse(count.text, &voters))
        return refuse_ballot(fault);
    file->voters += voters;
    ballot = text_trim(ballot);
    bool first_only = file->categories && holds_baskets(file->reading);
    uint64_t below = file->categories ? file->categories : file->alternatives;
    for (size_t place = 0; ballot.length; place++) {
        struct span group;
        uint64_t size = 0;
        if (!next_group(&ballot, &group))
            return refuse_ballot(fault);
        for (struct span rest = group; rest.length; span_cut(&rest, ','))
            size++;
        if (__builtin_sub_overflow(below, file->categories ? 1 : size, &below))
            return refuse_ballot(fault);
        while (group.length) {
            uint64_t item = 0;
            if (!digits_parse(text_trim(span_cut(&group, ',')), &item))
                return refuse_ballot(fault);
            if (!(first_only && place) && (!buffer_print(&items, "%" PRIu64 ",", item) ||
                                           !buffer_print(&points, "%" PRIu64 ",", below)))
                return fail_memory(fault);
        }
    }
    return pass_on(file, (const struct cell[]){count, cell_of_list(&items), cell_of_list(&points)},
                   line->number, fault);
}

bool read_preflib(struct reading *reading, struct source *source, struct fault *fault)
{
    struct preflib file = {.reading = reading};
    bool has_ballots = reading->options.dataset;
    for (struct line line; source_line(source, &line, fault);)
        if ((span_starts_with(line.text, "#")
                 ? !take_metadata(&file, &line, fault)
                 : has_ballots && text_trim(line.text).length && !take_ballot(&file, &line, fault)) &&
            !reading_reject(reading, line.number, fault))
            return false;
    return source_has_ended(source) &&
           (!has_ballots || check_stated_votes(reading, (double)file.promised_voters, file.voters, fault));
}
