#include "ingest/archive/workbook.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    MOST_STYLES = 1 << 16, /* Excel's own limit is just below */
    LONGEST_CODE = 64,
    DAY_SECONDS = 86400,
    DAYS_TO_1970 = 25569,
    DAYS_TO_1904 = 1462
};

/* The formats that are built in have only numbers. Of their dates and times, only that they are such matters.
 */
static const char *code_of(const struct workbook *book, const char *number)
{
    const char *code = plan_text(book->codes, number);
    if (code)
        return code;
    if (span_is_one_of(span_of(number), "14|15|16|17|22|27|28|29|30|31|36|50|51|52|53|54|55|56|57|58"))
        return "d";
    return span_is_one_of(span_of(number), "18|19|20|21|32|33|34|35|45|46|47") ? "h"
           : strcmp(number, "2") == 0                                          ? "0.00"
                                                                               : "";
}

bool take_style(void *context, const struct xml_tag *tag, struct fault *fault)
{
    struct workbook *book = context;
    struct excerpt number = excerpt(xml_attribute(tag, "numFmtId"));
    if (json_array_size(book->formats) + json_object_size(book->codes) > MOST_STYLES)
        return fail(fault, ERROR_TOO_LARGE, "A workbook may have at most %d styles.", MOST_STYLES);
    if (strcmp(tag->name, "cellXfs") == 0)
        book->in_cell_styles = tag->attributes;
    if (xml_opens(tag, "numFmt") && !json_object_get(book->codes, number.text))
        reading_set(book->zip->reading, book->codes, number.text,
                    json_string(excerpt(xml_attribute(tag, "formatCode")).text));
    return !xml_opens(tag, "xf") || !book->in_cell_styles ||
           json_array_append_new(book->formats, json_string(code_of(book, number.text))) == 0 ||
           fail_memory(fault);
}

/* Parts the code for positive numbers into what it shows, and which of that is a place for a digit or a date.
 */
static size_t take_apart(const char *code, char shown[LONGEST_CODE], char meant[LONGEST_CODE])
{
    size_t length = 0;
    for (bool quoted = false; *code && (quoted || *code != ';') && length + 1 < LONGEST_CODE; code++) {
        bool escaped = !quoted && strchr("\\_*", *code) && code[1];
        if (*code == '"')
            quoted = !quoted;
        else if (!quoted && *code == '[' && strchr(code, ']') && code[1 + strspn(code + 1, "hHmMsS")] != ']')
            code = strchr(code, ']');
        else if (escaped ? *code++ == '\\' : quoted || length || *code != '#') {
            shown[length] = *code;
            meant[length++] = (char)(quoted || escaped ? ' ' : *code);
        }
    }
    shown[length] = meant[length] = '\0';
    return length;
}

static struct clause as_date(double days, bool has_day, bool has_time)
{
    time_t seconds = (time_t)round((days - DAYS_TO_1970) * DAY_SECONDS);
    struct tm parts;
    struct clause date = {""};
    has_time |= seconds % DAY_SECONDS != 0;
    if (gmtime_r(&seconds, &parts))
        strftime(date.text, sizeof date.text,
                 !has_day   ? "%H:%M:%S"
                 : has_time ? "%Y-%m-%d %H:%M:%S"
                            : "%Y-%m-%d",
                 &parts);
    return date;
}

struct clause cell_as_shown(const struct workbook *book, uint64_t style, struct span stored, double value)
{
    char shown[LONGEST_CODE];
    char meant[LONGEST_CODE];
    char shortest[NUMBER_TEXT_SIZE];
    uint64_t whole = 0;
    const char *code = json_string_value(json_array_get(book->formats, style));
    size_t length = !code || strcasestr(code, "General") ? 0 : take_apart(code, shown, meant);
    /* Excel keeps 0.07 as 7.0000000000000007E-2. */
    struct clause plain = clause("%s", digits_parse(stored, &whole) ? excerpt(stored).text
                                                                    : number_format(value, shortest).bytes);
    if (!length || value < 0 || value > 1e18)
        return plain;
    if (strpbrk(meant, "dDyYhHsSmM") && value < 3e6)
        return as_date(value + (book->counts_from_1904 ? DAYS_TO_1904 : 0),
                       strpbrk(meant, "dDyY") || value >= 1, strpbrk(meant, "hHsS"));
    size_t zeros = strspn(meant, "0");
    int places = meant[zeros] == '.' ? (int)strspn(meant + zeros + 1, "0") : 0;
    if (zeros && zeros + (size_t)(places ? places + 1 : 0) == length) {
        struct clause padded = clause("%0*.*f", (int)length, places, value);
        return value < 1e15 && strtod(padded.text, NULL) == value ? padded : plain;
    }
    /* A mask such as 00000-0000 or "C"0000 takes the digits from the right. */
    if (!strstr(meant, "00") || strpbrk(meant, ".,#?%eE") || meant[length - 1] != '0' ||
        !digits_parse(span_of(plain.text), &whole))
        return plain;
    for (size_t at = length; at-- > 0;)
        if (meant[at] == '0') {
            shown[at] = (char)('0' + whole % 10);
            whole /= 10;
        }
    return whole ? plain : clause("%s", shown);
}
