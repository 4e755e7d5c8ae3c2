#include "ingest/reading.h"

#include "text/spans.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    /* Real tables shrink up to some 30 times, and deflate can reach 1,000. */
    BOMB_RATIO = 200,
    BOMB_GRACE_BYTES = 16 << 20,
    MOST_OFFERS = 60,
    MOST_HELD_ROWS = 10000
};

bool reading_begin(struct reading *reading, struct fault *fault)
{
    const struct dataset_shape *dataset = reading->options.dataset;
    if (given_as(reading, "values", "distance") != (given(reading, "scale") != NULL) ||
        (given(reading, "scale") && plan_number(reading->options.given, "scale") <= 0))
        return fail(fault, ERROR_INVALID,
                    "?values=distance and ?scale= go together. The scale is the distance, above 0, at which "
                    "an item is worth nothing.");
    if (dataset && given(reading, "weight") && !(dataset->max_weight > 0))
        return fail(
            fault, ERROR_INVALID,
            "?weight= needs a dataset that is declared with `max_weight`, the weight at which a person "
            "counts in full. If a row stands for several people, name its column with ?count= instead.");
    if (reading->options.counts_every_row && given_as(reading, "on_error", "skip"))
        return fail(
            fault, ERROR_INVALID,
            "This dataset's number of people is public, so ?on_error=skip would show whether someone's "
            "row was faulty. Correct the rows instead.");
    reading->notation.given = !given(reading, "decimal")              ? MARK_UNKNOWN
                              : given_as(reading, "decimal", "comma") ? MARK_COMMA
                                                                      : MARK_POINT;
    reading->plan = json_object();
    reading->offers = json_array();
    reading->answer = json_pack("{s[]}", "warnings");
    reading->roles = json_object();
    reading->account = json_object();
    return (reading->plan && reading->offers && reading->answer && reading->roles && reading->account &&
            (!reading->options.given || json_object_update(reading->plan, reading->options.given) == 0)) ||
           fail_memory(fault);
}

void reading_release(struct reading *reading)
{
    json_t *owned[] = {reading->plan,  reading->offers,  reading->answer,
                       reading->roles, reading->account, reading->first_offers};
    for (size_t at = 0; at < COUNT_OF(owned); at++)
        json_decref(owned[at]);
    buffer_release(&reading->scratch);
    budgets_release(&reading->budgets);
    spellings_release(&reading->agent_ids);
    spellings_release(&reading->item_ids);
    ground_set_free(reading->set);
}

void reading_set(struct reading *reading, json_t *object, const char *key, json_t *value)
{
    reading->incomplete |= json_object_set_new(object, key, value) != 0;
}

void settle(struct reading *reading, const char *name, const char *value)
{
    if (value)
        reading_set(reading, reading->plan, name, json_string(value));
}

void reading_offer(struct reading *reading, const char *meaning, const char *const *names_and_values)
{
    if (json_array_size(reading->offers) == MOST_OFFERS)
        return;
    json_t *parameters = json_object();
    for (const char *const *pair = names_and_values; *pair; pair += 2)
        reading_set(reading, parameters, pair[0], json_string(pair[1]));
    reading->incomplete |=
        json_array_append_new(reading->offers,
                              json_pack("{so ss}", "parameters", parameters, "meaning", meaning)) != 0;
}

void offer_longer(struct reading *reading, const char *meaning, const char *name, const char *addition)
{
    const char *listed = given(reading, name);
    AUTO(buffer_release) struct buffer list = {0};
    if (buffer_print(&list, "%s%s%s", listed ? listed : "", listed ? "," : "", addition))
        OFFER(reading, meaning, name, list.bytes);
    else
        reading->incomplete = true;
}

void offer_swapped_axes(struct reading *reading)
{
    const json_t *plan = reading->plan;
    if (plan_text(plan, "lat"))
        OFFER(reading, "the axes are swapped", "lat", plan_text(plan, "lon"), "lon", plan_text(plan, "lat"));
    else if (plan_text(plan, "axes"))
        OFFER(reading, "the axes are swapped", "axes",
              plan_says(plan, "axes", "latlon") ? "lonlat" : "latlon");
}

bool is_dismissed(const struct reading *reading, const char *doubt)
{
    return reading->pointer || list_has(given(reading, "accept"), span_of(doubt));
}

bool accepts(struct reading *reading, const char *doubt, const char *meaning)
{
    if (is_dismissed(reading, doubt))
        return true;
    offer_longer(reading, meaning, "accept", doubt);
    return false;
}

struct clause clause(const char *format, ...)
{
    struct clause made = {""};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.text, sizeof made.text, format, arguments);
    va_end(arguments);
    replace_invalid_utf8(made.text);
    return made;
}

