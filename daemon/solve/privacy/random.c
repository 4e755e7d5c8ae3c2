#include "solve/privacy/random.h"

#include "base/memory.h"

#include <sodium.h>
#include <string.h>

enum {
    KEY_BYTES = crypto_stream_chacha20_KEYBYTES
};
_Static_assert(KEY_BYTES == RANDOM_KEY_WORDS * sizeof(uint32_t), "the key fills its words");

void random_init(struct random *random)
{
    randombytes_buf(random->words, KEY_BYTES);
    random->next = RANDOM_WORDS;
}

void random_seed(struct random *random, uint64_t seed, uint64_t stream)
{
    const uint64_t key[KEY_BYTES / sizeof(uint64_t)] = {seed, stream};
    memcpy(random->words, key, sizeof key);
    random->next = RANDOM_WORDS;
}

void random_wipe(struct random *random)
{
    sodium_memzero(random, sizeof *random);
}

/* Each key is used once, so the nonce can be fixed. */
void random_refill(struct random *random)
{
    static const unsigned char NONCE[crypto_stream_chacha20_NONCEBYTES] = {0};
    unsigned char key[KEY_BYTES];
    memcpy(key, random->words, sizeof key);
    crypto_stream_chacha20((unsigned char *)random->words, sizeof random->words, NONCE, key);
    sodium_memzero(key, sizeof key);
    random->next = RANDOM_KEY_WORDS;
}

/* Lemire's method: the high half of word x bound, less the few words that would make it uneven. */
uint32_t random_below(struct random *random, uint32_t bound)
{
    for (;;) {
        uint64_t product = (uint64_t)random_word(random) * bound;
        if ((uint32_t)product >= bound || (uint32_t)product >= -bound % bound)
            return (uint32_t)(product >> 32);
    }
}

/* Floyd's method: each step extends a uniform choice among the numbers below `last` to those up to it. */
bool random_subset(struct random *random, uint32_t bound, uint32_t count, uint32_t *chosen)
{
    AUTO_FREE uint8_t *taken = NEW_ARRAY(uint8_t, bound / 8 + 1);
    for (uint32_t last = bound - count; taken && last < bound; last++) {
        uint32_t number = random_below(random, last + 1);
        number = taken[number / 8] >> number % 8 & 1 ? last : number;
        taken[number / 8] |= (uint8_t)(1U << number % 8);
        *chosen++ = number;
    }
    return taken != NULL;
}

void random_shuffle(struct random *random, uint32_t *items, size_t count, size_t wanted)
{
    for (size_t at = 0; at < wanted && at + 1 < count; at++) {
        size_t other = at + random_below(random, (uint32_t)(count - at));
        uint32_t item = items[other];
        items[other] = items[at];
        items[at] = item;
    }
}
