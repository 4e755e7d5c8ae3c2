#include "solve/survey/synthetic.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Limits on divided points, and on all their coordinates. */
static const double MOST_DIVIDED_ROWS = 65536, MOST_DIVIDED_NUMBERS = 0x1p23;

bool synthetic_reserve_points(struct synthetic *synthetic, size_t rows, uint32_t dimensions)
{
    synthetic->counts = NEW_ARRAY(uint32_t, rows);
    synthetic->coordinates = array_new(rows, dimensions * sizeof(double));
    synthetic->widths = NEW_ARRAY(double, rows);
    return synthetic->counts && synthetic->coordinates && synthetic->widths;
}

bool synthetic_reserve_entries(struct synthetic *synthetic, size_t rows, size_t entries, uint32_t items,
                               bool rated)
{
    synthetic->counts = NEW_ARRAY(uint32_t, rows);
    synthetic->first_entry = NEW_ARRAY(uint32_t, rows + 1);
    synthetic->entries = NEW_ARRAY(uint32_t, entries);
    synthetic->values = rated ? NEW_ARRAY(double, entries) : NULL;
    synthetic->item_of_entry = NEW_ARRAY(uint32_t, items);
    for (uint32_t item = 0; synthetic->item_of_entry && item < items; item++)
        synthetic->item_of_entry[item] = item;
    return synthetic->counts && synthetic->item_of_entry && synthetic->first_entry && synthetic->entries &&
           (synthetic->values || !rated);
}

void synthetic_release(struct synthetic *synthetic)
{
    free(synthetic->counts);
    free(synthetic->coordinates);
    free(synthetic->widths);
    free(synthetic->first_entry);
    free(synthetic->entries);
    free(synthetic->values);
    free(synthetic->item_of_entry);
    free(synthetic->runs.ends);
    free(synthetic->people_in_run);
    free(synthetic->parts);
    free(synthetic->rowless);
    *synthetic = (struct synthetic){0};
}

/* Writes one part's people at each row, and last those who have none. Returns their sum. */
static double people_of_part(const struct synthetic *all, const struct division *division, uint32_t part,
                             double *people)
{
    double total = 0;
    memset(people, 0, ((size_t)all->rows + 1) * sizeof *people);
    for (uint32_t run = 0, start = 0; run < all->runs.count; start = all->runs.ends[run++]) {
        uint32_t first = start % (all->rows + 1), end = first + all->runs.ends[run] - start;
        if (division->part_of[start / (all->rows + 1)] != part)
            continue;
        double everyone = 0;
        for (uint32_t row = first; row < end && row < all->rows; row++)
            everyone += all->counts[row];
        for (uint32_t row = first; row < end; row++)
            people[row] += all->people_in_run[run] * (everyone > 0 ? all->counts[row] / everyone : 1);
        total += all->people_in_run[run];
    }
    return total;
}

bool synthetic_divide(const struct synthetic *all, const struct division *division, uint32_t dimensions,
                      struct synthetic *divided)
{
    uint32_t parts = divides_by_group(division) ? division->parts : 1;
    double most = floor(fmin(MOST_DIVIDED_ROWS, MOST_DIVIDED_NUMBERS / dimensions) / parts);
    size_t room = parts * (size_t)fmin(most + 1, all->rows);
    *divided = (struct synthetic){.noise = all->noise,
                                  .is_in_metric = all->is_in_metric,
                                  .parts = NEW_ARRAY(uint8_t, room),
                                  .rowless = NEW_ARRAY(double, MOST_COMBINATIONS)};
    AUTO_FREE double *people = NEW_ARRAY(double, (size_t)all->rows + 1);
    if (!people || !divided->parts || !divided->rowless ||
        !synthetic_reserve_points(divided, room, dimensions))
        return false;
    for (uint32_t part = 0; part < parts; part++)
        divided->people += people_of_part(all, division, part, people);
    for (uint32_t part = 0; divided->people > 0 && part < parts; part++) {
        double least = people_of_part(all, division, part, people) / most, carried = 0;
        divided->rowless[part] = people[all->rows] / divided->people * SYNTHETIC_PEOPLE;
        /* Rows are in the order of their cells, so what is too little for one is carried to a neighbour. */
        for (uint32_t row = 0; row < all->rows && divided->rows < room; row++) {
            carried += people[row];
            if (carried == 0 || carried < least)
                continue;
            memcpy(divided->coordinates + (size_t)divided->rows * dimensions,
                   all->coordinates + (size_t)row * dimensions, dimensions * sizeof(double));
            divided->widths[divided->rows] = all->widths[row];
            divided->parts[divided->rows] = (uint8_t)part;
            divided->counts[divided->rows++] = synthetic_count(carried / divided->people);
            carried = 0;
        }
    }
    return true;
}

uint32_t synthetic_count(double share)
{
    return share >= 1 ? SYNTHETIC_PEOPLE : share > 0 ? (uint32_t)(share * SYNTHETIC_PEOPLE) : 0;
}

struct agents synthetic_agents(const struct synthetic *synthetic)
{
    return (struct agents){.count = synthetic->rows,
                           .counts = synthetic->counts,
                           .parts = synthetic->parts,
                           .noise = synthetic->noise,
                           .rowless = synthetic->rowless,
                           .people_in_a_count = synthetic->people / SYNTHETIC_PEOPLE,
                           .coordinates = synthetic->coordinates,
                           .first_entry = synthetic->first_entry,
                           .entry_names = synthetic->entries,
                           .values = synthetic->values,
                           .item_of_name = synthetic->item_of_entry};
}
