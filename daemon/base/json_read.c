#include "base/json_read.h"

#include "base/memory.h"

#include <setjmp.h>
#include <stdlib.h>

enum {
    FIRST_CAPACITY = 64
};

struct discarded {
    struct discarded *next;
};

/* Nothing is freed while a parse runs, so that abandoning it can simply free every block that it was given.
 */
static _Thread_local struct {
    bool running;
    jmp_buf escape;
    void **blocks;
    size_t count;
    size_t capacity;
    struct discarded *discarded;
} parse;

static void *allocate(size_t size)
{
    if (!parse.running)
        return malloc(size);
    void *block = NULL;
    if (RESERVE(parse.blocks, parse.capacity,
                parse.count < FIRST_CAPACITY ? FIRST_CAPACITY : parse.count + 1))
        block = malloc(size < sizeof(struct discarded) ? sizeof(struct discarded) : size);
    if (!block)
        longjmp(parse.escape, 1);
    parse.blocks[parse.count++] = block;
    return block;
}

static void release(void *block)
{
    if (!parse.running || !block) {
        free(block);
        return;
    }
    struct discarded *discarded = block;
    discarded->next = parse.discarded;
    parse.discarded = discarded;
}

/* Jansson's allocators must be set before any thread starts. Outside a parse they are malloc() and free(). */
__attribute__((constructor)) static void install_allocators(void)
{
    json_set_alloc_funcs(allocate, release);
}

static void end_parse(bool abandoned)
{
    for (size_t i = 0; abandoned && i < parse.count; i++)
        free(parse.blocks[i]);
    while (!abandoned && parse.discarded) {
        struct discarded *next = parse.discarded->next;
        free(parse.discarded);
        parse.discarded = next;
    }
    free(parse.blocks);
    parse.running = false;
    parse.blocks = NULL;
    parse.count = parse.capacity = 0;
    parse.discarded = NULL;
}

json_t *json_read(struct span text, json_error_t *error, bool *out_of_memory)
{
    if (setjmp(parse.escape) != 0) {
        end_parse(true);
        *out_of_memory = true;
        return NULL;
    }
    parse.running = true;
    json_t *value = json_loadb(text.bytes, text.length, JSON_DECODE_ANY | JSON_REJECT_DUPLICATES, error);
    end_parse(false);
    *out_of_memory = false;
    return value;
}
