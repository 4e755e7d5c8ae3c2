#include "ingest/spellings.h"

#include "base/memory.h"
#include "proto/limits.h"

#include <stdlib.h>
#include <sys/param.h>

enum {
    MOST_BYTES = 16 << 20,
    BATCH_BYTES = 64 << 10,
    PARTS = 4
};

static uint32_t first_with(const struct spellings *spellings, struct span folded)
{
    uint32_t fold = names_find(&spellings->folds, folded);
    return fold == NO_NAME ? NO_NAME : spellings->first[fold];
}

bool spellings_match(struct spellings *spellings, struct span id, uint32_t *number)
{
    *number = names_find(&spellings->ids, id);
    if (*number != NO_NAME || !id_fold(id, &spellings->scratch, &id))
        return *number != NO_NAME;
    *number = first_with(spellings, id);
    return true;
}

static bool spool_batch(struct spellings *spellings, struct fault *fault)
{
    struct span batch = {spellings->batch.bytes, spellings->batch.length};
    spellings->batch.length = 0;
    return spool_append(&spellings->rest, (struct span){(char *)&batch.length, sizeof batch.length}, fault) &&
           spool_append(&spellings->rest, batch, fault);
}

static bool remember(struct spellings *spellings, struct span id, struct span folded, uint32_t rows)
{
    uint32_t number = spellings->ids.count;
    uint32_t fold = spellings->folds.count;
    if (!RESERVE(spellings->rows, spellings->row_capacity, (size_t)number + 1) ||
        !RESERVE(spellings->first, spellings->first_capacity, (size_t)fold + 1))
        return false;
    spellings->rows[number] = rows;
    spellings->first[fold] = number;
    return names_add(&spellings->ids, id) != NO_NAME && names_add(&spellings->folds, folded) != NO_NAME;
}

bool spellings_note(struct spellings *spellings, struct span id, uint32_t rows, struct span *twin,
                    struct fault *fault)
{
    *twin = (struct span){0};
    size_t bit = span_quick_hash(id) % (8 * sizeof spellings->sieve);
    uint32_t number = spellings->sieve[bit / 8] >> bit % 8 & 1 ? names_find(&spellings->ids, id) : NO_NAME;
    if (number < spellings->ids.count) {
        spellings->rows[number] += rows;
        return true;
    }
    uint8_t *alike = &spellings->of_shape[id_mix_add(&spellings->mix, id)];
    size_t bytes = spellings->ids.text.length + spellings->folds.text.length;
    bool is_few = spellings->remembers_few && !spellings->mix.allows_twins;
    spellings->is_full |= spellings->ids.count >= (is_few ? FEW_IDS : LIMIT_ITEMS) || bytes >= MOST_BYTES;
    if (spellings->is_full && spellings->spools_rest) {
        if (!buffer_append(&spellings->batch, id.bytes, id.length))
            return fail_memory(fault);
        if (++spellings->batch.length >= BATCH_BYTES && !spool_batch(spellings, fault))
            return false;
    }
    bool has_room = !spellings->is_full || (*alike < IDS_OF_A_SHAPE && bytes / 2 < MOST_BYTES);
    if (!has_room && !spellings->mix.allows_twins)
        return true;
    struct span folded;
    if (!id_fold(id, &spellings->scratch, &folded))
        return fail_memory(fault);
    number = first_with(spellings, folded);
    if (has_room && !remember(spellings, id, folded, rows))
        return fail_memory(fault);
    spellings->sieve[bit / 8] |= (uint8_t)(has_room << bit % 8);
    *alike = (uint8_t)MIN(*alike + 1, IDS_OF_A_SHAPE);
    *twin = number == NO_NAME ? *twin : names_get(&spellings->ids, number);
    return true;
}

/* Notes in `some` the spooled ids of one part, until two are twins. Those fold alike, and so share a part. */
static bool note_part(struct spellings *all, unsigned part, struct spellings *some, struct excerpt twins[2],
                      struct fault *fault)
{
    for (size_t at = 0, length = 0; at < all->rest.length; at += sizeof length + length) {
        if (!spool_read(&all->rest, at, &length, sizeof length, fault) ||
            !spool_read(&all->rest, at + sizeof length, all->batch.bytes, length, fault))
            return false;
        for (struct span rest = {all->batch.bytes, length}, folded, twin = {0}; rest.length;) {
            struct span id = span_cut(&rest, '\0');
            unsigned char hash[crypto_shorthash_BYTES];
            if (!id_fold(id, &all->scratch, &folded))
                return fail_memory(fault);
            crypto_shorthash(hash, (const unsigned char *)folded.bytes, folded.length, all->ids.key);
            if (*hash % PARTS == part && !spellings_note(some, id, 0, &twin, fault))
                return false;
            if (twin.length) {
                twins[0] = excerpt(twin);
                twins[1] = excerpt(id);
                return true;
            }
        }
    }
    return true;
}

/* Each part gets a table of its own, and what does not fit that is parted again. */
bool spellings_compare_rest(struct spellings *spellings, struct excerpt twins[2], struct fault *fault)
{
    if (!spellings->spools_rest || !spellings->is_full || !spellings->mix.allows_twins)
        return true;
    bool done = spool_batch(spellings, fault);
    for (unsigned part = 0; done && part < PARTS && !*twins->text; part++) {
        AUTO(spellings_release) struct spellings some = {.spools_rest = true};
        done = note_part(spellings, part, &some, twins, fault) &&
               (*twins->text || spellings_compare_rest(&some, twins, fault));
    }
    return done;
}

void spellings_release(struct spellings *spellings)
{
    names_release(&spellings->ids);
    names_release(&spellings->folds);
    free(spellings->rows);
    free(spellings->first);
    buffer_release(&spellings->scratch);
    buffer_release(&spellings->batch);
    spool_release(&spellings->rest);
}
