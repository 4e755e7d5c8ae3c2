#include "ingest/format/json_cursor.h"

static void extend_path(struct json_cursor *cursor, char byte)
{
    if (cursor->length < sizeof cursor->path)
        cursor->path[cursor->length++] = byte;
}

static enum json_step step_in_string(struct json_cursor *cursor, char byte)
{
    cursor->in_string = cursor->escaped || byte != '"';
    cursor->escaped = !cursor->escaped && byte == '\\';
    if (byte == '\n')
        return STEP_BROKEN;
    if (cursor->in_key && cursor->in_string)
        extend_path(cursor, byte);
    return cursor->in_key && !cursor->in_string ? STEP_KEY : STEP_PLAIN;
}

static void open_string(struct json_cursor *cursor)
{
    cursor->in_string = true;
    cursor->in_key = cursor->awaits_key && !cursor->array_depth;
    cursor->awaits_key = false;
    if (cursor->in_key)
        cursor->length = cursor->starts[cursor->depth];
    if (cursor->in_key && cursor->depth > 1)
        extend_path(cursor, '.');
}

enum json_step json_cursor_step(struct json_cursor *cursor, char byte)
{
    if (cursor->in_string)
        return step_in_string(cursor, byte);
    switch (byte) {
    case '"':
        open_string(cursor);
        return STEP_PLAIN;
    case ',':
        cursor->awaits_key = true;
        return STEP_PLAIN;
    case '{':
    case '[':
        if (cursor->depth == JSON_DEEPEST)
            return STEP_BROKEN;
        cursor->starts[++cursor->depth] = cursor->length;
        cursor->awaits_key = true;
        if (byte == '{' || cursor->array_depth)
            return STEP_PLAIN;
        cursor->array_depth = cursor->depth;
        return STEP_ARRAY;
    case '}':
    case ']':
        if (cursor->depth == cursor->array_depth)
            cursor->array_depth = 0;
        return cursor->depth && --cursor->depth == 0 ? STEP_END : STEP_PLAIN;
    default:
        return STEP_PLAIN;
    }
}

struct span json_cursor_path(const struct json_cursor *cursor)
{
    return (struct span){cursor->path, cursor->length};
}
