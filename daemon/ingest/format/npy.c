/* NumPy's .npy: a matrix of numbers, each of whose rows is a vector. An item's id is its row's number, from
 * 0. The file is spooled, since it may be in the order of its columns. */
#include "base/memory.h"
#include "ingest/format/format.h"
#include "ingest/spool.h"
#include "proto/limits.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <sys/param.h>

enum {
    ROWS_AT_ONCE = 1024
};

struct matrix {
    uint64_t start, rows, width;
    char order, type; /* as in "<f4" */
    size_t size;
    bool by_column;
};

/* The header is a Python dictionary. This is what follows a key and its colon, up to a sign. */
static struct span value_of(const char *header, const char *key, char end)
{
    const char *found = strstr(header, key);
    struct span rest = span_of(found ? found : "");
    span_cut(&rest, ':');
    return text_trim(span_cut(&rest, end));
}

static bool read_header(struct spool *spool, struct matrix *matrix, struct fault *fault)
{
    char top[1024] = {0};
    if (!spool_read(spool, 0, top, MIN(spool->length, sizeof top - 1), fault))
        return false;
    size_t opening = top[6] == 1 ? 10 : 12;
    matrix->start = opening + integer_at(top + 8, 2, false);
    top[MIN(MAX(matrix->start, opening), sizeof top - 1)] = '\0';
    const char *header = top + opening;
    struct span type = span_inside(value_of(header, "'descr'", ','), "''");
    struct span shape = value_of(header, "'shape'", ')');
    span_cut(&shape, '(');
    if (type.length != 3 || !strchr("<>|", *type.bytes) ||
        !list_has("f2,f4,f8,i1,i2,i4,i8,u1,u2,u4,u8,b1", span_after(type, 1)))
        return fail(
            fault, ERROR_BAD_FILE,
            "The .npy does not hold plain numbers. Save it as numpy.save(FILE, array.astype(\"float32\")).");
    if (!digits_parse(text_trim(span_cut(&shape, ',')), &matrix->rows) ||
        !digits_parse(text_trim(shape), &matrix->width) || !matrix->width ||
        matrix->width > LIMIT_COORDINATES)
        return fail(
            fault, ERROR_BAD_FILE,
            "The .npy must be a matrix, with a row of 1 to %d numbers for each vector. Reshape it, as "
            "array.reshape(len(array), -1) does.",
            LIMIT_COORDINATES);
    matrix->order = type.bytes[0];
    matrix->type = type.bytes[1];
    matrix->size = (size_t)(type.bytes[2] - '0');
    matrix->by_column = span_starts_with(value_of(header, "'fortran_order'", ','), "True");
    return (matrix->rows <= spool->length &&
            spool->length == matrix->start + matrix->rows * matrix->width * matrix->size) ||
           fail(fault, ERROR_BAD_FILE,
                "The .npy is cut short, or holds more than its one array of %" PRIu64 " rows. Save it again.",
                matrix->rows);
}

static double number_at(const struct matrix *matrix, const char *bytes)
{
    uint64_t bits = integer_at(bytes, matrix->size, matrix->order == '>');
    uint64_t sign = bits & UINT64_C(1) << (8 * matrix->size - 1);
    if (matrix->type != 'f')
        return matrix->type == 'i' && sign ? -(double)(2 * sign - bits) : (double)bits;
    /* IEEE 754's three widths differ only in how many bits the fraction and the exponent have. */
    int places = matrix->size == 2 ? 10 : matrix->size == 4 ? 23 : 52;
    int highest = matrix->size == 2 ? 31 : matrix->size == 4 ? 255 : 2047;
    int exponent = (int)((bits - sign) >> places);
    uint64_t one = UINT64_C(1) << places;
    double size = ldexp((double)(bits % one + (exponent ? one : 0)), MAX(exponent, 1) - highest / 2 - places);
    return exponent == highest ? NAN : sign ? -size : size;
}

static bool take_rows(struct reading *reading, struct spool *spool, const struct matrix *matrix, json_t *row,
                      struct fault *fault)
{
    const json_t *vector = json_object_get(row, "coordinates");
    AUTO_FREE char *block = array_new(ROWS_AT_ONCE * matrix->width, matrix->size);
    bool done = block || fail_memory(fault);
    for (uint64_t first = 0; done && first < matrix->rows; first += ROWS_AT_ONCE) {
        size_t count = MIN(ROWS_AT_ONCE, matrix->rows - first), run = count * matrix->size;
        for (size_t at = 0; done && at < matrix->width; at++) {
            uint64_t before =
                matrix->by_column ? at * matrix->rows + first : first * matrix->width + at * count;
            done = spool_read(spool, matrix->start + before * matrix->size, block + at * run, run, fault);
        }
        for (size_t at = 0; done && at < count; at++) {
            bool is_finite = true;
            for (size_t axis = 0; axis < matrix->width; axis++) {
                size_t place = matrix->by_column ? axis * count + at : at * matrix->width + axis;
                is_finite &= json_real_set(json_array_get(vector, axis),
                                           number_at(matrix, block + place * matrix->size)) == 0;
            }
            json_integer_set(json_object_get(row, "id"), (json_int_t)first + (json_int_t)at);
            done = is_finite
                       ? pass_json(reading, row, first + at + 1, fault)
                       : fail_row(fault, NULL, "The vector at index %" PRIu64 " holds NaN or an infinity.",
                                  first + at) ||
                             reading_reject(reading, first + at + 1, fault);
        }
    }
    return done;
}

bool read_npy(struct reading *reading, struct source *source, struct fault *fault)
{
    const struct dataset_shape *dataset = reading->options.dataset;
    AUTO(spool_release) struct spool spool = {0};
    struct matrix matrix;
    settle(reading, "format", "npy");
    settle(reading, "encoding", "utf-8");
    if (!spool_fill(&spool, source, fault) || !read_header(&spool, &matrix, fault))
        return false;
    if (dataset && dataset->coordinate_count != matrix.width)
        return fail(
            fault, ERROR_BAD_FILE,
            "The .npy holds vectors of %d numbers, and this dataset does not. Declare one of points, with "
            "`\"dimensions\": %d`.",
            (int)matrix.width, (int)matrix.width);
    json_auto_t *row =
        dataset ? json_pack("{s[]}", "coordinates") : json_pack("{si s[]}", "id", 0, "coordinates");
    for (size_t axis = 0; axis < matrix.width; axis++)
        if (json_array_append_new(json_object_get(row, "coordinates"), json_real(0)) != 0)
            return fail_memory(fault);
    return take_rows(reading, &spool, &matrix, row, fault);
}
