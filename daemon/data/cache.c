#include "data/cache.h"

#include "base/lock.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

struct cache_entry {
    struct cache *cache;
    int64_t generation;
    int64_t version;
    void *value; /* NULL while it is being loaded, or if that failed */
    size_t bytes;
    unsigned holders;
    bool forgotten;
    bool revoked;
    struct cache_entry *next;
    char name[];
};

enum {
    MOST_ENTRIES = 256 /* keeps the list short when the values are tiny */
};

void cache_init(struct cache *cache, size_t most_bytes, void (*release)(void *value))
{
    *cache = (struct cache){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, release,
                            .most_bytes = most_bytes};
}

/* Unlocks the cache before it frees anything, because unmapping a large value takes a while. */
static void trim_and_unlock(struct cache *cache)
{
    size_t bytes = 0;
    for (const struct cache_entry *entry = cache->entries; entry; entry = entry->next)
        bytes += entry->holders ? entry->bytes : 0;
    struct cache_entry *dropped = NULL;
    size_t kept = 0;
    for (struct cache_entry **link = &cache->entries; *link;) {
        struct cache_entry *entry = *link;
        bool fits = !entry->forgotten && kept < MOST_ENTRIES && bytes + entry->bytes <= cache->most_bytes;
        if (entry->holders || fits) {
            bytes += entry->holders ? 0 : entry->bytes;
            kept++;
            link = &entry->next;
        } else {
            *link = entry->next;
            entry->next = dropped;
            dropped = entry;
        }
    }
    if (dropped)
        pthread_cond_broadcast(&cache->changed);
    pthread_mutex_unlock(&cache->lock);
    while (dropped) {
        struct cache_entry *entry = dropped;
        dropped = entry->next;
        if (entry->value)
            cache->release(entry->value);
        free(entry);
    }
}

/* Moves the entry to the front. */
static struct cache_entry *find(struct cache *cache, struct cache_key key)
{
    for (struct cache_entry **link = &cache->entries; *link; link = &(*link)->next) {
        struct cache_entry *entry = *link;
        if (entry->forgotten || entry->generation != key.generation || entry->version != key.version ||
            strcmp(entry->name, key.name) != 0)
            continue;
        *link = entry->next;
        entry->next = cache->entries;
        cache->entries = entry;
        return entry;
    }
    return NULL;
}

static bool is_part_of(const struct cache_entry *entry, const char *name)
{
    size_t length = strcspn(name, CACHE_PART);
    return strcspn(entry->name, CACHE_PART) == length && memcmp(entry->name, name, length) == 0;
}

/* The entry is listed before its value is loaded, so that others wait for it and cache_revoke() reaches it.
 */
static struct cache_entry *announce(struct cache *cache, struct cache_key key)
{
    size_t name_size = strlen(key.name) + 1;
    struct cache_entry *entry = array_new(1, sizeof *entry + name_size);
    if (!entry)
        return NULL;
    for (struct cache_entry *other = cache->entries; other; other = other->next)
        other->forgotten |= is_part_of(other, key.name) && other->version < key.version;
    *entry = (struct cache_entry){.cache = cache,
                                  .generation = key.generation,
                                  .version = key.version,
                                  .holders = 1,
                                  .next = cache->entries};
    memcpy(entry->name, key.name, name_size);
    cache->entries = entry;
    return entry;
}

struct cache_entry *cache_hold(struct cache *cache, struct cache_key key, cache_loader *load, void *context,
                               struct fault *fault)
{
    pthread_mutex_lock(&cache->lock);
    struct cache_entry *entry = NULL;
    while ((entry = find(cache, key)) && !entry->value)
        pthread_cond_wait(&cache->changed, &cache->lock);
    if (entry) {
        entry->holders++;
        pthread_mutex_unlock(&cache->lock);
        return entry;
    }
    entry = announce(cache, key);
    trim_and_unlock(cache);
    if (!entry) {
        (void)fail_memory(fault);
        return NULL;
    }

    size_t bytes = 0;
    void *value = load(context, &bytes, fault);
    pthread_mutex_lock(&cache->lock);
    entry->value = value;
    entry->bytes = bytes;
    if (!value) {
        entry->forgotten = true;
        entry->holders = 0;
    }
    pthread_cond_broadcast(&cache->changed);
    trim_and_unlock(cache);
    return value ? entry : NULL;
}

const void *cache_value(const struct cache_entry *entry)
{
    return entry->value;
}

void cache_release(struct cache_entry *entry)
{
    if (!entry)
        return;
    pthread_mutex_lock(&entry->cache->lock);
    entry->holders--;
    trim_and_unlock(entry->cache);
}

void cache_clear(struct cache *cache)
{
    pthread_mutex_lock(&cache->lock);
    for (struct cache_entry *entry = cache->entries; entry; entry = entry->next)
        entry->forgotten = true;
    trim_and_unlock(cache);
}

void cache_revoke(struct cache *cache, const char *name)
{
    pthread_mutex_lock(&cache->lock);
    for (struct cache_entry *entry = cache->entries; entry; entry = entry->next)
        if (is_part_of(entry, name))
            entry->forgotten = entry->revoked = true;
    trim_and_unlock(cache);
}

static bool holds_revoked(const struct cache *cache, const char *name)
{
    for (const struct cache_entry *entry = cache->entries; entry; entry = entry->next)
        if (entry->revoked && is_part_of(entry, name))
            return true;
    return false;
}

bool cache_await_revoked(struct cache *cache, const char *name, unsigned seconds)
{
    struct timespec deadline = {0};
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += seconds;
    HOLD(&cache->lock);
    for (int result = 0; result == 0 && holds_revoked(cache, name);)
        result = pthread_cond_timedwait(&cache->changed, &cache->lock, &deadline);
    return !holds_revoked(cache, name);
}