struct clause with_thousands(uint64_t number)
{
    return number < 1000 ? clause("%d", (int)number)
                         : clause("%s,%03d", with_thousands(number / 1000).text, (int)(number % 1000));
}

void reading_warn(struct reading *reading, const char *format, ...)
{
    struct message warning = {0};
    va_list arguments;
    va_start(arguments, format);
    message_add_list(&warning, format, arguments);
    va_end(arguments);
    reading->incomplete |= !warning_add(reading->answer, &warning);
}

bool fault_at_line(struct fault *fault, uint64_t line)
{
    if (fault->column[0])
        fault_prefix(fault, "Line %" PRIu64 ", column \"%s\": ", line, fault->column);
    else
        fault_prefix(fault, "Line %" PRIu64 ": ", line);
    fault->line = line;
    return false;
}

static bool place_in_request(struct fault *fault, const char *array, uint64_t line)
{
    char pointer[sizeof fault->pointer + 2 * sizeof fault->column + 32];
    char *end = pointer + snprintf(pointer, sizeof pointer, "%.*s", (int)sizeof fault->pointer, array);
    if (line)
        end += sprintf(end, "/%" PRIu64 "%s", line - 1, fault->column[0] ? "/" : "");
    for (const char *key = fault->column; line && *key; key++)
        end = stpcpy(end, *key == '~' ? "~0" : *key == '/' ? "~1" : (const char[]){*key, '\0'});
    fault_set(fault, ERROR_INVALID, pointer, "At %s: %s", pointer, fault->detail);
    return false;
}

/* Leaving such rows out is offered only if that would leave any. */
static bool refuse_first_bad(struct reading *reading, struct fault *fault)
{
    *fault = reading->first_bad;
    json_array_clear(reading->offers);
    reading->incomplete |= json_array_extend(reading->offers, reading->first_offers) != 0;
    if (reading->rows && !reading->options.counts_every_row)
        OFFER(reading, "such rows may be left out", "on_error", "skip");
    if (given_as(reading, "on_error", "skip")) {
        fault->code = ERROR_BAD_FILE;
        fault_prefix(fault, "No row could be read. ");
    }
    return false;
}

bool reading_reject(struct reading *reading, uint64_t line, struct fault *fault)
{
    if ((fault->code != ERROR_BAD_ROW && fault->code != ERROR_BAD_FILE) || fault->line)
        return false;
    if (reading->pointer)
        return place_in_request(fault, reading->pointer, line);
    if (fault->code == ERROR_BAD_FILE)
        return line && fault_at_line(fault, line);
    reading->skipped++;
    if (!reading->first_bad.code) {
        reading->first_bad = *fault;
        fault_at_line(&reading->first_bad, line);
        reading->first_offers = json_copy(reading->offers);
    }
    json_array_clear(reading->offers);
    return given_as(reading, "on_error", "skip") || (!reading->rows && reading->skipped < MOST_HELD_ROWS) ||
           refuse_first_bad(reading, fault);
}

bool reading_count(struct reading *reading, struct fault *fault)
{
    return reading->rows++ || !reading->first_bad.code || given_as(reading, "on_error", "skip") ||
           refuse_first_bad(reading, fault);
}

bool reading_finish(struct reading *reading, struct fault *fault)
{
    enum decimal_mark mark = reading->notation.relied;
    settle(reading, "decimal", mark == MARK_POINT ? "point" : mark == MARK_COMMA ? "comma" : NULL);
    if (reading->first_bad.code && !reading->rows)
        return refuse_first_bad(reading, fault);
    if (reading->first_bad.code)
        reading_warn(reading, "Rows skipped: %" PRIu64 ". The first was this. %s", reading->skipped,
                     reading->first_bad.detail);
    return !reading->incomplete || fail_memory(fault);
}

bool reading_grow(struct reading *reading, size_t bytes, struct fault *fault)
{
    uint64_t limit = reading->options.max_bytes;
    uint64_t unpacked = reading->unpacked += bytes;
    if (unpacked > BOMB_GRACE_BYTES && unpacked / BOMB_RATIO > reading->received)
        return fail(
            fault, ERROR_TOO_LARGE,
            "The file grows more than %d times when it is unpacked. If it is really so repetitive, send "
            "it as uncompressed text.",
            BOMB_RATIO);
    return !limit || (unpacked <= limit && reading->received <= limit) ||
           fail(fault, ERROR_TOO_LARGE,
                "The file is larger than the limit of %" PRIu64 " bytes%s. Send it in several parts.", limit,
                unpacked <= limit ? "" : " once it is unpacked");
}
