#include "solve/survey/synthetic.h"

#include "base/memory.h"

#include <stdlib.h>

bool synthetic_reserve_points(struct synthetic *synthetic, size_t rows, uint32_t dimensions)
{
    synthetic->counts = NEW_ARRAY(uint32_t, rows);
    synthetic->coordinates = array_new(rows, dimensions * sizeof(double));
    synthetic->widths = NEW_ARRAY(double, rows);
    return synthetic->counts && synthetic->coordinates && synthetic->widths;
}

bool synthetic_reserve_entries(struct synthetic *synthetic, size_t rows, size_t entries, bool rated)
{
    synthetic->counts = NEW_ARRAY(uint32_t, rows);
    synthetic->first_entry = NEW_ARRAY(uint32_t, rows + 1);
    synthetic->entries = NEW_ARRAY(uint32_t, entries);
    synthetic->values = rated ? NEW_ARRAY(double, entries) : NULL;
    return synthetic->counts && synthetic->first_entry && synthetic->entries && (synthetic->values || !rated);
}

void synthetic_release(struct synthetic *synthetic)
{
    free(synthetic->counts);
    free(synthetic->coordinates);
    free(synthetic->widths);
    free(synthetic->first_entry);
    free(synthetic->entries);
    free(synthetic->values);
    *synthetic = (struct synthetic){0};
}

uint32_t synthetic_count(double share)
{
    return share >= 1 ? SYNTHETIC_PEOPLE : share > 0 ? (uint32_t)(share * SYNTHETIC_PEOPLE) : 0;
}

struct agents synthetic_agents(const struct synthetic *synthetic, const uint32_t *item_of_entry)
{
    return (struct agents){.count = synthetic->rows,
                           .counts = synthetic->counts,
                           .people_in_a_count = synthetic->people / SYNTHETIC_PEOPLE,
                           .coordinates = synthetic->coordinates,
                           .first_entry = synthetic->first_entry,
                           .entry_names = synthetic->entries,
                           .values = synthetic->values,
                           .item_of_name = item_of_entry};
}

uint32_t *synthetic_same_items(uint32_t items)
{
    uint32_t *map = NEW_ARRAY(uint32_t, items);
    for (uint32_t item = 0; map && item < items; item++)
        map[item] = item;
    return map;
}
