/* Decoded values that threads share, within a bound on their bytes.
 *
 * A value is loaded once, however many threads want it at the same moment. The least recently used ones that
 * nobody holds are dropped first; one that is larger than the whole cache lasts as long as it is held.
 */
#ifndef DATA_CACHE_H
#define DATA_CACHE_H

#include "store/store.h"

#include <pthread.h>

/* A name may go on after CACHE_PART to say which part of the thing this is. Whatever drops a name's values
 * drops those of all its parts, and loading a later version drops the earlier ones. */
#define CACHE_PART "/"

struct cache_key {
    const char *name;
    int64_t generation; /* a name that was deleted and declared again has a new one */
    int64_t version;
};

struct cache_entry;

struct cache {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    void (*release)(void *value);
    size_t most_bytes;
    struct cache_entry *entries; /* most recently used first */
};

/* NULL on failure. No lock is held meanwhile. */
typedef void *cache_loader(void *context, size_t *bytes, struct fault *fault);

void cache_init(struct cache *cache, size_t most_bytes, void (*release)(void *value));

MUST_CHECK struct cache_entry *cache_hold(struct cache *cache, struct cache_key key, cache_loader *load,
                                          void *context, struct fault *fault);
const void *cache_value(const struct cache_entry *entry);

/* Accepts NULL. */
void cache_release(struct cache_entry *entry);

/* Drops all values, each as soon as nobody holds it. */
void cache_clear(struct cache *cache);

/* The same for one name's. The second waits until those are dropped, and is false if that takes more than
 * `seconds`. */
void cache_revoke(struct cache *cache, const char *name);
MUST_CHECK bool cache_await_revoked(struct cache *cache, const char *name, unsigned seconds);

#endif
