#include "tests/unit/ingest/zip_maker.h"

#include "text/spans.h"

#include <endian.h>
#include <stdint.h>
#include <string.h>
#include <zlib.h>

static bool put(struct buffer *into, uint64_t value, size_t size)
{
    value = htole64(value);
    return buffer_append(into, &value, size);
}

/* What an entry's own header and its line in the directory share. */
static bool put_facts(struct buffer *into, struct span name, struct span content)
{
    return put(into, 20, 2) && put(into, 0, 8) &&
           put(into, crc32_z(0, (const Bytef *)content.bytes, content.length), 4) &&
           put(into, content.length, 4) && put(into, content.length, 4) && put(into, name.length, 2) &&
           put(into, 0, 2);
}

bool make_zip(struct span entries, struct buffer *zip)
{
    AUTO(buffer_release) struct buffer directory = {0};
    size_t count = 0;
    bool done = buffer_append(&directory, "", 0);
    for (; done && span_starts_with(entries, "=== "); count++) {
        struct span name = span_after(span_cut(&entries, '\n'), 4);
        const char *end = memmem(entries.bytes, entries.length, "\n=== ", 5);
        struct span content = {entries.bytes, end ? (size_t)(end - entries.bytes) : entries.length};
        entries = span_after(entries, content.length + (end != NULL));
        done = buffer_append(&directory, "PK\1\2\24", 6) && put_facts(&directory, name, content) &&
               put(&directory, 0, 6) && put(&directory, 0, 4) && put(&directory, zip->length, 4) &&
               buffer_append(&directory, name.bytes, name.length) && buffer_append(zip, "PK\3\4", 4) &&
               put_facts(zip, name, content) && buffer_append(zip, name.bytes, name.length) &&
               buffer_append(zip, content.bytes, content.length);
    }
    size_t start = zip->length;
    return done && buffer_append(zip, directory.bytes, directory.length) && buffer_append(zip, "PK\5\6", 4) &&
           put(zip, 0, 4) && put(zip, count, 2) && put(zip, count, 2) && put(zip, directory.length, 4) &&
           put(zip, start, 4) && put(zip, 0, 2);
}
