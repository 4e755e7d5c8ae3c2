#include "ingest/spool.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct spool_file {
    int descriptor;
    unsigned char key[crypto_stream_chacha20_KEYBYTES];
    uint64_t pages;  /* on the disk; each is written once */
    uint64_t cached; /* the number of the page in `cache`, plus 1 */
    size_t held;
    char tail[SPOOL_PAGE_BYTES], cache[SPOOL_PAGE_BYTES];
};

static bool refuse(struct fault *fault)
{
    char reason[128];
    return fail(fault, ERROR_STORAGE,
                "The daemon cannot use a temporary file for this upload (%s). Send the table as CSV, or make "
                "room in its TMPDIR.",
                strerror_r(errno, reason, sizeof reason));
}

/* It has a name for a moment, while it is still empty. Not every file system has O_TMPFILE. */
static bool open_file(struct spool *spool, struct fault *fault)
{
    const char *chosen = secure_getenv("TMPDIR");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/hushpick-XXXXXX", chosen && *chosen ? chosen : "/var/tmp");
    int descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor < 0)
        return refuse(fault);
    unlink(path);
    spool->file = NEW(struct spool_file);
    if (!spool->file) {
        close(descriptor);
        return fail_memory(fault);
    }
    spool->file->descriptor = descriptor;
    crypto_stream_chacha20_keygen(spool->file->key);
    return true;
}

/* Encrypts or decrypts. A page's number is its nonce. */
static void apply_key(const struct spool_file *file, uint64_t page, char bytes[SPOOL_PAGE_BYTES])
{
    _Static_assert(sizeof page == crypto_stream_chacha20_NONCEBYTES, "a page's number must fill the nonce");
    crypto_stream_chacha20_xor((unsigned char *)bytes, (const unsigned char *)bytes, SPOOL_PAGE_BYTES,
                               (const unsigned char *)&page, file->key);
}

static bool write_tail(struct spool_file *file, struct fault *fault)
{
    apply_key(file, file->pages, file->tail);
    errno = ENOSPC; /* what a short write means */
    if (write(file->descriptor, file->tail, sizeof file->tail) != sizeof file->tail)
        return refuse(fault);
    file->pages++;
    file->held = 0;
    return true;
}

bool spool_append(struct spool *spool, struct span bytes, struct fault *fault)
{
    size_t room = SPOOL_MEMORY_BYTES - spool->start.length;
    size_t first = bytes.length < room ? bytes.length : room;
    if (first && !buffer_append(&spool->start, bytes.bytes, first))
        return fail_memory(fault);
    spool->length += bytes.length;
    for (bytes = span_after(bytes, first); bytes.length;) {
        if (!spool->file && !open_file(spool, fault))
            return false;
        struct spool_file *file = spool->file;
        if (span_pour(&bytes, file->tail, sizeof file->tail, &file->held) && !write_tail(file, fault))
            return false;
    }
    return true;
}

bool spool_fill(struct spool *spool, struct source *source, struct fault *fault)
{
    for (struct span piece; !source_has_ended(source);)
        if (!source_take(source, SOURCE_PIECE_BYTES, &piece, fault) || !spool_append(spool, piece, fault))
            return false;
    return true;
}

bool spool_read(struct spool *spool, uint64_t offset, void *into, size_t length, struct fault *fault)
{
    struct spool_file *file = spool->file;
    size_t copied = 0;
    if (offset < spool->start.length)
        span_pour(&(struct span){spool->start.bytes + offset, spool->start.length - offset}, into, length,
                  &copied);
    while (copied < length) {
        uint64_t page = (offset + copied - SPOOL_MEMORY_BYTES) / SPOOL_PAGE_BYTES;
        if (page < file->pages && file->cached != page + 1) {
            file->cached = 0;
            errno = EIO;
            if (pread(file->descriptor, file->cache, sizeof file->cache, (off_t)(page * SPOOL_PAGE_BYTES)) !=
                sizeof file->cache)
                return refuse(fault);
            apply_key(file, page, file->cache);
            file->cached = page + 1;
        }
        struct span bytes =
            span_after((struct span){page < file->pages ? file->cache : file->tail, SPOOL_PAGE_BYTES},
                       (offset + copied) % SPOOL_PAGE_BYTES);
        span_pour(&bytes, into, length, &copied);
    }
    return true;
}

void spool_release(struct spool *spool)
{
    if (spool->file) {
        close(spool->file->descriptor);
        sodium_memzero(spool->file, sizeof *spool->file);
    }
    free(spool->file);
    buffer_release(&spool->start);
    *spool = (struct spool){0};
}
