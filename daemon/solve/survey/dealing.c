#include "solve/survey/dealing.h"

#include "base/memory.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

enum {
    MOST_TRIES = 32
};

struct card {
    uint32_t row;
    uint32_t item;
    double rating;
};

struct leftover {
    double share;
    double rated_share; /* the same, times the mean rating */
};

/* The hands of one group. Each has a slot for every card that it still lacks. */
struct table {
    uint32_t hands;
    uint32_t *slots;
    uint32_t slot_count;
    uint32_t *last_item; /* for each hand, one more than the item that it was last dealt */
    uint32_t cursor;
};

bool dealer_init(struct dealer *dealer, uint32_t items)
{
    *dealer = (struct dealer){items, .leftovers = NEW_ARRAY(struct leftover, items)};
    random_seed(&dealer->random, 0, 0);
    return dealer->leftovers != NULL;
}

void dealer_release(struct dealer *dealer)
{
    free(dealer->cards);
    free(dealer->counts);
    free(dealer->leftovers);
}

static uint32_t copies_of(const struct holding *holding, uint32_t hands)
{
    return (uint32_t)(holding->part * hands);
}

/* A hand that lacks the item: by a random slot if one is found soon, or else the next in turn. */
static uint32_t hand_for(struct table *table, uint32_t item, struct random *random)
{
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        uint32_t *slot = &table->slots[random_below(random, table->slot_count)], hand = *slot;
        if (table->last_item[hand] != item + 1) {
            *slot = table->slots[--table->slot_count];
            return hand;
        }
    }
    while (table->last_item[table->cursor] == item + 1)
        table->cursor = (table->cursor + 1) % table->hands;
    return table->cursor;
}

static bool add_rows(struct dealer *dealer, uint32_t rows, double share_each, size_t cards)
{
    if (!RESERVE(dealer->counts, dealer->row_capacity, dealer->rows + rows + 1) ||
        !RESERVE(dealer->cards, dealer->card_capacity, dealer->card_count + cards + 1))
        return false;
    for (uint32_t row = 0; row < rows; row++)
        dealer->counts[dealer->rows++] = synthetic_count(share_each);
    return true;
}

bool dealer_deal(struct dealer *dealer, const struct holding *holdings, size_t count, uint32_t hands,
                 double share)
{
    uint32_t cards = 0, first_row = (uint32_t)dealer->rows;
    for (size_t at = 0; at < count; at++)
        cards += copies_of(&holdings[at], hands);
    AUTO_FREE uint32_t *slots = NEW_ARRAY(uint32_t, cards), *last_item = NEW_ARRAY(uint32_t, hands);
    if (!slots || !last_item || !add_rows(dealer, hands, hands ? share / hands : 0, cards))
        return false;
    assert(hands > 0 || cards == 0);
    for (uint32_t slot = 0; slot < cards; slot++)
        slots[slot] = slot % hands;
    struct table table = {hands, slots, cards, last_item, 0};
    for (const struct holding *holding = holdings; holding < holdings + count; holding++) {
        uint32_t copies = copies_of(holding, hands);
        double left = (holding->part - (copies ? (double)copies / hands : 0)) * share;
        dealer->leftovers[holding->item].share += left;
        dealer->leftovers[holding->item].rated_share += left * holding->rating;
        for (; copies > 0; copies--) {
            uint32_t hand = hand_for(&table, holding->item, &dealer->random);
            last_item[hand] = holding->item + 1;
            dealer->cards[dealer->card_count++] =
                (struct card){first_row + hand, holding->item, holding->rating};
        }
    }
    return true;
}

static bool deal_leftovers(struct dealer *dealer)
{
    for (uint32_t item = 0; item < dealer->items; item++) {
        struct leftover left = dealer->leftovers[item];
        if (synthetic_count(left.share) == 0)
            continue;
        if (!add_rows(dealer, 1, left.share, 1))
            return false;
        dealer->cards[dealer->card_count++] =
            (struct card){(uint32_t)dealer->rows - 1, item, fmin(fmax(left.rated_share / left.share, 0), 1)};
    }
    return true;
}

bool dealer_collect(struct dealer *dealer, double max_value, struct synthetic *synthetic)
{
    if (!deal_leftovers(dealer) ||
        !synthetic_reserve_entries(synthetic, dealer->rows, dealer->card_count, dealer->items, max_value > 0))
        return false;
    /* A counting sort by row: each `first_entry` starts at its row's end, and moves back to its start. */
    uint32_t *first_entry = synthetic->first_entry;
    for (size_t at = 0; at < dealer->card_count; at++)
        first_entry[dealer->cards[at].row]++;
    for (size_t row = 0; row < dealer->rows; row++) {
        first_entry[row + 1] += first_entry[row];
        synthetic->counts[row] = dealer->counts[row];
    }
    for (size_t at = dealer->card_count; at-- > 0;) {
        uint32_t entry = --first_entry[dealer->cards[at].row];
        synthetic->entries[entry] = dealer->cards[at].item;
        if (synthetic->values)
            synthetic->values[entry] = dealer->cards[at].rating * max_value;
    }
    synthetic->rows = (uint32_t)dealer->rows;
    return true;
}
