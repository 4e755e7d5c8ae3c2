#include "data/catalogue.h"

#include "base/lock.h"
#include "base/memory.h"
#include "data/population.h"
#include "networks/stored.h"
#include "store/erasure.h"
#include "store/ledger.h"

#include <stdio.h>
#include <stdlib.h>

/* The private datasets get the rest of the cache. Networks have as much again. */
enum {
    GROUND_SET_CACHE_FRACTION = 8,
    PUBLIC_CACHE_FRACTION = 4
};

static void release_population(void *population)
{
    population_free(population);
}

static void release_ground_set(void *set)
{
    ground_set_free(set);
}

static void release_network(void *network)
{
    stored_network_free(network);
}

struct catalogue *catalogue_new(struct store *store, size_t cache_bytes, uint64_t upload_bytes,
                                struct fault *fault)
{
    struct catalogue *catalogue = NEW(struct catalogue);
    if (!catalogue) {
        (void)fail_memory(fault);
        return NULL;
    }
    *catalogue = (struct catalogue){store, upload_bytes, .declaring = PTHREAD_MUTEX_INITIALIZER};
    size_t for_ground_sets = cache_bytes / GROUND_SET_CACHE_FRACTION;
    size_t for_public = cache_bytes / PUBLIC_CACHE_FRACTION;
    cache_init(&catalogue->public_populations, for_public, release_population);
    cache_init(&catalogue->files[FILE_GROUND_SET], for_ground_sets, release_ground_set);
    cache_init(&catalogue->files[FILE_NETWORK], cache_bytes, release_network);
    cache_init(&catalogue->populations, cache_bytes - for_ground_sets - for_public, release_population);
    return catalogue;
}

void catalogue_free(struct catalogue *catalogue)
{
    if (!catalogue)
        return;
    catalogue_forget_rows(catalogue);
    cache_clear(&catalogue->files[FILE_GROUND_SET]);
    cache_clear(&catalogue->files[FILE_NETWORK]);
    free(catalogue);
}

struct file_order {
    struct store *store;
    struct public_file file;
};

/* Unpacked, a ground set takes about three times its packed size, and a network twice, beside its router. */
static void *load_file(void *context, size_t *bytes, struct fault *fault)
{
    const struct file_order *order = context;
    AUTO(buffer_release) struct buffer packed = {0};
    if (!store_read_file(order->store, order->file, &packed, fault))
        return NULL;
    if (order->file.kind == FILE_GROUND_SET) {
        *bytes = 3 * packed.length;
        return ground_set_unpack((struct span){packed.bytes, packed.length}, fault);
    }
    struct stored_network *network = stored_network_unpack((struct span){packed.bytes, packed.length}, fault);
    *bytes = network ? 2 * packed.length + router_bytes(network->router) : 0;
    return network;
}

struct cache_entry *catalogue_hold(struct catalogue *catalogue, struct public_file *file, struct fault *fault)
{
    if (!store_find_file(catalogue->store, file, fault))
        return NULL;
    return cache_hold(&catalogue->files[file->kind], (struct cache_key){file->name, .version = file->version},
                      load_file, &(struct file_order){catalogue->store, *file}, fault);
}

static bool compare(const char *text, const struct declaration *wanted, const char **difference,
                    struct fault *fault)
{
    AUTO(declaration_release) struct declaration stored = {0};
    return declaration_parse(span_of(text), &stored, fault) &&
           declaration_compare(&stored, wanted, difference, fault);
}

static bool require_same(const struct stored_dataset *dataset, const struct declaration *wanted,
                         bool is_inline, struct fault *fault)
{
    const char *difference = NULL;
    const char *from_first = "";
    if (!compare(dataset->declaration, wanted, &difference, fault) ||
        (difference && is_inline && !compare(dataset->first_declaration, wanted, &from_first, fault)))
        return false;
    if (!difference || !from_first)
        return true;
    char pointer[sizeof fault->pointer];
    snprintf(pointer, sizeof pointer, "%s/%s", is_inline ? "/dataset" : "", difference);
    return fail_at(fault, ERROR_CONFLICT, pointer,
                   "The dataset %s is already declared with another `%s`. Choose another name, or change "
                   "its budget or its settings[[ with PATCH]].",
                   dataset->name, difference);
}

/* A name that was deleted goes on with its ledger, whose sums must keep their meaning. */
static bool read_past(struct store *store, const char *name, const struct declaration *wanted,
                      struct amount *spent, struct fault *fault)
{
    AUTO(stored_dataset_release) struct stored_dataset last = {0};
    AUTO(declaration_release) struct declaration past = {0};
    if (!store_read_deleted_dataset(store, name, &last, fault) ||
        (last.declaration && !declaration_parse(span_of(last.declaration), &past, fault)))
        return false;
    *spent = last.spent;
    if (last.declaration && past.is_public != wanted->is_public)
        return fail(
            fault, ERROR_CONFLICT,
            "%s was the name of a %s dataset, and a name never changes between public and private. Choose "
            "another.",
            name, past.is_public ? "public" : "private");
    if (!amount_is_zero(*spent) && past.neighbours != wanted->neighbours)
        return fail(fault, ERROR_CONFLICT,
                    "%s was the name of a dataset that spent its budget with `\"neighbours\": \"%s\"`, and "
                    "its ledger "
                    "goes on. Declare the same, or choose another name.",
                    name, NEIGHBOURS_NAMES[past.neighbours]);
    if (!amount_is_zero(*spent) && past.budget_per_period != wanted->budget_per_period)
        return fail(
            fault, ERROR_CONFLICT,
            "%s was the name of a dataset that spent from %s, and its ledger goes on. Declare the same "
            "`budget_per`, or choose another name.",
            name, past.budget_per_period ? "a budget for each period" : "one budget for its whole life");
    return ledger_can_hold(name, *spent, wanted->budget, fault);
}

