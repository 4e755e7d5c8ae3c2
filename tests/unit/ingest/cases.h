/* Table-driven checks of a reader. Each file is read whole and byte by byte, and both must agree. Each choice
 * that is offered must lead on. Readings and refusals answer that each row is a person, if that is asked. */
#ifndef TESTS_UNIT_INGEST_CASES_H
#define TESTS_UNIT_INGEST_CASES_H

#include "tests/unit/ingest/transcript.h"
#include "tests/unit/unit.h"

struct reading_case {
    const char *query;
    const char *file;
    const char *rows;    /* the transcript */
    const char *mention; /* a part of the report's JSON, or NULL */
};

struct refusal_case {
    const char *query;
    const char *file;
    uint64_t line;
    const char *column;
    const char *mention; /* a part of the detail */
};

/* A file that is refused, with `choice` among the choices. With that, it gives `rows`. */
struct question_case {
    const char *query;
    const char *file;
    const char *choice; /* as a query */
    const char *rows;
};

void check_questions(struct read_options options, const struct question_case *cases, size_t count);
void check_reading(struct read_options options, const char *query, struct span file, const char *rows,
                   const char *mention);
void check_refusal(struct read_options options, const struct refusal_case *refusal, struct span file);
void check_readings(struct read_options options, const struct reading_case *cases, size_t count);
void check_refusals(struct read_options options, const struct refusal_case *cases, size_t count);

#define CHECK_READINGS(options, ...)                                                                         \
    check_readings(options, (const struct reading_case[]){__VA_ARGS__},                                      \
                   sizeof((const struct reading_case[]){__VA_ARGS__}) / sizeof(struct reading_case))
#define CHECK_REFUSALS(options, ...)                                                                         \
    check_refusals(options, (const struct refusal_case[]){__VA_ARGS__},                                      \
                   sizeof((const struct refusal_case[]){__VA_ARGS__}) / sizeof(struct refusal_case))

#define CHECK_ASKED(options, ...)                                                                            \
    check_questions(options, (const struct question_case[]){__VA_ARGS__},                                    \
                    sizeof((const struct question_case[]){__VA_ARGS__}) / sizeof(struct question_case))

/* Options for a dataset with these members in its shape, and for a ground set. */
#define DATASET(...) ((struct read_options){.dataset = &(struct dataset_shape){__VA_ARGS__}})
#define GROUND_SET ((struct read_options){0})

/* A ground set that the test expects to be readable. */
struct ground_set *set_from(const char *file);

#endif
