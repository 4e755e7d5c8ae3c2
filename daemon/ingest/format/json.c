/* JSON. Jansson has no streaming parser, and yajl, which is one, is no longer kept up. So values are cut out
 * here, and Jansson parses each: memory holds one row.
 *
 * The rows are the top-level values (JSON Lines), or the elements of a list: a top-level array, or the array
 * at one path in each top-level object. An object at the top may be the first row or may wrap the rows, so
 * its start is surveyed before it is read. */
#include "base/json_read.h"
#include "ingest/format/format.h"
#include "proto/limits.h"
#include "text/vocabulary.h"

#include <string.h>

enum {
    DEEPEST = 32,
    MOST_LISTS = 12,
    LONGEST_PATH = 256,
    SAFE_DIGITS = 18
};

/* It includes the sign that starts each text of a JSON sequence (RFC 7464). */
static const char SPACES[] = " \n\t\x1e";

#define BREAKS_OFF "The JSON breaks off before its closing bracket. Send the whole file."

struct json_file {
    struct source *text;
    struct reading *reading;
    struct span ahead; /* from the next sign on: more than a row may take, unless the file ends */
    uint64_t line;
    bool is_by_line; /* a line end closes a row, so that a broken one can be skipped */

    const char *wanted; /* the path of the rows, such as data.stations */
    bool is_only_list;  /* so it was proposed, and another list would put it in doubt */
    struct buffer path; /* of the value in hand */
    size_t lists_read;

    /* What the survey finds. */
    json_t *lists;   /* the paths of the arrays that may hold rows, as keys */
    unsigned traits; /* of the object's own keys */
    bool is_row;     /* by a key that no wrapper has */
};

/* "[lat],[lon]" is a header, and "{3F2504E0-...}" an id. */
bool starts_as_json(struct span text)
{
    text = span_after(text, span_starts_with(text, "\x1e"));
    if (!text.length || (*text.bytes != '{' && *text.bytes != '['))
        return false;
    struct span rest = text_trim(span_after(text, 1));
    return !rest.length || span_starts_with(rest, "null") ||
           strchr(*text.bytes == '{' ? "\"'}/" : "{[]\"'/-0123456789", *rest.bytes);
}

/* Moves past so many bytes, and any white space after them. */
static bool advance(struct json_file *file, size_t length, struct fault *fault)
{
    do {
        for (const char *at = file->ahead.bytes, *end = at + length;
             (at = memchr(at, '\n', (size_t)(end - at))); at++)
            file->line++;
        file->text->taken += length;
        if (!source_peek(file->text, LIMIT_LINE_BYTES + 1, &file->ahead, fault))
            return false;
        for (length = 0; length < file->ahead.length && strchr(SPACES, file->ahead.bytes[length]);)
            length++;
    } while (length);
    return true;
}

/* Of the string that starts the text. A line end breaks one off. */
static size_t string_length(struct span text)
{
    size_t at = 1;
    for (bool escaped = false; at < text.length && text.bytes[at] != '\n'; at++) {
        if (text.bytes[at] == '"' && !escaped)
            return at + 1;
        escaped = !escaped && text.bytes[at] == '\\';
    }
    return at;
}

/* Follows strings and brackets to the end of the value ahead, which stands within `depth` others. `is_closed`
 * says that its brackets are, so that what follows it is the next value. */
static bool measure(const struct json_file *file, unsigned depth, struct span *value, bool *is_closed,
                    struct fault *fault)
{
    struct span text = file->ahead;
    unsigned open = 0;
    size_t at = 0;
    for (bool has_ended = false; at < text.length && !has_ended && depth + open <= DEEPEST;) {
        char byte = text.bytes[at];
        if (byte == '\n' ? !open || file->is_by_line : !open && depth && strchr(",:]}", byte))
            break;
        at += byte == '"' ? string_length(span_after(text, at)) : 1;
        open += byte == '{' || byte == '[';
        has_ended = (byte == '}' || byte == ']') && open && --open == 0;
    }
    *value = (struct span){text.bytes, at};
    *is_closed = !open;
    if (depth + open > DEEPEST)
        return fail_line(fault, ERROR_BAD_FILE, file->line, "The JSON is nested more than %d deep.", DEEPEST);
    if (at > LIMIT_LINE_BYTES)
        return fail_line(
            fault, ERROR_TOO_LARGE, file->line,
            "The JSON value that starts here is longer than the limit for one row, %d bytes. Send the "
            "rows as an array, as JSON Lines or as a FeatureCollection.",
            LIMIT_LINE_BYTES);
    return !depth || at < text.length || !open || fail_line(fault, ERROR_BAD_FILE, file->line, BREAKS_OFF);
}

/* Puts quotes around each integer that is too long for Jansson, such as a hashed id, so that every digit
 * stays. */