static bool draft(struct store *store, const char *name, const struct declaration *wanted,
                  struct stored_dataset *dataset, struct fault *fault)
{
    struct buffer text = {0};
    stored_dataset_draft(dataset, name);
    dataset->is_public = wanted->is_public;
    dataset->per_period = wanted->budget_per_period;
    dataset->budget = wanted->budget;
    bool drafted =
        read_past(store, name, wanted, &dataset->spent, fault) && declaration_write(wanted, &text, fault);
    dataset->declaration = text.bytes;
    dataset->remaining = ledger_left(dataset->budget, dataset->spent);
    dataset->available = dataset->remaining;
    return drafted;
}

bool catalogue_match(struct catalogue *catalogue, const struct caller *caller, const char *name,
                     const struct declaration *wanted, bool is_inline, struct stored_dataset *dataset,
                     struct fault *fault)
{
    return store_read_dataset(catalogue->store, caller, name, dataset, fault)
               ? require_same(dataset, wanted, is_inline, fault)
               : fault->code == ERROR_NOT_FOUND && draft(catalogue->store, name, wanted, dataset, fault);
}

bool catalogue_declare(struct catalogue *catalogue, const struct caller *caller, const char *name,
                       struct span body, struct stored_dataset *dataset, bool *created, struct fault *fault)
{
    AUTO(declaration_release) struct declaration wanted = {0};
    *dataset = (struct stored_dataset){0};
    if (!declaration_parse(body, &wanted, fault))
        return false;
    HOLD(&catalogue->declaring);
    if (!catalogue_match(catalogue, caller, name, &wanted, false, dataset, fault))
        return false;
    *created = dataset->id == 0;
    return !*created || store_put_dataset(catalogue->store, caller, dataset, NULL, fault);
}

bool catalogue_change(struct catalogue *catalogue, const struct caller *caller, const char *name,
                      struct span body, struct stored_dataset *dataset, struct fault *fault)
{
    AUTO(declaration_release) struct declaration declaration = {0};
    AUTO(buffer_release) struct buffer text = {0};
    HOLD(&catalogue->declaring);
    return store_read_dataset(catalogue->store, caller, name, dataset, fault) &&
           declaration_parse(span_of(dataset->declaration), &declaration, fault) &&
           declaration_patch(&declaration, body, fault) && declaration_write(&declaration, &text, fault) &&
           store_change_dataset(catalogue->store, caller, dataset, text.bytes, declaration.budget, fault);
}

void catalogue_announce(struct catalogue *catalogue, const struct job_list *cancelled)
{
    for (size_t at = 0; catalogue->cancelled && at < cancelled->count; at++)
        catalogue->cancelled(catalogue->cancelled_context, &cancelled->jobs[at]);
}

static bool forget_dataset(struct catalogue *catalogue, const struct caller *caller, const char *name,
                           struct fault *fault)
{
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    AUTO(job_list_release) struct job_list cancelled = {0};
    pthread_mutex_lock(&catalogue->declaring);
    bool deleted = store_read_dataset(catalogue->store, caller, name, &dataset, fault) &&
                   store_delete_dataset(catalogue->store, caller, &dataset, &cancelled, fault);
    pthread_mutex_unlock(&catalogue->declaring);
    if (deleted)
        catalogue_announce(catalogue, &cancelled);
    cache_revoke(catalogue_rows(catalogue, dataset.is_public), name);
    return deleted;
}

/* A repeated request finishes the erasure that the first one could not. */
static bool awaits_erasure(struct store *store, const char *name, struct fault *fault)
{
    AUTO(stored_dataset_release) struct stored_dataset last = {0};
    return fault->code == ERROR_NOT_FOUND && store_owes_erasure(store) &&
           store_read_deleted_dataset(store, name, &last, fault) && last.declaration;
}

bool catalogue_delete(struct catalogue *catalogue, const struct caller *caller, const char *name,
                      struct fault *fault)
{
    if (!forget_dataset(catalogue, caller, name, fault) && !awaits_erasure(catalogue->store, name, fault))
        return false;
    return store_erase(catalogue->store, fault) ||
           fail(fault, fault->code,
                "The dataset is deleted, but its rows are not yet erased "
                "from the disk. %s Repeat this request to "
                "finish.",
                fault->detail);
}
