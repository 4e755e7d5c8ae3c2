/* Reads a Pabulib file: its VOTES as baskets, or its PROJECTS as a ground set.
 *
 * A ballot is passed on as the voter's id and the vote, and nothing else about the voter. A ground set is
 * public, so it gets no META, no column that was counted from the ballots, and not the order of the projects
 * either, which is often that of their votes.
 */
#ifndef INGEST_FORMAT_PABULIB_H
#define INGEST_FORMAT_PABULIB_H

#include "ingest/format/split.h"

enum pabulib_section {
    SECTION_META,
    SECTION_PROJECTS,
    SECTION_VOTES
};

/* Zeroed, but for `reading` and `consumer`. */
struct pabulib {
    struct reading *reading;
    struct consumer consumer;
    struct lines lines;
    struct splitter splitter;
    enum pabulib_section section;
    struct records meta;
    size_t projects;      /* the lines of PROJECTS, with its header */
    bool makes_points;    /* ballots are read as ratings, and state none */
    struct buffer points; /* of the ballot in hand, if so */

    /* Of the section that is read: the columns kept, the id first, and then its header and held projects. */
    size_t least_cells, most_cells;
    size_t *kept;
    struct cell *cells;
    struct header header;
    struct records held;
};

struct stage pabulib_stage(struct pabulib *pabulib);
void pabulib_release(struct pabulib *pabulib);

#endif
