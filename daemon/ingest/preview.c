#include "ingest/preview.h"

#include "text/spans.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    COMMONEST = 10
};

static void note_place(struct preview *preview, const double place[2])
{
    preview->south = preview->has_places ? fmin(preview->south, place[0]) : place[0];
    preview->north = preview->has_places ? fmax(preview->north, place[0]) : place[0];
    preview->west = preview->has_places ? fmin(preview->west, place[1]) : place[1];
    preview->east = preview->has_places ? fmax(preview->east, place[1]) : place[1];
    preview->has_places = true;
}

static struct clause place_in_words(const double place[2])
{
    return clause("%.6g\u00b0%c %.6g\u00b0%c", fabs(place[0]), place[0] < 0 ? 'S' : 'N', fabs(place[1]),
                  place[1] < 0 ? 'W' : 'E');
}

static struct clause phrase_of(unsigned use, const struct agent_row *row, size_t at)
{
    struct clause all = {""};
    for (size_t axis = 0; use == FOR_PLACES && axis < row->number_count; axis += 2)
        all = clause("%s%s%s", all.text, axis ? " and " : "", place_in_words(row->numbers + axis).text);
    for (size_t axis = 0; use == FOR_VECTORS && axis < row->number_count && axis < PREVIEW_PHRASES; axis++)
        all = clause("%s%s%.6g", all.text, axis ? ", " : "", row->numbers[axis]);
    if (use & (FOR_PLACES | FOR_VECTORS))
        return use == FOR_PLACES
                   ? all
                   : clause("(%s%s)", all.text, row->number_count > PREVIEW_PHRASES ? ", ..." : "");
    if (use == FOR_EDGES)
        return clause("%s to %s", excerpt(row->items[0]).text, excerpt(row->items[row->item_count - 1]).text);
    /* Quotes show where an id with a sign in it ends, which is just what may have been misread. */
    struct excerpt id = excerpt(row->items[at]);
    const char *quote = strpbrk(id.text, ",;|") || strstr(id.text, " and ") ? "\"" : "";
    return clause("%s%s%s%s", quote, id.text, quote,
                  use == FOR_RATINGS ? clause(" at %.6g", row->numbers[at]).text : "");
}

void preview_note(struct preview *preview, const struct reading *reading, const struct agent_row *row)
{
    unsigned use = file_use(reading->options.dataset);
    for (size_t axis = 0; use == FOR_PLACES && axis < row->number_count; axis += 2)
        note_place(preview, row->numbers + axis);
    /* The rows of one id stand for the same people. */
    const struct names *ids = &reading->agent_ids.ids;
    uint64_t number = row->agent.length ? names_find(ids, row->agent) : preview->agents;
    number = row->agent.length && number == NO_NAME ? ids->count : number;
    preview->people += number >= preview->agents ? row->count : 0;
    preview->agents = number >= preview->agents ? number + 1 : preview->agents;
    if (number >= PREVIEW_AGENTS)
        return;
    struct described *agent = &preview->first[number];
    if (!*agent->who.text)
        agent->who = clause(
            "%s%s%s", row->agent.length ? excerpt(row->agent).text : clause("Row %d", (int)number + 1).text,
            row->count ? clause(" (%" PRIu32 " %s)", row->count, row->count == 1 ? "person" : "people").text
                       : "",
            row->has_weight ? clause(" (weight %.6g)", row->weight).text : "");
    size_t phrases = use & (FOR_PLACES | FOR_VECTORS | FOR_EDGES) ? 1 : row->item_count;
    for (size_t at = 0; at < phrases; at++)
        if (agent->phrase_count++ < PREVIEW_PHRASES)
            agent->phrases[agent->phrase_count - 1] = phrase_of(use, row, at);
}

static json_t *sentence_of(const struct described *agent, enum dataset_kind kind)
{
    static const char *const VERBS[KIND_COUNT] = {[KIND_POINTS] = "is at",
                                                  [KIND_BASKETS] = "chose",
                                                  [KIND_RATINGS] = "values",
                                                  [KIND_EDGES] = "links",
                                                  [KIND_TABLES] = "has a table over"};
    size_t count = agent->phrase_count;
    AUTO(buffer_release) struct buffer text = {0};
    bool done = buffer_print(&text, "%s %s%s", agent->who.text, VERBS[kind], count ? "" : " nothing");
    for (size_t at = 0; done && at < count && at < PREVIEW_PHRASES; at++)
        done = buffer_print(&text, "%s%s",
                            !at               ? " "
                            : at + 1 == count ? " and "
                                              : ", ",
                            agent->phrases[at].text);
    done =
        done && (count <= PREVIEW_PHRASES || buffer_print(&text, " and %zu more", count - PREVIEW_PHRASES));
    return done ? json_string(text.bytes) : NULL;
}

static json_t *sentence_of_item(const struct ground_set *set, uint32_t item)
{
    uint32_t label = ground_set_label(set);
    struct span name = label == NO_NAME ? span_of("") : ground_set_attribute(set, label, item);
    const double *place = ground_set_place(set, item);
    return json_sprintf("%s%s%s%s", excerpt(ground_set_id(set, item)).text,
                        name.length ? clause(" (%s)", excerpt(name).text).text : "", place ? " is at " : "",
                        place ? place_in_words(place).text : "");
}

/* By rows, and among equals by which came first. */
static json_t *commonest_of(const struct spellings *items)
{
    uint32_t best[COMMONEST + 1] = {0};
    size_t count = 0;
    for (uint32_t item = 0; item < items->ids.count; item++) {
        size_t at = count;
        for (; at && items->rows[best[at - 1]] < items->rows[item]; at--)
            best[at] = best[at - 1];
        best[at] = item;
        count += count < COMMONEST && items->rows[item];
    }
    json_auto_t *list = json_array();
    for (size_t at = 0; at < count; at++)
        if (json_array_append_new(list,
                                  json_pack("{ss sI}", "id", excerpt(names_get(&items->ids, best[at])).text,
                                            "rows", (json_int_t)items->rows[best[at]])) != 0)
            return NULL;
    return json_incref(list);
}

json_t *preview_to_json(struct preview *preview, const struct reading *reading)
{
    const struct ground_set *set = reading->set;
    json_auto_t *first = json_array();
    bool done = true;
    for (uint32_t item = 0; set && item < ground_set_count(set); item++) {
        done &= item >= PREVIEW_AGENTS || json_array_append_new(first, sentence_of_item(set, item)) == 0;
        if (ground_set_place(set, item))
            note_place(preview, ground_set_place(set, item));
    }
    for (const struct described *agent = preview->first; agent < preview->first + PREVIEW_AGENTS; agent++)
        done &= !*agent->who.text ||
                json_array_append_new(first, sentence_of(agent, reading->options.dataset->kind)) == 0;
    json_auto_t *object = json_pack("{sO}", "first", first);
    if (preview->has_places)
        done &= json_object_set_new(object, "extent",
                                    json_pack("{sf sf sf sf}", "south", preview->south, "west", preview->west,
                                              "north", preview->north, "east", preview->east)) == 0;
    if (reading->item_ids.ids.count)
        done &= json_object_set_new(object, "commonest", commonest_of(&reading->item_ids)) == 0;
    if (preview->people && !reading->agent_ids.is_full)
        done &= json_object_set_new(object, "people", json_integer((json_int_t)preview->people)) == 0;
    return done ? json_incref(object) : NULL;
}
