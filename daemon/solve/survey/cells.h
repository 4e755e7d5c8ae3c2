/* A tree of cells around the sites, which grows by halving a leaf. It knows the ground set and no agent:
 * which cells can matter, and a guess at how a cell's people divide between its halves. Among long vectors
 * the sites are anchors, and a cell is only the run of them that it holds. */
#ifndef SOLVE_SURVEY_CELLS_H
#define SOLVE_SURVEY_CELLS_H

#include "solve/agents.h"
#include "solve/request.h"
#include "solve/survey/anchors.h"
#include "solve/survey/estimate.h"
#include "solve/survey/guides.h"
#include "solve/survey/region.h"

struct survey_subject {
    uint32_t items;
    uint32_t dimensions;
    const double *coordinates;
    bool geographic;
    double reach;       /* nobody further from every item matters, in metres if geographic; 0 if unknown */
    enum metric metric; /* of the reach, among long vectors */
    const struct network *network; /* on which people travel, or NULL */
};

struct cell {
    uint32_t children; /* the first of two, which come later in the array; 0 for a leaf */
    uint32_t depth;
    uint64_t code;
    double centre[FRAME_AXES]; /* as a position in the frame */
    uint32_t first_site, site_count;
    uint32_t witness; /* a site within reach of the cell, or NO_ITEM if nobody in it can matter */
    double guess;     /* its share of its parent's people, by the sites and streets alone */

    /* The rest is the survey's. */
    bool is_counted, was_counted; /* by the next count; by the last one */
    struct estimate counted;      /* by the counts of this very cell */
    struct estimate pooled;       /* by those of its parts too */
    double people;                /* by all the counts */
    uint32_t first_row, rows;     /* its synthetic agents */
};

struct site;

struct cells {
    struct anchors anchors; /* zeroed unless the points are long vectors */
    struct region region;
    struct frame frame;
    bool has_reach;
    double margin[FRAME_AXES]; /* the reach, as a share of the frame's side */
    struct site *sites;        /* in the order of their codes */
    uint32_t site_count;
    struct guides guides; /* zeroed without streets */

    struct cell *list; /* the first is the whole frame */
    uint32_t count;
    size_t capacity;
};

/* For long vectors, or a subject whose region has a frame. Release them also after a failure. */
MUST_CHECK bool cells_init(struct cells *cells, const struct survey_subject *subject);
void cells_release(struct cells *cells);

static inline bool cells_are_anchors(const struct cells *cells)
{
    return cells->anchors.order != NULL;
}

static inline bool cell_matters(const struct cell *cell)
{
    return cell->witness != NO_ITEM;
}

static inline bool cell_can_be_halved(const struct cell *cell)
{
    return cell_matters(cell) && cell->depth < FRAME_DEPTH;
}

/* The cell's longest side, in metres if the region is geographic. */
double cells_width(const struct cells *cells, const struct cell *cell);

/* Might some of the cell be out of every site's reach, and much of it? */
bool cells_overreaches(const struct cells *cells, const struct cell *cell);

/* Gives a leaf its children, which may move the list. Does nothing to any other cell. */
MUST_CHECK bool cells_halve(struct cells *cells, uint32_t index);

/* The coordinates of a position in the frame. */
void cells_point(const struct cells *cells, const double *position, double *coordinates);

#endif
