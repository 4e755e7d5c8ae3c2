/* Reads which name a row has in each of its dataset's groups. An empty cell is in "other". */
#include "ingest/typed/agents.h"

#include <string.h>
#include <time.h>

/* The first few are ISO 8601. The rest are only offered as choices, a time of day also behind each date. */
static const char *const TIME_FORMATS[] = {"%Y-%m-%dT%H:%M",
                                           "%Y-%m-%d %H:%M",
                                           "%H:%M",
                                           "%Y%m%dT%H%M",
                                           "%I:%M %p",
                                           "%I:%M:%S %p",
                                           "%H",
                                           "%H.%M",
                                           NULL};
static const char *const DATE_FORMATS[] = {"%Y-%m-%d",  "%Y%m%dT%H%M", "%Y/%m/%d", "%Y%m%d",   "%m/%d/%Y",
                                           "%d/%m/%Y",  "%d.%m.%Y",    "%d-%m-%Y", "%m-%d-%Y", "%m/%d/%y",
                                           "%d/%m/%y",  "%d.%m.%y",    "%d %b %Y", "%d-%b-%Y", "%d-%b-%y",
                                           "%b %d, %Y", "%a",          NULL};

static const struct clock {
    const char *parameter, *noun;
    const char *const *formats;
    size_t standard;
} CLOCKS[] = {
    [GROUP_BY_HOUR] = {"time_format", "time of day", TIME_FORMATS, 4},
    [GROUP_BY_WEEKDAY] = {"date_format", "date", DATE_FORMATS, 2},
};

bool groups_find(struct groups *groups, struct columns *columns, struct fault *fault)
{
    struct reading *reading = columns->reading;
    const struct dataset_shape *shape = reading->options.dataset;
    for (uint32_t at = 0; at < shape->group_count; at++) {
        const struct group *group = &shape->groups[at];
        size_t *column = &groups->columns[at];
        if (!(columns->header->names ? columns_called : columns_keyed)(columns, span_of(group->column),
                                                                       column, fault))
            return false;
        /* A JSON file may leave out a key that has no value. */
        if (*column == NO_COLUMN && (!columns->header->keyed || reading->pointer))
            return fail_file(
                fault, excerpt(span_of(group->column)).text,
                "There is no such column, though the dataset's declaration names it for the group "
                "\"%s\". The other columns are %s.",
                group->name, columns_list(columns, 0).text);
        if (*column != NO_COLUMN && !columns->uses[*column])
            columns_use(columns, *column, "group");
        const char *parameter = CLOCKS[group->rule].parameter;
        if (parameter && !group->format && !given(reading, parameter))
            settle(reading, parameter, plan_text(reading->options.earlier, parameter));
        groups->formats[at] = parameter && (given(reading, parameter) || !group->format)
                                  ? plan_text(reading->plan, parameter)
                                  : group->format;
    }
    return true;
}

/* What follows the format must not change the answer: seconds and a zone after a time, and any time after a
 * date. So "7:30 PM" does not fit %H:%M. Nor does 7/1/18 fit %m/%d/%Y, or 30 February anything. */
static bool fits(const char *text, const char *format, enum group_rule rule, struct tm *time)
{
    *time = (struct tm){.tm_hour = -1, .tm_wday = -1};
    const char *rest = strptime(text, format, time);
    struct tm day = {.tm_year = time->tm_year, .tm_mon = time->tm_mon, .tm_mday = time->tm_mday};
    if (!rest ||
        (time->tm_mday && (time->tm_year < -900 || timegm(&day) == -1 || day.tm_mday != time->tm_mday)))
        return false;
    if (rule == GROUP_BY_WEEKDAY)
        return time->tm_wday >= 0 && (time->tm_year || !time->tm_mday) && strchr(" T,", *rest);
    bool has_minutes = strpbrk(format, "MRT");
    return time->tm_hour >= 0 && !is_digit(*rest) &&
           !rest[has_minutes ? strspn(rest, "0123456789:.,+- ZUTC") : 0];
}

static void offer_formats(struct reading *reading, enum group_rule rule, const char *date, const char *text)
{
    for (const char *const *each = CLOCKS[rule].formats; *each; each++) {
        struct clause format = clause("%s%s%s", date, *date ? " " : "", *each);
        struct tm time;
        char shown[64];
        if (fits(text, format.text, rule, &time) && strftime(shown, sizeof shown,
                                                             rule == GROUP_BY_HOUR ? "%H:%M"
                                                             : time.tm_mday        ? "%A %d %B %Y"
                                                                                   : "%A",
                                                             &time))
            OFFER(reading, clause("\"%s\" is %s", excerpt(span_of(text)).text, shown).text,
                  CLOCKS[rule].parameter, format.text);
    }
}

