/* Which decimal mark a file uses. A number with one meaning, such as 1,5 or 1,234.5, is read as it stands.
 * One with two, such as 1,250, needs evidence from the file, and no later number may then contradict it. */
#ifndef INGEST_NOTATION_H
#define INGEST_NOTATION_H

#include "text/number.h"

/* A zeroed one knows nothing. */
struct notation {
    enum decimal_mark given;   /* by ?decimal= */
    enum decimal_mark sampled; /* shown by any cell of the first rows */
    enum decimal_mark seen;    /* shown by the numbers read so far */
    enum decimal_mark relied;  /* with which a number of two meanings has been read */
    bool doubts_point;         /* semicolons part the cells, as they do where 1.250 has thousands */
};

/* NUMBER_AMBIGUOUS if this number, or an earlier one, turns out to have two meanings. */
enum number_status notation_read(struct notation *notation, struct span text, double *value);

#endif
