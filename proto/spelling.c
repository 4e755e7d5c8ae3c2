#include "proto/spelling.h"

#include <ctype.h>
#include <stdbool.h>

enum {
    COMPARED_BYTES = 24
};

static size_t smaller(size_t one, size_t other)
{
    return one < other ? one : other;
}

static bool alike(char one, char other)
{
    return tolower((unsigned char)one) == tolower((unsigned char)other);
}

size_t spelling_edits(const char *one, size_t one_length, const char *other, size_t other_length)
{
    size_t rows = smaller(one_length, COMPARED_BYTES), columns = smaller(other_length, COMPARED_BYTES);
    size_t edits[COMPARED_BYTES + 1][COMPARED_BYTES + 1];
    for (size_t i = 0; i <= COMPARED_BYTES; i++)
        edits[i][0] = edits[0][i] = i;
    for (size_t i = 1; i <= rows; i++) {
        for (size_t j = 1; j <= columns; j++) {
            size_t change = edits[i - 1][j - 1] + (alike(one[i - 1], other[j - 1]) ? 0 : 1);
            edits[i][j] = smaller(change, smaller(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && alike(one[i - 1], other[j - 2]) && alike(one[i - 2], other[j - 1]))
                edits[i][j] = smaller(edits[i][j], edits[i - 2][j - 2] + 1);
        }
    }
    return edits[rows][columns];
}
