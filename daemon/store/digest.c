#include "store/digest.h"

#include "base/memory.h"

#include <endian.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_OTHER_WORDS = 7 /* the agent, the sum of a set of items, the weight, the groups and the count */
};

static size_t put_hash(uint64_t *words, struct id_hash hash)
{
    words[0] = htole64(hash.halves[0]);
    words[1] = htole64(hash.halves[1]);
    return 2;
}

static size_t put_number(uint64_t *words, double number)
{
    uint64_t bits = 0;
    number += 0.0; /* -0 is 0 */
    memcpy(&bits, &number, sizeof bits);
    words[0] = htole64(bits);
    return 1;
}

/* Sums of keyed hashes are a hash of a multiset. */
static void add_hash(struct id_hash *sum, struct id_hash hash, uint64_t times)
{
    sum->halves[0] += hash.halves[0] * times;
    sum->halves[1] += hash.halves[1] * times;
}

static struct id_hash hash_words(const struct digest *digest, const uint64_t *words, size_t count)
{
    return id_hash_of(digest->key, (struct span){(const char *)words, count * sizeof *words});
}

/* Baskets, edges and ratings: the items are a set, each perhaps with its number. */
static size_t put_item_set(const struct digest *digest, uint64_t *words, const struct block *block,
                           struct block_row row)
{
    struct id_hash sum = {0};
    for (uint32_t at = 0; at < row.entry_count; at++) {
        struct id_hash item = block->names[block->entries[row.first_entry + at]];
        if (row.number_count) {
            uint64_t rating[3];
            put_number(rating + put_hash(rating, item), block->numbers[row.first_number + at]);
            item = hash_words(digest, rating, COUNT_OF(rating));
        }
        add_hash(&sum, item, 1);
    }
    return put_hash(words, sum);
}

/* Points and tables. */
static size_t put_in_order(uint64_t *words, const struct block *block, struct block_row row)
{
    size_t count = 0;
    for (uint32_t at = 0; at < row.entry_count; at++)
        count += put_hash(words + count, block->names[block->entries[row.first_entry + at]]);
    for (uint32_t at = 0; at < row.number_count; at++)
        count += put_number(words + count, block->numbers[row.first_number + at]);
    return count;
}

bool digest_add_row(struct digest *digest, const struct block *block, struct block_row row)
{
    size_t most_words = MOST_OTHER_WORDS + 2 * (size_t)row.entry_count + row.number_count;
    if (!RESERVE(digest->words, digest->words_capacity, most_words))
        return false;
    uint64_t *words = digest->words;
    size_t count = block->agent_count ? put_hash(words, block->agents[row.index]) : 0;
    if (row.number_count == 0 || row.number_count == row.entry_count)
        count += put_item_set(digest, words + count, block, row);
    else
        count += put_in_order(words + count, block, row);
    if (block->weighted_rows)
        count += put_number(words + count, block->weights[row.index]);
    if (block->grouped_rows)
        count += put_number(words + count, block->combinations[row.index]);

    /* Repeating a row that has an id adds nobody, so there the count is hashed, and negated to be no weight.
     */
    uint32_t people = block_people(block, row.index);
    if (block->agent_count && people != 1)
        count += put_number(words + count, -(double)people);
    add_hash(&digest->sum, hash_words(digest, words, count), block->agent_count ? 1 : people);
    return true;
}

/* The same sum for rows of nothing but coordinates and perhaps an agent, which are the longest files. */
static bool add_bare_points(struct digest *digest, const struct block *block)
{
    size_t width = block->number_count / block->rows;
    if (!RESERVE(digest->words, digest->words_capacity, MOST_OTHER_WORDS + width))
        return false;
    for (uint32_t row = 0; row < block->rows; row++) {
        size_t count = block->agent_count ? put_hash(digest->words, block->agents[row]) : 0;
        for (size_t at = row * width; at < (row + 1) * width; at++)
            count += put_number(digest->words + count, block->numbers[at]);
        add_hash(&digest->sum, hash_words(digest, digest->words, count), 1);
    }
    return true;
}

/* Inlined, a row stays in registers, which makes a long upload quicker. */
__attribute__((flatten)) bool digest_add_rows(struct digest *digest, const struct block *block)
{
    if (block->rows && block->number_count && !block->entry_count && !block->weighted_rows &&
        !block->counted_rows && !block->grouped_rows)
        return add_bare_points(digest, block);
    for (struct block_row row = block_first_row(block); row.index < block->rows;
         row = block_next_row(block, row))
        if (!digest_add_row(digest, block, row))
            return false;
    return true;
}

void digest_release(struct digest *digest)
{
    free(digest->words);
    sodium_memzero(digest, sizeof *digest);
}

struct stored_hash stored_hash_of(struct id_hash hash)
{
    struct stored_hash stored;
    put_hash(stored.little_endian, hash);
    return stored;
}

struct stored_hash digest_without(struct stored_hash whole, struct id_hash part)
{
    return stored_hash_of((struct id_hash){{le64toh(whole.little_endian[0]) - part.halves[0],
                                            le64toh(whole.little_endian[1]) - part.halves[1]}});
}
