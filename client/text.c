#include "client/text.h"

#include "client/fail.h"

#include <errno.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

enum {
    PAGE_WIDTH = 80
};

void *must_allocate(size_t size)
{
    return must_resize(NULL, size, 1);
}

void *must_resize(void *array, size_t count, size_t size)
{
    void *resized = reallocarray(array, count ? count : 1, size);
    if (!resized)
        fail_without_memory();
    return resized;
}

const char *text_keep(const struct text *text)
{
    static json_t *kept;
    if (!kept)
        kept = json_array();
    json_t *string = json_stringn_nocheck(text->bytes ? text->bytes : "", text->length);
    json_array_append_new(kept, string);
    return json_string_value(string);
}

const char *string_of(const char *format, ...)
{
    FORMAT_INTO(string, format);
    return text_keep(&string);
}

bool same(const char *one, const char *other)
{
    return one && other && strcmp(one, other) == 0;
}

bool starts_with(const char *text, const char *start)
{
    return text && strncmp(text, start, strlen(start)) == 0;
}

const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

void text_append(struct text *text, const char *bytes, size_t length)
{
    if (!text->bytes || text->capacity - text->length <= length) {
        size_t needed = text->length + length + 1;
        text->bytes = must_resize(text->bytes, needed, 2);
        text->capacity = needed * 2;
    }
    if (length > 0)
        memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_format(struct text *text, const char *format, va_list values)
{
    int length = vasprintf(&text->bytes, format, values);
    if (length < 0)
        fail_without_memory();
    text->length = text->capacity = (size_t)length;
}

void text_add(struct text *text, const char *format, ...)
{
    FORMAT_INTO(string, format);
    text_append(text, string.bytes, string.length);
}

void text_release(struct text *text)
{
    free(text->bytes);
    *text = (struct text){0};
}

const char *file_title(const char *path)
{
    return same(path, "-") ? "standard input" : path;
}

bool text_read_file(struct text *text, const char *path, size_t most)
{
    FILE *file = same(path, "-") ? stdin : fopen(path, "rb");
    if (!file)
        return false;
    char piece[1 << 16];
    size_t length;
    do {
        length = fread(piece, 1, sizeof piece, file);
        text_append(text, piece, length);
    } while (length == sizeof piece && text->length <= most);

    int error = ferror(file) ? errno : text->length > most ? EFBIG : 0;
    if (file != stdin)
        fclose(file);
    errno = error;
    return error == 0;
}

static bool is_safe_to_show(wchar_t character, enum escaping escaping)
{
    if (character == L'\n' || character == L'\t')
        return escaping != ESCAPE_ALL;
    bool reorders =
        (character >= 0x202a && character <= 0x202e) || (character >= 0x2066 && character <= 0x2069);
    /* Past the basic plane there are no controls, only characters that may be newer than the C library. */
    return character > 0xffff || (iswprint((wint_t)character) && !reorders);
}

size_t text_append_visible(struct text *text, const char *bytes, size_t length, enum escaping escaping)
{
    size_t width = 0;
    text_append(text, "", 0);
    for (size_t at = 0, size; at < length; at += size) {
        wchar_t character = 0;
        size = mbrtowc(&character, bytes + at, length - at, &(mbstate_t){0});
        bool decoded = size <= length - at;
        if (!decoded || size == 0)
            size = 1;
        bool ends_line = character == L'\r' && at + 1 < length && bytes[at + 1] == '\n';

        if (decoded && is_safe_to_show(ends_line ? L'\n' : character, escaping)) {
            text_append(text, bytes + at, size);
            int columns = wcwidth(character);
            width += columns < 0 ? 1 : (size_t)columns;
            continue;
        }
        size_t before = text->length;
        if (decoded && (size > 1 || escaping == ESCAPE_IN_JSON))
            text_add(text, "\\u%04x", (unsigned)character);
        else if (escaping == ESCAPE_IN_JSON) /* valid UTF-8, on a system that has no locale for it */
            text_append(text, bytes + at, 1);
        else
            text_add(text, "\\x%02x", (unsigned char)bytes[at]);
        width += text->length - before;
    }
    return width;
}

void print_line(FILE *stream, const char *format, ...)
{
    FORMAT_INTO(line, format);

    AUTO_TEXT struct text visible = {0};
    text_append_visible(&visible, line.bytes, line.length, ESCAPE_ALL);
    if (stream == stderr)
        fflush(stdout); /* keeps the order where both go to one place */
    fprintf(stream, "%s\n", visible.bytes);
}

void print_wrapped(const char *term, int indent, const char *text)
{
    AUTO_TEXT struct text visible = {0};
    text_append_visible(&visible, text, strlen(text), ESCAPE_ALL);
    int column = printf("%s", term);
    if (column > 0 && column + 2 > indent) {
        putchar('\n');
        column = 0;
    }
    for (const char *word = visible.bytes; *word;) {
        int length = (int)strcspn(word, " ");
        if (column > indent && column + 1 + length > PAGE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column += printf("%*s%.*s", column > indent ? 1 : indent - column, "", length, word);
        word += length + (word[length] == ' ');
    }
    putchar('\n');
}
