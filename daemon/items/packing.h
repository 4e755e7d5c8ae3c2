/* The pieces of stored forms. An integer is 4 bytes, little-endian, and a text is its length and its bytes.
 * Putting fails only for want of memory. */
#ifndef ITEMS_PACKING_H
#define ITEMS_PACKING_H

#include "base/fault.h"
#include "base/names.h"
#include "text/spans.h"

#include <endian.h>
#include <string.h>

static inline bool put_integer(struct buffer *into, size_t value)
{
    uint32_t bytes = htole32((uint32_t)value);
    return buffer_append(into, &bytes, sizeof bytes);
}

static inline bool put_text(struct buffer *into, struct span text)
{
    return put_integer(into, text.length) && buffer_append(into, text.bytes, text.length);
}

static inline bool refuse_stored(struct fault *fault)
{
    return fail(fault, ERROR_STORAGE,
                "A stored ground set or network is damaged, or was written by a newer release. Upload it "
                "under another name.");
}

static inline bool take_bytes(struct span *from, void *into, size_t size, struct fault *fault)
{
    if (from->length < size)
        return refuse_stored(fault);
    memcpy(into, from->bytes, size);
    *from = span_after(*from, size);
    return true;
}

static inline bool take_integer(struct span *from, size_t least, size_t most, uint32_t *value,
                                struct fault *fault)
{
    if (!take_bytes(from, value, sizeof *value, fault))
        return false;
    *value = le32toh(*value);
    return (*value >= least && *value <= most) || refuse_stored(fault);
}

static inline bool take_text(struct span *from, size_t least, struct span *text, struct fault *fault)
{
    uint32_t length = 0;
    if (!take_integer(from, least, UINT32_MAX, &length, fault))
        return false;
    if (length > from->length)
        return refuse_stored(fault);
    *text = (struct span){from->bytes, length};
    *from = span_after(*from, length);
    return true;
}

/* Whether a name that should be new got the next number. */
static inline bool check_number(uint32_t number, uint32_t expected, struct fault *fault)
{
    return number == expected || (number == NO_NAME ? fail_memory(fault) : refuse_stored(fault));
}

#endif
