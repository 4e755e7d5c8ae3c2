/* How a file is read is one plain value, its plan: a JSON object of upload parameters, all text, such as
 * {"format": "csv", "separator": "semicolon", "header": "true", "agent": "rider", "lat": "Y", "lon": "X"}.
 *
 * What the request does not give is proposed from the file's top. A proposal needs evidence, and where two
 * fit the file is refused with both as choices. Later rows never change a plan: one that disagrees is
 * refused. A plan names columns, and holds nothing of any row, so it is stored with its upload.
 */
#ifndef INGEST_PLAN_H
#define INGEST_PLAN_H

#include "base/buffer.h"
#include "base/fault.h"
#include "base/shape.h"

#define FOR_KIND(kind) (1U << (kind))

/* The files that a parameter or a format is for. */
enum {
    FOR_PLACES = FOR_KIND(KIND_POINTS),
    FOR_BASKETS = FOR_KIND(KIND_BASKETS),
    FOR_RATINGS = FOR_KIND(KIND_RATINGS),
    FOR_EDGES = FOR_KIND(KIND_EDGES),
    FOR_VECTORS = FOR_KIND(KIND_COUNT),
    FOR_GROUND_SETS = FOR_VECTORS << 1,
    FOR_AGENTS = FOR_GROUND_SETS - 1,
    FOR_ALL = FOR_AGENTS | FOR_GROUND_SETS
};

/* One of those. Here and below, `dataset` is NULL for a ground set. */
unsigned file_use(const struct dataset_shape *dataset);

/* Puts a query parameter in the plan, in its one spelling. The caller holds it against the contract. */
MUST_CHECK bool plan_take(json_t *plan, const struct dataset_shape *dataset, const char *name,
                          const char *value, struct fault *fault);

/* NULL, empty, false and 0 if the plan is NULL or does not say. */
const char *plan_text(const json_t *plan, const char *name);
struct span plan_span(const json_t *plan, const char *name);
bool plan_says(const json_t *plan, const char *name, const char *value);
double plan_number(const json_t *plan, const char *name);

/* A space stands for any run of spaces and tabs, and a colon for two. */
#define SEPARATOR_SIGNS "\t;|,: "

/* The sign that a parameter names, or 0; and back. */
char separator_sign(const char *name);
const char *separator_name(char sign);

#endif
