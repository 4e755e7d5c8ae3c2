#include "ingest/archive/zip_file.h"

#include <string.h>

enum {
    MOST_DIRECTORY_BYTES = 4 << 20
};

static bool refuse_entries(struct fault *fault)
{
    return fail(fault, ERROR_TOO_LARGE,
                "An archive may have at most %d entries, in a directory of %d MiB. Send only the table.",
                ZIP_MOST_ENTRIES, MOST_DIRECTORY_BYTES >> 20);
}

/* libzip makes room for as many entries as a zip64 record claims, before it reads any. */
static bool check_claim(struct zip_reader *archive, const char *bytes, size_t length)
{
    enum {
        RECORD_BYTES = 56,
        COUNT_AT = 32
    };
    const char *end = bytes + length;
    for (const char *at = bytes; (at = memmem(at, (size_t)(end - at), "PK\6\6", 4)); at++) {
        uint64_t count = end - at >= RECORD_BYTES ? integer_at(at + COUNT_AT, sizeof count, false) : 0;
        if (count > ZIP_MOST_ENTRIES && count < archive->spool.length)
            return refuse_entries(&archive->failure);
    }
    return true;
}

static zip_int64_t give_bytes(struct zip_reader *archive, void *into, uint64_t wanted)
{
    uint64_t left = archive->spool.length - archive->position;
    size_t length = wanted < left ? wanted : left;
    bool opening = !archive->zip;
    archive->taken += length;
    if ((opening && archive->taken > MOST_DIRECTORY_BYTES && !refuse_entries(&archive->failure)) ||
        !spool_read(&archive->spool, archive->position, into, length, &archive->failure) ||
        (opening && length && !check_claim(archive, into, length)))
        return -1;
    archive->position += length;
    return (zip_int64_t)length;
}

static zip_int64_t serve(void *context, void *data, zip_uint64_t length, zip_source_cmd_t command)
{
    struct zip_reader *archive = context;
    zip_stat_t *facts = data;
    zip_int64_t offset = 0;
    switch (command) {
    case ZIP_SOURCE_SUPPORTS:
        return ZIP_SOURCE_SUPPORTS_SEEKABLE;
    case ZIP_SOURCE_STAT:
        zip_stat_init(facts);
        facts->valid = ZIP_STAT_SIZE;
        facts->size = archive->spool.length;
        return sizeof *facts;
    case ZIP_SOURCE_READ:
        return give_bytes(archive, data, length);
    case ZIP_SOURCE_SEEK:
        offset = zip_source_seek_compute_offset(archive->position, archive->spool.length, data, length, NULL);
        if (offset >= 0)
            archive->position = (uint64_t)offset;
        return offset < 0 ? -1 : 0;
    case ZIP_SOURCE_TELL:
        return (zip_int64_t)archive->position;
    case ZIP_SOURCE_ERROR: /* a seek out of range, unless there is a `failure` */
        return zip_error_to_data(&(zip_error_t){.zip_err = ZIP_ER_INCONS}, data, length);
    default:
        return 0;
    }
}

static bool refuse(const struct zip_reader *archive, zip_error_t *error, struct fault *fault)
{
    if (archive->failure.code) {
        *fault = archive->failure;
        return false;
    }
    if (zip_error_code_zip(error) == ZIP_ER_MEMORY)
        return fail_memory(fault);
    return fail(
        fault, ERROR_BAD_FILE,
        "The zip archive or workbook cannot be read (%s). Send it whole and with no password, or save "
        "the table as CSV.",
        zip_error_strerror(error));
}

bool zip_reader_open(struct zip_reader *archive, struct fault *fault)
{
    AUTO(zip_error_fini) zip_error_t error = {0};
    zip_source_t *source = zip_source_function_create(serve, archive, &error);
    archive->zip = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    if (!archive->zip) {
        zip_source_free(source);
        return refuse(archive, &error, fault);
    }
    archive->count = (size_t)zip_get_num_entries(archive->zip, 0);
    return archive->count <= ZIP_MOST_ENTRIES || refuse_entries(fault);
}

void zip_reader_release(struct zip_reader *archive)
{
    if (archive->zip)
        zip_discard(archive->zip);
    spool_release(&archive->spool);
}

struct span zip_entry_name(const struct zip_reader *archive, size_t entry)
{
    const char *name = zip_get_name(archive->zip, entry, ZIP_FL_ENC_GUESS);
    return span_of(name && span_is_utf8(span_of(name)) ? name : "");
}

size_t zip_entry_find(const struct zip_reader *archive, const char *name)
{
    zip_int64_t entry = zip_name_locate(archive->zip, name, ZIP_FL_NOCASE);
    return entry < 0 ? NO_ENTRY : (size_t)entry;
}

static bool unpack_more(struct source *source, struct fault *fault)
{
    struct zip_entry *entry = (struct zip_entry *)source;
    struct zip_reader *archive = entry->archive;
    char piece[SOURCE_PIECE_BYTES];
    if (!entry->file && !(entry->file = zip_fopen_index(archive->zip, entry->number, 0)))
        return refuse(archive, zip_get_error(archive->zip), fault);
    zip_int64_t length = zip_fread(entry->file, piece, sizeof piece);
    if (length < 0)
        return refuse(archive, zip_file_get_error(entry->file), fault);
    source->is_whole = length == 0;
    return !length || (reading_grow(archive->reading, (size_t)length, fault) &&
                       (buffer_append(&source->held, piece, (size_t)length) || fail_memory(fault)));
}

struct zip_entry zip_entry_of(struct zip_reader *archive, size_t entry)
{
    return (struct zip_entry){{unpack_more, .is_whole = entry == NO_ENTRY}, archive, entry, NULL};
}

void zip_entry_release(struct zip_entry *entry)
{
    if (entry->file)
        zip_fclose(entry->file);
    buffer_release(&entry->source.held);
}

bool zip_read_xml(struct zip_reader *archive, size_t entry, xml_handler *handle, void *context,
                  struct fault *fault)
{
    AUTO(zip_entry_release) struct zip_entry xml = zip_entry_of(archive, entry);
    return entry == NO_ENTRY || xml_read(&xml.source, NULL, handle, context, fault);
}
