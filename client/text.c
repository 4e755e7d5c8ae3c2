#include "client/text.h"

#include "client/fail.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>
#include <wctype.h>

enum {
    PAGE_WIDTH = 80
};

void *must_resize(void *array, size_t count, size_t size)
{
    void *resized = reallocarray(array, count ? count : 1, size);
    if (!resized)
        fail_without_memory();
    return resized;
}

/* It stays within reach, so that a leak checker reports only what was lost by mistake. */
void *keep(void *memory)
{
    static struct text addresses;
    text_append(&addresses, (const char *)&memory, sizeof memory);
    return memory;
}

void *lasting(size_t count, size_t size)
{
    return keep(memset(must_resize(NULL, count, size), 0, count * size));
}

const char *string_of(const char *format, ...)
{
    FORMAT_INTO(string, format);
    return memcpy(lasting(string.length + 1, 1), string.bytes, string.length);
}

const char *joined(const char *one, const char *between, const char *other)
{
    return !one || !*one ? other : other && *other ? string_of("%s%s%s", one, between, other) : one;
}

char *const *split(const char *text, const char *separators)
{
    char *rest = text ? (char *)string_of("%s", text) : NULL;
    char **pieces = lasting(text ? strlen(text) + 2 : 1, sizeof *pieces);
    for (size_t count = 0; rest; count++)
        pieces[count] = strsep(&rest, separators);
    return pieces;
}

bool is_among(const char *word, const char *words)
{
    for (const char *at = words; at && *at; at += *at == ' ') {
        size_t length = strcspn(at, " ");
        if (length == strlen(word) && strncmp(at, word, length) == 0)
            return true;
        at += length;
    }
    return false;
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

const char *visible(const char *text)
{
    struct text escaped = {0};
    text_append_visible(&escaped, text, strlen(text), ESCAPE_ALL);
    return keep(escaped.bytes);
}

void write_text(FILE *file, const struct text *text, enum escaping escaping)
{
    AUTO_TEXT struct text escaped = {0};
    if (isatty(fileno(file))) {
        text_append_visible(&escaped, text->bytes, text->length, escaping);
        text = &escaped;
    }
    if (text->length > 0)
        fwrite(text->bytes, 1, text->length, file);
}

const char *prompt(const char *question)
{
    char typed[128] = "";
    fputs(question, stderr);
    clearerr(stdin);
    return fgets(typed, sizeof typed, stdin) ? string_of("%.*s", (int)strcspn(typed, "\n"), typed) : "";
}

void print_line(FILE *stream, const char *format, ...)
{
    FORMAT_INTO(line, format);
    if (stream == stderr)
        fflush(stdout); /* keeps the order where both go to one place */
    fprintf(stream, "%s\n", visible(line.bytes));
}

void print_wrapped(const char *term, int indent, const char *text)
{
    int column = printf("%s", term);
    if (column > 0 && column + 2 > indent) {
        putchar('\n');
        column = 0;
    }
    for (char *const *word = split(visible(text), " "); *word; word++) {
        if (column > indent && column + 1 + (int)strlen(*word) > PAGE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column += printf("%*s%s", column > indent ? 1 : indent - column, "", *word);
    }
    putchar('\n');
}
