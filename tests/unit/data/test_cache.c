#include "data/cache.h"
#include "tests/unit/unit.h"

#include <stdatomic.h>
#include <unistd.h>

static struct cache cache;
static atomic_int loads;
static atomic_int releases;

/* A size of 0 fails. */
static void *load(void *size, size_t *bytes, struct fault *fault)
{
    usleep(2000);
    loads++;
    *bytes = *(size_t *)size;
    fault->code = *bytes ? ERROR_NONE : ERROR_OUT_OF_MEMORY;
    return *bytes ? &loads : NULL;
}

static void release(void *value)
{
    (void)value;
    releases++;
}

static struct cache_entry *hold(const char *name, int64_t version, size_t size)
{
    struct fault fault;
    return cache_hold(&cache, (struct cache_key){.name = name, .version = version}, load, &size, &fault);
}

static bool is_hit(const char *name, int64_t version, size_t size)
{
    int before = loads;
    cache_release(hold(name, version, size));
    return loads == before;
}

START_TEST(the_least_recently_used_goes_first)
{
    cache_init(&cache, 100, release);
    ck_assert(!is_hit("a", 0, 40) && !is_hit("b", 0, 40) && is_hit("a", 0, 40) && !is_hit("c", 0, 40));
    ck_assert_int_eq(releases, 1);
    ck_assert(is_hit("a", 0, 40) && is_hit("c", 0, 40) && !is_hit("b", 0, 40));
    cache_clear(&cache);
    ck_assert_int_eq(releases, loads);
}
END_TEST

START_TEST(a_value_lasts_while_it_is_held_however_large_or_forgotten)
{
    cache_init(&cache, 100, release);
    struct cache_entry *large = hold("a", 0, 1000);
    ck_assert(is_hit("a", 0, 1000) && releases == 0);
    cache_release(large);
    ck_assert_int_eq(releases, 1);

    struct cache_entry *small = hold("b", 0, 1);
    cache_revoke(&cache, "b");
    ck_assert_int_eq(releases, 1);
    cache_release(small);
    ck_assert_int_eq(releases, 2);
}
END_TEST

START_TEST(a_later_version_drops_the_earlier_and_a_failure_is_not_kept)
{
    cache_init(&cache, 100, release);
    ck_assert(!is_hit("a", 1, 1) && !is_hit("a", 2, 1) && releases == 1);
    ck_assert(!is_hit("a", 1, 1) && is_hit("a", 2, 1));
    ck_assert_ptr_null(hold("b", 0, 0));
    ck_assert(!is_hit("b", 0, 1) && is_hit("b", 0, 1));
    cache_clear(&cache);
}
END_TEST

static void *use(void *unused)
{
    cache_release(hold("a", 0, 1));
    return unused;
}

START_TEST(many_threads_share_one_load)
{
    cache_init(&cache, 100, release);
    pthread_t threads[8];
    for (size_t at = 0; at < COUNT_OF(threads); at++)
        ck_assert_int_eq(pthread_create(&threads[at], NULL, use, NULL), 0);
    for (size_t at = 0; at < COUNT_OF(threads); at++)
        pthread_join(threads[at], NULL);
    ck_assert_int_eq(loads, 1);
    cache_clear(&cache);
}
END_TEST

TEST_SUITE("cache", the_least_recently_used_goes_first,
           a_value_lasts_while_it_is_held_however_large_or_forgotten,
           a_later_version_drops_the_earlier_and_a_failure_is_not_kept, many_threads_share_one_load)
