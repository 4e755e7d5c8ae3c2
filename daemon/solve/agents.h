/* A dataset as the solver reads it: flat arrays that the caller owns, and that many jobs may share.
 *
 * Rows are grouped by agent. An agent's function is the mean of its rows' functions. For baskets and ratings
 * the caller has already merged an agent's rows into one: the union, in which a repeated rating keeps its
 * largest value. Where a job divides people into parts, there is one such row for each part.
 */
#ifndef SOLVE_AGENTS_H
#define SOLVE_AGENTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NO_ITEM UINT32_MAX

/* The most people in a dataset, over all its counts. So many 24-bit gains still add up within 62 bits. */
#define MOST_PEOPLE UINT64_C(200000000000)

/* The most that a private job reads of one agent, so that nobody can make it slow: rows of points, edges or
 * tables, and entries of a basket or of ratings. Beyond them it reads a uniform draw. A figure reads each row
 * only once, and has a higher limit on both. */
enum {
    MOST_ROWS_READ = 64,
    MOST_ENTRIES_READ = 1024,
    MOST_READ_FOR_A_FIGURE = 16384,
};

/* An agent's length is how much is stored of it: its rows of points or edges, its entries of baskets or
 * ratings, or the values of its tables in sixteens. Class c has the lengths from 2^c up to 2^(c + 1), and the
 * last class also all that are longer. */
enum {
    TABLE_VALUES_IN_A_LENGTH = 16,
    LENGTH_CLASSES = 14,
};

struct census {
    double agents;
    double length; /* of them all together */
};

struct agents {
    uint32_t count;
    /* Agent i has the rows from first_row[i] up to first_row[i + 1]. NULL when agent i is row i. */
    const uint32_t *first_row;

    /* Agent i stands for counts[i] people with the same rows, each protected separately; 0 is nobody. They
     * add up to at most MOST_PEOPLE. NULL when every agent is one person. */
    const uint32_t *counts;
    /* Agent i's function is multiplied by weights[i], from 0 to 1. NULL when every weight is 1. */
    const double *weights;
    /* These are only some of the dataset's agents, so their number is never public. */
    bool is_filtered;
    /* Each row's part, if the job divides people by a group; else NULL. */
    const uint8_t *parts;
    /* Each row's share of its agent, where rows were merged by part. NULL if the shares are equal. */
    const double *shares;

    /* Synthetic agents: how many people a count of 1 stands for, and the scale of the noise in people. For
     * each part, the counts of those who are beyond every site and so have no row. All 0 for real ones. */
    double people_in_a_count, noise;
    const double *rowless;

    /* Points: as many finite numbers a row as the items have dimensions; latitude, then longitude, for
     * places. */
    const double *coordinates;

    /* The other kinds: row j has the entries from first_entry[j] up to first_entry[j + 1]. An entry is the
     * number of an id in the dataset's own dictionary. No row holds one twice, so an edge to itself has one
     * entry. */
    const uint32_t *first_entry;
    const uint32_t *entry_names;

    /* Ratings: one value for each entry, from 0 to the objective's max_value.
     * Tables: row j's 2^entries values start at values[first_value[j]]; bit i of the index is its entry i. */
    const double *values;
    const size_t *first_value;

    /* For each number in the dictionary, its item in this job's ground set, or NO_ITEM. */
    const uint32_t *item_of_name;
};

#endif
