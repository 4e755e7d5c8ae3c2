#include "tests/unit/ingest/cases.h"

#include "base/memory.h"

#include <inttypes.h>
#include <string.h>

/* A choice's parameters, each after an &. */
static void add_choice(struct buffer *query, const json_t *choice)
{
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(choice, "parameters"), name, value)
        ck_assert(buffer_print(query, "&%s=%s", name, json_string_value(value)));
}

static void check_choices_lead_on(struct read_options options, const char *query, struct span file,
                                  const struct transcript *refused)
{
    size_t at = 0;
    const json_t *choice = NULL;
    json_array_foreach (json_object_get(refused->report, "choices"), at, choice) {
        AUTO(buffer_release) struct buffer longer = {0};
        ck_assert(buffer_print(&longer, "%s", query));
        add_choice(&longer, choice);
        AUTO(transcript_release)
        struct transcript next = transcribe(options, longer.bytes, file, file.length);
        ck_assert_msg(next.read || (json_object_get(next.report, "choices") &&
                                    strcmp(next.fault.detail, refused->fault.detail) != 0),
                      "%s is a dead end for:\n%.300s\n%s", longer.bytes, file.bytes, next.fault.detail);
    }
}

static struct transcript read_both_ways(struct read_options options, const char *query, struct span file)
{
    struct transcript whole = transcribe(options, query, file, file.length);
    AUTO(transcript_release) struct transcript bytewise = transcribe(options, query, file, 1);
    ck_assert_msg(transcripts_equal(&whole, &bytewise), "the split matters for:\n%.300s", file.bytes);
    check_choices_lead_on(options, query, file, &whole);
    return whole;
}

static bool offers(const json_t *report, const char *query)
{
    const json_t *choices = json_object_get(report, "choices");
    for (size_t at = 0; at < json_array_size(choices); at++) {
        AUTO(buffer_release) struct buffer text = {0};
        add_choice(&text, json_array_get(choices, at));
        if (text.length && strcmp(text.bytes + 1, query) == 0)
            return true;
    }
    return false;
}

static struct transcript read_with_rows_as_people(struct read_options options, const char *query,
                                                  struct span file)
{
    struct transcript got = read_both_ways(options, query, file);
    if (got.read || !strstr(got.fault.detail, "What is one person"))
        return got;
    transcript_release(&got);
    return read_both_ways(options, clause("%s&unit=row", query).text, file);
}

void check_reading(struct read_options options, const char *query, struct span file, const char *rows,
                   const char *mention)
{
    AUTO(transcript_release) struct transcript got = read_with_rows_as_people(options, query, file);
    ck_assert_msg(got.read, "%.300s\nwas refused: %s", file.bytes, got.fault.detail);
    AUTO_FREE char *report = json_dumps(got.report, JSON_COMPACT);
    ck_assert_msg(strcmp(got.rows.bytes, rows) == 0 && (!mention || strstr(report, mention)),
                  "%.300s\ngave:\n%.300s%s", file.bytes, got.rows.bytes, report);
}

void check_refusal(struct read_options options, const struct refusal_case *refusal, struct span file)
{
    AUTO(transcript_release) struct transcript got = read_with_rows_as_people(options, refusal->query, file);
    ck_assert_msg(!got.read, "%.300s\nwas read as:\n%.300s", file.bytes, got.rows.bytes);
    ck_assert_msg(got.fault.line == refusal->line && strcmp(got.fault.column, refusal->column) == 0 &&
                      strstr(got.fault.detail, refusal->mention) && error_kind(got.fault.code)->status < 500,
                  "%.300s\ngave line %" PRIu64 ", column \"%s\": %s", file.bytes, got.fault.line,
                  got.fault.column, got.fault.detail);
}

void check_readings(struct read_options options, const struct reading_case *cases, size_t count)
{
    for (size_t at = 0; at < count; at++)
        check_reading(options, cases[at].query, span_of(cases[at].file), cases[at].rows, cases[at].mention);
}

void check_refusals(struct read_options options, const struct refusal_case *cases, size_t count)
{
    for (size_t at = 0; at < count; at++)
        check_refusal(options, &cases[at], span_of(cases[at].file));
}

void check_questions(struct read_options options, const struct question_case *cases, size_t count)
{
    for (const struct question_case *each = cases; each < cases + count; each++) {
        AUTO(transcript_release)
        struct transcript got = read_both_ways(options, each->query, span_of(each->file));
        AUTO_FREE char *report = json_dumps(got.report, JSON_COMPACT);
        ck_assert_msg(!got.read && offers(got.report, each->choice), "%.300s\ngave:\n%.300s\n%.900s",
                      each->file, got.read ? got.rows.bytes : got.fault.detail, report);
        AUTO(buffer_release) struct buffer query = {0};
        ck_assert(buffer_print(&query, "%s&%s", each->query, each->choice));
        check_reading(options, query.bytes, span_of(each->file), each->rows, NULL);
    }
}

struct ground_set *set_from(const char *file)
{
    AUTO(transcript_release) struct transcript got = transcribe(GROUND_SET, "", span_of(file), SIZE_MAX / 2);
    ck_assert_msg(got.read, "%s", got.fault.detail);
    struct ground_set *set = got.set;
    got.set = NULL;
    return set;
}
