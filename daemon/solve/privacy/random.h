/* Uniform random numbers from ChaCha20, keyed by libsodium for each job, or by a seed on public data. */
#ifndef SOLVE_PRIVACY_RANDOM_H
#define SOLVE_PRIVACY_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    RANDOM_KEY_WORDS = 8,
    RANDOM_WORDS = 512,
};

struct random {
    uint32_t words[RANDOM_WORDS]; /* the first few are the next key, and are never handed out */
    size_t next;
};

void random_init(struct random *random);

/* Each `stream` of a seed is independent of the others. */
void random_seed(struct random *random, uint64_t seed, uint64_t stream);

void random_wipe(struct random *random);

/* For random_word alone. */
void random_refill(struct random *random);

static inline uint32_t random_word(struct random *random)
{
    if (random->next == RANDOM_WORDS)
        random_refill(random);
    uint32_t word = random->words[random->next];
    random->words[random->next++] = 0;
    return word;
}

/* Exactly uniform. `bound` is at least 1. */
uint32_t random_below(struct random *random, uint32_t bound);

/* Writes a uniform choice of `count` different numbers below `bound`. Fails for want of memory. */
bool random_subset(struct random *random, uint32_t bound, uint32_t count, uint32_t *chosen);

/* Moves a uniform choice of `wanted` of the items to the front, in a random order. */
void random_shuffle(struct random *random, uint32_t *items, size_t count, size_t wanted);

#endif