static bool read_time(struct reading *reading, const struct group *group, const char *stated,
                      const char *text, uint8_t *name, struct fault *fault)
{
    const struct clock *clock = &CLOCKS[group->rule];
    struct tm time;
    bool is_read = stated && fits(text, stated, group->rule, &time);
    for (size_t at = 0; !is_read && at < clock->standard; at++)
        is_read = fits(text, clock->formats[at], group->rule, &time);
    if (is_read) {
        *name = group->name_of[group->rule == GROUP_BY_HOUR ? time.tm_hour : (time.tm_wday + 6) % 7];
        return true;
    }
    size_t offers = json_array_size(reading->offers);
    offer_formats(reading, group->rule, "", text);
    for (const char *const *date = DATE_FORMATS; group->rule == GROUP_BY_HOUR && *date; date++)
        offer_formats(reading, group->rule, *date, text);
    (void)fail_row(fault, group->column,
                   "The group \"%s\" needs a %s, and \"%s\" is not one in %s%s. ?%s= takes another format.",
                   group->name, clock->noun, excerpt(span_of(text)).text, stated ? "the format " : "ISO 8601",
                   stated ? excerpt(span_of(stated)).text : "", clock->parameter);
    /* If another format fits this row, the rows before it may have been misread, so skipping it mends
     * nothing. */
    fault->code = json_array_size(reading->offers) > offers ? ERROR_BAD_FILE : fault->code;
    return false;
}

/* A name that is spelt just so wins. Otherwise "casual" is "Casual", and 1.0 is 1. */
static bool read_value(struct spellings *names, const struct group *group, struct span value, uint8_t *name,
                       struct excerpt *stray, struct fault *fault)
{
    uint32_t number = 0;
    for (uint32_t at = names->ids.count; at < group->count; at++)
        if (!spellings_note(names, span_of(group->names[at]), 0, &(struct span){0}, fault))
            return false;
    if (!spellings_match(names, value, &number))
        return fail_memory(fault);
    if (number != NO_NAME)
        *name = (uint8_t)number;
    else if (!*stray->text)
        *stray = excerpt(value);
    return true;
}

bool groups_read_row(struct groups *groups, const struct columns *columns, const struct record *record,
                     struct agent_row *row, struct fault *fault)
{
    const struct dataset_shape *shape = columns->reading->options.dataset;
    row->has_groups = true;
    for (uint32_t at = 0; at < shape->group_count; at++) {
        const struct group *group = &shape->groups[at];
        const struct cell *cell = record_cell(record, groups->columns[at]);
        uint8_t name = (uint8_t)(group->count - 1);
        struct span value;
        if (!cell_id(cell, &columns->reading->scratch, &value))
            return fail_memory(fault);
        if (group->rule == GROUP_BY_VALUE
                ? value.length &&
                      !read_value(&groups->names[at], group, value, &name, &groups->stray[at], fault)
                : !cell_is_missing(cell) && !read_time(columns->reading, group, groups->formats[at],
                                                       excerpt(value).text, &name, fault))
            return false;
        row->combination += (uint8_t)(name * group->stride);
    }
    return true;
}

void groups_account(const struct groups *groups, struct reading *reading)
{
    const struct dataset_shape *shape = reading->options.dataset;
    json_auto_t *all = json_object();
    for (uint32_t at = 0; at < shape->group_count; at++) {
        const struct group *group = &shape->groups[at];
        uint64_t rows[MOST_COMBINATIONS] = {0};
        for (uint32_t combination = 0; combination < shape->combinations; combination++)
            rows[group_name_in(group, combination)] += groups->rows[combination];
        json_t *by_name = json_object();
        for (uint32_t name = 0; name < group->count; name++)
            reading_set(reading, by_name, group->names[name], json_integer((json_int_t)rows[name]));
        reading_set(reading, all, group->name, by_name);
        reading_set(reading, reading->answer, "groups", json_incref(all));
        if (*groups->stray[at].text)
            reading_warn(
                reading,
                "In the group \"%s\", %s of %s rows fit no name and are in \"other\". The first has \"%s\".",
                group->name, with_thousands(rows[group->count - 1]).text, with_thousands(reading->rows).text,
                groups->stray[at].text);
    }
}