static bool quote_long_integers(struct span text, struct buffer *into)
{
    for (size_t length = 0; text.length; text = span_after(text, length)) {
        size_t digits = 0;
        for (length = 0; length < text.length && strchr("0123456789+-.eE", text.bytes[length]); length++)
            digits += is_digit(text.bytes[length]);
        bool quoted = digits > SAFE_DIGITS && digits + (*text.bytes == '-') == length;
        if (!length)
            length = *text.bytes == '"' ? string_length(text) : 1;
        if (!buffer_append(into, "\"", quoted) || !buffer_append(into, text.bytes, length) ||
            !buffer_append(into, "\"", quoted))
            return false;
    }
    return true;
}

/* Parses the value ahead, and moves past it. A row goes to the consumer, and any other value to `other`. */
static bool take_value(struct json_file *file, unsigned depth, json_t **other, struct fault *fault)
{
    AUTO(buffer_release) struct buffer quoted = {0};
    struct span text;
    json_error_t error;
    bool is_closed = false;
    bool out_of_memory = false;
    if (!measure(file, depth, &text, &is_closed, fault))
        return false;
    json_auto_t *value = json_read(text, &error, &out_of_memory);
    if (!value && !out_of_memory && json_error_code(&error) == json_error_numeric_overflow) {
        out_of_memory = !quote_long_integers(text, &quoted);
        value = out_of_memory ? NULL
                              : json_read((struct span){quoted.bytes, quoted.length}, &error, &out_of_memory);
    }
    if (out_of_memory)
        return fail_memory(fault);
    /* JSON Lines show themselves by their first row. */
    bool is_one_line = !span_has(text, '\n');
    file->is_by_line |= !depth && is_one_line && !file->reading->rows;
    if (value && other)
        *other = json_incref(value);
    if (value)
        return (other || pass_json(file->reading, value, file->line, fault)) &&
               advance(file, text.length, fault);
    /* After a bracket or a quote has gone astray, nothing says where the next row starts. */
    fault_set(fault, !other && (depth ? is_closed : is_one_line) ? ERROR_BAD_ROW : ERROR_BAD_FILE, NULL,
              "This is not valid JSON: %s.",
              json_error_code(&error) == json_error_null_character ? "text may not hold a NUL (\\u0000)"
                                                                   : excerpt(span_of(error.text)).text);
    return reading_reject(file->reading, file->line + (uint64_t)(error.line > 0 ? error.line - 1 : 0),
                          fault) &&
           advance(file, text.length, fault);
}

/* Moves from the bracket that opens an array or an object, or from the end of a member, to the next member.
 * Where the `closer` comes instead, it moves past that. */
static bool next_member(struct json_file *file, char closer, bool is_first, bool *has_more,
                        struct fault *fault)
{
    bool is_parted = is_first || *file->ahead.bytes == ',';
    if (is_parted && !advance(file, 1, fault))
        return false;
    if (!file->ahead.length)
        return fail_line(fault, ERROR_BAD_FILE, file->line, BREAKS_OFF);
    *has_more = *file->ahead.bytes != closer;
    if (*has_more && (!is_parted || strchr(",:]}", *file->ahead.bytes)))
        return fail_line(fault, ERROR_BAD_FILE, file->line,
                         "This is not valid JSON: rows need one comma between them.");
    return *has_more || advance(file, 1, fault);
}

/* The sign that starts the first element of the array ahead. */
static char first_in_list(const struct json_file *file)
{
    struct span inside = text_trim(span_after(file->ahead, 1));
    return (char)(inside.length ? *inside.bytes : ']');
}

/* Other lists than that of the rows are passed over. */
static bool read_list(struct json_file *file, unsigned depth, bool has_rows, struct fault *fault)
{
    file->lists_read += has_rows;
    for (bool is_first = true, has_more = false; next_member(file, ']', is_first, &has_more, fault);
         is_first = false) {
        struct span text;
        if (!has_more)
            return true;
        if (has_rows ? !take_value(file, depth + 1, NULL, fault)
                     : !measure(file, depth + 1, &text, &(bool){false}, fault) ||
                           !advance(file, text.length, fault))
            break;
    }
    return false;
}

static void note_member(struct json_file *file, struct span path, unsigned depth)
{
    struct reading *reading = file->reading;
    char first = (char)(*file->ahead.bytes == '[' ? first_in_list(file) : '\0');
    bool of_rows = first == '{' || first == '[' || (first == ']' && span_is_one_of(path, "features|agents"));
    if (span_is_one_of(path, "items"))
        of_rows = first && (!reading->options.dataset || (of_rows && !holds_baskets(reading)));
    if (depth == 1) {
        file->traits |= name_traits(path);
        file->is_row |= span_is_one_of(path, "agent|geometry|coordinates");
    }
    if (of_rows && path.length && path.length < LONGEST_PATH && json_object_size(file->lists) < MOST_LISTS)
        reading_set(reading, file->lists, path.bytes, json_null());
}

static bool ask_for_list(const struct json_file *file, bool may_be_row, struct fault *fault)
{
    struct reading *reading = file->reading;
    for (void *at = json_object_iter(file->lists); at; at = json_object_iter_next(file->lists, at))
        OFFER(reading, clause("the list \"%s\" holds the rows", json_object_iter_key(at)).text, "rows",
              json_object_iter_key(at));
    if (may_be_row)
        OFFER(reading, "the object is itself a row", "rows", ".");
    return fail(fault, ERROR_BAD_FILE, "The JSON does not show where its rows are.");
}

