/* A schema of openapi.json, in the form into which scripts/compile-contract.py turns it. */
#ifndef PROTO_SCHEMA_H
#define PROTO_SCHEMA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum schema_type {
    SCHEMA_OBJECT = 1,
    SCHEMA_ARRAY = 2,
    SCHEMA_STRING = 4,
    SCHEMA_INTEGER = 8,
    SCHEMA_NUMBER = 16,
    SCHEMA_BOOLEAN = 32,
};

enum schema_format {
    FORMAT_ANY,
    FORMAT_NAME, /* of a dataset, ground set, period or token */
    FORMAT_LINE  /* no control characters */
};

struct member {
    const char *name;
    const struct schema *schema;
    bool required;
    bool nullable; /* null meets the requirement */
};

struct schema {
    unsigned types;           /* a set of enum schema_type */
    const char *expected;     /* "a whole number from 1 to 1000" */
    const char *description;  /* or NULL */
    const char *example;      /* as JSON, or NULL */
    const char *default_text; /* as JSON but with no quotes around a string, or NULL */

    double minimum, maximum; /* both allowed */
    /* An exact decimal is counted in units of 1 / `one`, and has its bounds in those. Otherwise `one` is 0.
     */
    int64_t one, fewest_units, most_units;
    size_t shortest, longest; /* in bytes, elements or members */
    enum schema_format format;

    const char *const *choices; /* the strings allowed, up to a NULL; or NULL for any */
    size_t choice_count;
    const struct member *members;  /* all that an object may have, up to a zeroed one; or NULL for any */
    const struct schema *elements; /* of a list, or of an object without `members`; or NULL for any */
    /* Up to a NULL. With `members`, there is one for each choice of the member "type". Without, one for each
     * type of value. */
    const struct schema *const *variants;
};

struct operation {
    const char *route;          /* "GET /v1/jobs/{id}" */
    const struct schema *query; /* an object with a member for each parameter */
    const struct schema *body;  /* NULL unless it is JSON */
};

extern const struct operation OPERATIONS[]; /* up to a zeroed one */

/* NULL if the contract has none. */
const struct operation *operation_of(const char *route);

/* NULL unless the object has such a member. `object` may be NULL. */
const struct schema *schema_member(const struct schema *object, const char *name);

/* The schema at a JSON pointer, in the first variant that has one there; or NULL. */
const struct schema *schema_at(const struct schema *schema, const char *pointer);

/* The position of `text` among the choices, or their count. */
size_t schema_choice(const struct schema *schema, const char *text);

/* Is it 1 to 64 letters, digits, dots, dashes or underscores, starting with a letter or digit? */
bool spells_name(const char *bytes, size_t length);

#endif
