#include "ingest/spool.h"

#include "ingest/text/source.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

static bool refuse(struct fault *fault)
{
    char reason[128];
    return fail(fault, ERROR_STORAGE,
                "The daemon cannot use a temporary file for this upload (%s). Make room in its TMPDIR.",
                strerror_r(errno, reason, sizeof reason));
}

/* It has a name for a moment, while it is still empty. Not every file system has O_TMPFILE. */
static bool open_file(struct spool *spool, struct fault *fault)
{
    const char *chosen = secure_getenv("TMPDIR");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/hushpick-XXXXXX", chosen && *chosen ? chosen : "/var/tmp");
    int descriptor = mkostemp(path, O_CLOEXEC | O_APPEND);
    if (descriptor < 0)
        return refuse(fault);
    unlink(path);
    spool->file = fdopen(descriptor, "a+");
    if (!spool->file) {
        close(descriptor);
        return fail_memory(fault);
    }
    crypto_stream_chacha20_keygen(spool->key);
    return true;
}

/* Encrypts or decrypts. The file is one stream of the cipher, which can be entered at any block. */
static void apply_key(const struct spool *spool, uint64_t offset, unsigned char *bytes, size_t length)
{
    static const unsigned char NONCE[crypto_stream_chacha20_NONCEBYTES];
    unsigned char block[64] = {0};
    size_t before = offset % sizeof block;
    size_t first = MIN(length, sizeof block - before);
    memcpy(block + before, bytes, first);
    crypto_stream_chacha20_xor_ic(block, block, sizeof block, NONCE, offset / sizeof block, spool->key);
    memcpy(bytes, block + before, first);
    crypto_stream_chacha20_xor_ic(bytes + first, bytes + first, length - first, NONCE,
                                  offset / sizeof block + 1, spool->key);
}

bool spool_append(struct spool *spool, struct span bytes, struct fault *fault)
{
    size_t length = MIN(bytes.length, SPOOL_MEMORY_BYTES - spool->start.length);
    if (length && !buffer_append(&spool->start, bytes.bytes, length))
        return fail_memory(fault);
    for (spool->length += length; (bytes = span_after(bytes, length)).length; spool->length += length) {
        unsigned char page[SPOOL_PAGE_BYTES];
        if (!spool->file && !open_file(spool, fault))
            return false;
        length = MIN(bytes.length, sizeof page);
        apply_key(spool, spool->length, memcpy(page, bytes.bytes, length), length);
        if (fwrite(page, 1, length, spool->file) != length)
            return refuse(fault);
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
    size_t held = offset < spool->start.length ? MIN(length, spool->start.length - offset) : 0;
    unsigned char *rest = held ? mempcpy(into, spool->start.bytes + offset, held) : into;
    if (held == length)
        return true;
    errno = EIO; /* what a short read means */
    if (fseeko(spool->file, (off_t)(offset + held - SPOOL_MEMORY_BYTES), SEEK_SET) != 0 ||
        fread(rest, 1, length - held, spool->file) != length - held)
        return refuse(fault);
    apply_key(spool, offset + held, rest, length - held);
    return true;
}

void spool_release(struct spool *spool)
{
    if (spool->file)
        fclose(spool->file);
    buffer_release(&spool->start);
    sodium_memzero(spool, sizeof *spool);
}
