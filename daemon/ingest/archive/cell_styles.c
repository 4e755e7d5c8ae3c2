#include "ingest/archive/cell_styles.h"

#include "ingest/text/xml.h"
#include "text/spans.h"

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

static bool open_element(void *context, const char *name, const char **attributes, struct fault *fault)
{
    struct cell_styles *styles = context;
    struct excerpt number = excerpt(span_of(xml_attribute(attributes, "numFmtId")));
    if (json_array_size(styles->styles) + json_object_size(styles->codes) > MOST_STYLES)
        return fail(fault, ERROR_TOO_LARGE, "A workbook may have at most %d styles.", MOST_STYLES);
    if (span_is_one_of(span_of(name), "cellXfs|cellStyleXfs|dxfs"))
        styles->in_cell_styles = strcmp(name, "cellXfs") == 0;
    if (strcmp(name, "numFmt") == 0 && !json_object_get(styles->codes, number.text))
        return json_object_set_new(
                   styles->codes, number.text,
                   json_string(excerpt(span_of(xml_attribute(attributes, "formatCode"))).text)) == 0 ||
               fail_memory(fault);
    return strcmp(name, "xf") != 0 || !styles->in_cell_styles ||
           json_array_append_new(styles->styles, json_string(number.text)) == 0 || fail_memory(fault);
}

bool cell_styles_read(struct cell_styles *styles, struct zip_reader *zip, size_t entry, struct fault *fault)
{
    AUTO(xml_release) struct xml xml = {.open = open_element, .context = styles};
    styles->codes = json_object();
    styles->styles = json_array();
    return styles->codes && styles->styles ? zip_entry_read(zip, entry, xml_stage(&xml), fault)
                                           : fail_memory(fault);
}

void cell_styles_release(struct cell_styles *styles)
{
    json_decref(styles->codes);
    json_decref(styles->styles);
}

/* The formats that are built in have only numbers. Of their dates and times, only that they are such matters.
 */
static const char *code_of(const struct cell_styles *styles, uint64_t style)
{
    const char *number = json_string_value(json_array_get(styles->styles, style));
    const char *code = number ? plan_text(styles->codes, number) : "";
    if (code)
        return code;
    if (span_is_one_of(span_of(number), "14|15|16|17|22|27|28|29|30|31|36|50|51|52|53|54|55|56|57|58"))
        return "d";
    return span_is_one_of(span_of(number), "18|19|20|21|32|33|34|35|45|46|47") ? "h"
           : strcmp(number, "2") == 0                                          ? "0.00"
                                                                               : "";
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
        else if (!quoted && *code == '[' && strchr(code, ']') && !strchr("hHmMsS", code[1]))
            code = strchr(code, ']');
        else if (!escaped || *code++ == '\\') {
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

struct clause cell_as_shown(const struct cell_styles *styles, uint64_t style, struct span stored,
                            double value)
{
    char shown[LONGEST_CODE];
    char meant[LONGEST_CODE];
    char shortest[NUMBER_TEXT_SIZE];
    uint64_t whole = 0;
    const char *code = code_of(styles, style);
    size_t length = strcasestr(code, "General") ? 0 : take_apart(code, shown, meant);
    /* Excel keeps 0.07 as 7.0000000000000007E-2. */
    struct clause plain = clause("%s", digits_parse(stored, &whole) ? excerpt(stored).text
                                                                    : number_format(value, shortest).bytes);
    if (!length || value < 0 || value > 1e18)
        return plain;
    if (strpbrk(meant, "dDyYhHsSmM") && value < 3e6)
        return as_date(value + (styles->counts_from_1904 ? DAYS_TO_1904 : 0),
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
