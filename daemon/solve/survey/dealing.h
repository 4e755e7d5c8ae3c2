/* Turns the popularity of items into synthetic rows, as cards are dealt into hands. Each item ends with
 * exactly its share of the people, and which items meet in a row is left to chance. */
#ifndef SOLVE_SURVEY_DEALING_H
#define SOLVE_SURVEY_DEALING_H

#include "solve/privacy/random.h"
#include "solve/survey/synthetic.h"

/* A part, from 0 to 1, of a group of people who have this item with this rating, from 0 to 1. */
struct holding {
    uint32_t item;
    double rating;
    double part;
};

struct card;
struct leftover;

struct dealer {
    uint32_t items;
    struct random random; /* with a fixed seed: it needs no secrecy */
    struct card *cards;
    size_t card_count, card_capacity;
    uint32_t *counts; /* for each row */
    size_t rows, row_capacity;
    struct leftover *leftovers; /* for each item, the people too few to make up a row */
};

/* Release it also after a failure. */
MUST_CHECK bool dealer_init(struct dealer *dealer, uint32_t items);
void dealer_release(struct dealer *dealer);

/* Adds `hands` rows of about equal length for a group that is `share` of all the people. The holdings of one
 * item are next to each other, and their parts add up to at most 1. */
MUST_CHECK bool dealer_deal(struct dealer *dealer, const struct holding *holdings, size_t count,
                            uint32_t hands, double share);

/* Each item's leftover people become a row with that item alone. `max_value` is the largest rating, or 0
 * for baskets. */
MUST_CHECK bool dealer_collect(struct dealer *dealer, double max_value, struct synthetic *synthetic);

#endif
