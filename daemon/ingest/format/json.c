/* JSON. An object at the top may be the first row, or may wrap the rows at any depth, and only its end shows
 * which of its lists there are to choose from. So it is spooled and looked through once before it is read.
 * Jansson has no streaming parser, and yajl, which is one, is no longer kept up. So the rows are cut out
 * here, and Jansson parses each. */
#include "ingest/format/format.h"
#include "ingest/format/json_stream.h"
#include "ingest/spool.h"
#include "proto/limits.h"
#include "text/spans.h"
#include "text/vocabulary.h"

#include <string.h>

enum {
    MOST_LISTS = 12
};

struct json_file {
    struct json_stream stream;
    bool decided;

    struct spool spool;
    struct json_cursor cursor;
    bool at_array, ended;
    char lists[MOST_LISTS][JSON_PATH_SIZE + 1]; /* the paths of the arrays that may hold rows */
    size_t list_count;
    unsigned traits; /* of the object's own keys */
    bool is_row;     /* by a key that no wrapper has */
};

/* "[lat],[lon]" is a header, and "{3F2504E0-...}" an id. */
static bool starts(struct span text)
{
    text = span_after(text, span_starts_with(text, "\x1e"));
    if (!text.length || (*text.bytes != '{' && *text.bytes != '['))
        return false;
    struct span rest = text_trim(span_after(text, 1));
    return !rest.length || span_starts_with(rest, "null") ||
           strchr(*text.bytes == '{' ? "\"'}/" : "{[]\"'/-0123456789", *rest.bytes);
}

/* Reads what has been spooled, with the rows at `path` or, if that is NULL, at the top. */
static bool decide(struct json_file *file, const char *path, struct fault *fault)
{
    struct stage stream = json_stream_stage(&file->stream);
    file->stream.path = path;
    file->decided = true;
    if (path && strcmp(path, "features") != 0)
        settle(file->stream.rows.reading, "rows", path);
    struct span part = {0};
    for (uint64_t offset = 0; offset < file->spool.length; offset += part.length)
        if (!spool_view(&file->spool, offset, &part, fault) || !stream.feed(stream.context, part, fault))
            return false;
    spool_release(&file->spool);
    return true;
}

/* `followed` says that another value comes after the object, as it does in JSON Lines. */
static bool choose_list(struct json_file *file, bool followed, struct fault *fault)
{
    struct reading *reading = file->stream.rows.reading;
    bool may_be_row =
        file->traits & (TRAIT_LAT | TRAIT_PERSON | TRAIT_GROUP | TRAIT_ID | TRAIT_ITEM | TRAIT_FROM);
    if (!file->list_count || file->is_row || (may_be_row && followed))
        return decide(file, NULL, fault);
    if (file->list_count == 1 && !may_be_row)
        return decide(file, file->lists[0], fault);
    for (size_t at = 0; at < file->list_count; at++)
        OFFER(reading, clause("the list \"%s\" holds the rows", file->lists[at]).text, "rows",
              file->lists[at]);
    if (may_be_row)
        OFFER(reading, "the object is itself a row", "rows", ".");
    return fail(fault, ERROR_BAD_FILE, "The JSON does not show where its rows are.");
}

/* `first` starts the array's first element. */
static void note_array(struct json_file *file, char first)
{
    struct span path = json_cursor_path(&file->cursor);
    const struct reading *reading = file->stream.rows.reading;
    if (holds_baskets(reading) && span_is_one_of(path, "items"))
        return;
    bool of_ids = !reading->options.dataset && span_is_one_of(path, "items");
    bool of_rows = first == '{' || first == '[' || (first == ']' && span_is_one_of(path, "features|agents"));
    if ((of_ids || of_rows) && path.length && file->list_count < MOST_LISTS && span_is_utf8(path))
        memcpy(file->lists[file->list_count++], path.bytes, path.length);
}

static void note_key(struct json_file *file)
{
    struct span key = json_cursor_path(&file->cursor);
    file->traits |= name_traits(key);
    file->is_row |= span_is_one_of(key, "agent|geometry|coordinates");
}

/* Looks at bytes until there is enough to decide by, and returns how many of them that took. */
static size_t survey(struct json_file *file, struct span piece, bool *enough)
{
    for (size_t at = 0; at < piece.length; at++) {
        char byte = piece.bytes[at];
        if (!file->cursor.in_string && is_json_space(byte))
            continue;
        if (file->at_array)
            note_array(file, byte);
        /* GeoJSON needs no second look, so a large file of it is never spooled. */
        bool features =
            file->at_array && file->list_count && strcmp(file->lists[file->list_count - 1], "features") == 0;
        *enough = features || file->ended || (!file->cursor.depth && byte != '{') ||
                  (!file->list_count && file->spool.length + at > LIMIT_LINE_BYTES);
        enum json_step step = *enough ? STEP_BROKEN : json_cursor_step(&file->cursor, byte);
        if (step == STEP_BROKEN) {
            *enough = true;
            return at;
        }
        if (step == STEP_KEY && file->cursor.depth == 1)
            note_key(file);
        file->at_array = step == STEP_ARRAY;
        file->ended = step == STEP_END;
    }
    return piece.length;
}

static bool feed(void *context, struct span piece, struct fault *fault)
{
    struct json_file *file = context;
    const char *asked = given(file->stream.rows.reading, "rows");
    if (!file->decided && (asked || file->stream.line_by_line) &&
        !decide(file, asked && strcmp(asked, ".") != 0 ? asked : NULL, fault))
        return false;
    if (!file->decided) {
        bool enough = false;
        size_t length = survey(file, piece, &enough);
        const char *last = file->list_count ? file->lists[file->list_count - 1] : "";
        if (!spool_append(&file->spool, (struct span){piece.bytes, length}, fault) ||
            (enough && !(strcmp(last, "features") == 0 ? decide(file, last, fault)
                                                       : choose_list(file, file->ended, fault))))
            return false;
        piece = span_after(piece, length);
    }
    return json_stream_stage(&file->stream).feed(&file->stream, piece, fault);
}

static bool finish(void *context, struct fault *fault)
{
    struct json_file *file = context;
    return (file->decided || choose_list(file, false, fault)) &&
           json_stream_stage(&file->stream).finish(&file->stream, fault);
}

static struct stage open_json(void *state, struct reading *reading, struct consumer consumer)
{
    struct json_file *file = state;
    file->stream = (struct json_stream){.rows = {.reading = reading, .consumer = consumer},
                                        .line = 1,
                                        .line_by_line = given_as(reading, "format", "jsonl")};
    settle(reading, "format", given(reading, "format"));
    return (struct stage){feed, finish, file};
}

static void release(void *state)
{
    struct json_file *file = state;
    json_stream_release(&file->stream);
    spool_release(&file->spool);
}

const struct format JSON_FORMAT = {
    .name = "json",
    .uses = FOR_ALL,
    .starts = starts,
    .size = sizeof(struct json_file),
    .open = open_json,
    .release = release,
};