/* Goes through a value around the rows, so that nothing malformed gets by, and notes its lists. */
static bool walk(struct json_file *file, unsigned depth, struct fault *fault)
{
    struct buffer *path = &file->path;
    size_t start = path->length;
    json_auto_t *scalar = NULL;
    if (*file->ahead.bytes == '[')
        return read_list(file, depth, depth && file->wanted && strcmp(path->bytes, file->wanted) == 0, fault);
    if (*file->ahead.bytes != '{' || depth == DEEPEST)
        return take_value(file, depth, &scalar, fault);
    for (bool is_first = true, has_more = false; next_member(file, '}', is_first, &has_more, fault);
         is_first = false) {
        json_auto_t *key = NULL;
        if (!has_more || !take_value(file, depth + 1, &key, fault))
            return !has_more;
        if (!json_is_string(key) || *file->ahead.bytes != ':')
            return fail_line(fault, ERROR_BAD_FILE, file->line,
                             file->ahead.length ? "This is not valid JSON: a key and a colon are needed."
                                                : BREAKS_OFF);
        path->length = start;
        if (!buffer_print(path, "%s%s", depth ? "." : "", json_string_value(key)))
            return fail_memory(fault);
        if (!advance(file, 1, fault))
            break;
        note_member(file, span_of(path->bytes), depth + 1);
        if (file->is_only_list && json_object_size(file->lists) > 1)
            return ask_for_list(file, false, fault);
        if (!walk(file, depth + 1, fault))
            break;
    }
    return false;
}

/* Sets `wanted`, unless the object ahead is a row. What is malformed is refused when it is read. */
static bool survey(struct json_file *file, struct fault *fault)
{
    struct source top = {.held = {(char *)file->ahead.bytes, file->ahead.length}, .is_whole = true};
    struct json_file seen = {&top, file->reading, .ahead = file->ahead, .lists = file->lists};
    bool is_walked = walk(&seen, 0, fault);
    buffer_release(&seen.path);
    if (!is_walked && fault->code == ERROR_OUT_OF_MEMORY)
        return false;
    bool may_be_row =
        seen.traits & (TRAIT_LAT | TRAIT_PERSON | TRAIT_GROUP | TRAIT_ID | TRAIT_ITEM | TRAIT_FROM);
    if (file->reading->options.network && json_object_get(file->lists, "sources") &&
        json_object_get(file->lists, "destinations"))
        return fail(fault, ERROR_BAD_FILE,
                    "This is OSRM's table, which has no ids of sites. Write it as CSV with lat, lon, site "
                    "and the time.");
    if (json_object_get(file->lists, "features"))
        file->wanted = "features";
    if (file->wanted || !json_object_size(file->lists) || seen.is_row ||
        (may_be_row && is_walked && seen.ahead.length))
        return true;
    file->is_only_list = !may_be_row && json_object_size(file->lists) == 1;
    file->wanted = json_object_iter_key(json_object_iter(file->lists));
    settle(file->reading, "rows", file->wanted);
    return file->is_only_list || ask_for_list(file, may_be_row, fault);
}

static bool read_values(struct json_file *file, struct fault *fault)
{
    struct reading *reading = file->reading;
    for (bool had_row = false; file->ahead.length;) {
        size_t lists_before = file->lists_read;
        uint64_t line = file->line;
        bool is_list = *file->ahead.bytes == '[' && !had_row && !file->is_by_line &&
                       (strchr("{[]", first_in_list(file)) || !reading->options.dataset);
        file->path.length = 0;
        if (file->wanted ? !walk(file, 0, fault) : is_list && !read_list(file, 0, true, fault))
            return false;
        if (file->lists_read == lists_before + 1)
            continue;
        if (lists_before)
            return fail_line(fault, ERROR_BAD_FILE, line,
                             "More text follows the list of rows. Remove it or, if each line is a row, pass "
                             "?format=jsonl.");
        if (file->wanted)
            return fail(fault, ERROR_BAD_FILE, "The JSON has %s list at \"%s\". Check ?rows=.",
                        file->lists_read ? "more than one" : "no", excerpt(span_of(file->wanted)).text);
        if (!had_row && plan_says(reading->plan, "format", "json"))
            settle(reading, "format", "jsonl");
        had_row = true;
        if (!take_value(file, 0, NULL, fault))
            return false;
    }
    return true;
}

bool read_json(struct reading *reading, struct source *source, struct fault *fault)
{
    json_auto_t *lists = json_object();
    struct json_file file = {source, reading, span_of(""), .line = 1, .lists = lists};
    file.wanted = given_as(reading, "rows", ".") ? NULL : given(reading, "rows");
    file.is_by_line = given_as(reading, "format", "jsonl") && !file.wanted;
    settle(reading, "format", given(reading, "format"));
    bool done =
        (lists ? advance(&file, 0, fault) : fail_memory(fault)) &&
        (given(reading, "rows") || file.is_by_line || *file.ahead.bytes != '{' || survey(&file, fault)) &&
        read_values(&file, fault);
    buffer_release(&file.path);
    return done;
}
