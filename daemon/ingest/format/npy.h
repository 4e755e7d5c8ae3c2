/* NumPy's .npy: a matrix of numbers, each of whose rows is a vector. An item's id is its row's number, from
 * 0. The file is kept until its end, since it may be in the order of its columns. */
#ifndef INGEST_FORMAT_NPY_H
#define INGEST_FORMAT_NPY_H

#include "ingest/format/json_rows.h"
#include "ingest/spool.h"
#include "ingest/text/stage.h"

#define NPY_MAGIC "\x93NUMPY"

/* Zeroed, but for `rows`. */
struct npy {
    struct json_rows rows;
    struct spool spool;
};

struct stage npy_stage(struct npy *npy);
void npy_release(struct npy *npy);

#endif
