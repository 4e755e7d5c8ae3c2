/* Building text, and showing it safely. When memory runs out, these end the program. */
#ifndef CLIENT_TEXT_H
#define CLIENT_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void *must_resize(void *array, size_t count, size_t size);

/* A command is one short run, so what these give has no owner, and lasts until the program ends. What can be
 * as large as a body, or is made over and over while it waits, goes in a struct text. */
void *keep(void *memory);
void *lasting(size_t count, size_t size); /* zeroed */
const char *string_of(const char *format, ...) PRINTF_LIKE(1, 2);

/* Both, with `between` only if neither is empty. NULL counts as empty. */
const char *joined(const char *one, const char *between, const char *other);

/* The pieces between any of the separators, up to a NULL. A text of NULL has none. */
char *const *split(const char *text, const char *separators);

/* Is `word` one of `words`, which have spaces between them? */
bool is_among(const char *word, const char *words);

bool same(const char *one, const char *other);
bool starts_with(const char *text, const char *start);

/* "s", unless the count is one. */
const char *plural(size_t count);

/* A zeroed text is empty. After any addition a NUL follows its bytes. */
struct text {
    char *bytes;
    size_t length;
    size_t capacity;
};

void text_append(struct text *text, const char *bytes, size_t length);
void text_add(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_release(struct text *text);
#define AUTO_TEXT __attribute__((cleanup(text_release)))

/* In a function like printf(): declares a text, which holds the format with the arguments that follow it. */
#define FORMAT_INTO(name, format)                                                                            \
    AUTO_TEXT struct text name = {0};                                                                        \
    va_list values;                                                                                          \
    va_start(values, format);                                                                                \
    text_format(&(name), format, values);                                                                    \
    va_end(values)
void text_format(struct text *text, const char *format, va_list values) PRINTF_LIKE(2, 0);

/* How messages name a file, which may be "-". */
const char *file_title(const char *path);

/* Appends a whole file, or standard input for "-". False, with errno set, if it cannot be read or is
 * longer than `most` bytes. */
bool text_read_file(struct text *text, const char *path, size_t most);

/* What becomes of a character that a terminal would obey, or that reorders the text around it. */
enum escaping {
    ESCAPE_ALL,        /* written as \x1b or \u202e */
    ESCAPE_KEEP_LINES, /* the same, but line ends and tabs stay */
    ESCAPE_IN_JSON,    /* written so that a JSON document keeps its meaning */
};

/* Appends `bytes` in a form that is safe to show, and returns how many columns that takes. */
size_t text_append_visible(struct text *text, const char *bytes, size_t length, enum escaping escaping);

const char *visible(const char *text); /* with ESCAPE_ALL */

/* For a program's input: as it is, unless the file is a terminal. A failure shows in ferror(). */
void write_text(FILE *file, const struct text *text, enum escaping escaping);

/* The next line of standard input, without its end. */
const char *prompt(const char *question);

/* Prints one line, wholly escaped. All that a file or the daemon has said reaches people through here. */
void print_line(FILE *stream, const char *format, ...) PRINTF_LIKE(2, 3);

/* Prints `term`, then the text, escaped, in a column of its own that starts at `indent`. */
void print_wrapped(const char *term, int indent, const char *text);

#endif
