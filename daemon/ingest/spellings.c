#include "ingest/spellings.h"

#include "base/memory.h"
#include "proto/limits.h"
#include "text/id.h"

#include <stdlib.h>

enum {
    MOST_BYTES = 8 << 20,
    MORE_WORDS = 1000
};

static bool has_telling_digit(struct span id)
{
    while (id.length && (id.bytes[id.length - 1] < '1' || id.bytes[id.length - 1] > '8'))
        id.length--;
    return id.length;
}

bool spellings_note(struct spellings *spellings, struct span id, uint64_t rows, struct span *twin)
{
    *twin = (struct span){0};
    /* An id's rows often stand together. */
    uint32_t number = spellings->last;
    if (number >= spellings->ids.count || !span_equal(id, names_get(&spellings->ids, number)))
        number = names_find(&spellings->ids, id);
    spellings->last = number == NO_NAME ? spellings->ids.count : number;
    if (number != NO_NAME) {
        spellings->rows[number] += rows;
        return true;
    }
    struct span key;
    if (!id_fold(id, &spellings->scratch, &key))
        return false;
    /* An id that is its own fold is found among the ids, so only the others take room twice. */
    bool is_plain = span_equal(id, key);
    uint32_t folded = names_find(&spellings->folded, key);
    uint32_t other = folded != NO_NAME ? spellings->first[folded]
                     : is_plain        ? NO_NAME
                                       : names_find(&spellings->ids, key);
    number = spellings->ids.count;
    /* A sorted file may have its placeholder last, so there is more room for ids such as "guest" or 9999. */
    size_t room = LIMIT_ITEMS + (has_telling_digit(id) ? 0 : MORE_WORDS);
    if (number < room && spellings->ids.text.length < MOST_BYTES) {
        if (!RESERVE(spellings->rows, spellings->row_capacity, (size_t)number + 1) ||
            !RESERVE(spellings->first, spellings->first_capacity, (size_t)spellings->folded.count + 1) ||
            names_add(&spellings->ids, id) == NO_NAME)
            return false;
        spellings->rows[number] = rows;
        spellings->first[spellings->folded.count] = number;
        if (!is_plain && folded == NO_NAME && names_add(&spellings->folded, key) == NO_NAME)
            return false;
    }
    if (other != NO_NAME)
        *twin = names_get(&spellings->ids, other);
    return true;
}

void spellings_release(struct spellings *spellings)
{
    names_release(&spellings->ids);
    names_release(&spellings->folded);
    free(spellings->rows);
    free(spellings->first);
    buffer_release(&spellings->scratch);
}
