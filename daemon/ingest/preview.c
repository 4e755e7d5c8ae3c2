#include "ingest/preview.h"

#include "base/memory.h"
#include "proto/limits.h"
#include "text/spans.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_AGENTS = 5,
    PHRASES = 4, /* for each of them */
    COMMONEST = 10
};

struct extent {
    bool any;
    double south, west, north, east;
};

struct preview {
    const struct dataset_shape *shape;
    struct described {
        struct buffer id, phrases[PHRASES];
        size_t phrase_count; /* those past PHRASES too */
        uint32_t count;
        double weight; /* negative if it has none */
    } first[FIRST_AGENTS];
    size_t first_count;

    struct extent extent;
    uint64_t people;
    struct names counted; /* the ids whose count is in `people` */
    bool people_unknown;
};

struct preview *preview_new(const struct dataset_shape *shape)
{
    struct preview *preview = NEW(struct preview);
    if (preview)
        preview->shape = shape;
    return preview;
}

void preview_free(struct preview *preview)
{
    if (!preview)
        return;
    for (size_t at = 0; at < FIRST_AGENTS; at++) {
        buffer_release(&preview->first[at].id);
        for (size_t phrase = 0; phrase < PHRASES; phrase++)
            buffer_release(&preview->first[at].phrases[phrase]);
    }
    names_release(&preview->counted);
    free(preview);
}

static void extend(struct extent *extent, const double place[2])
{
    if (!extent->any)
        *extent = (struct extent){true, place[0], place[1], place[0], place[1]};
    *extent = (struct extent){true, fmin(extent->south, place[0]), fmin(extent->west, place[1]),
                              fmax(extent->north, place[0]), fmax(extent->east, place[1])};
}

static bool write_place(struct buffer *into, const double place[2])
{
    return buffer_print(into, "%.6g\u00b0%c %.6g\u00b0%c", fabs(place[0]), place[0] < 0 ? 'S' : 'N',
                        fabs(place[1]), place[1] < 0 ? 'W' : 'E');
}

static bool write_phrase(struct buffer *into, const struct dataset_shape *shape, const struct agent_row *row,
                         size_t at)
{
    bool done = true;
    if (shape->kind == KIND_POINTS && !shape->coordinate_count) {
        for (size_t axis = 0; done && axis < row->number_count; axis += 2)
            done = (!axis || buffer_print(into, " and ")) && write_place(into, row->numbers + axis);
        return done;
    }
    if (shape->kind == KIND_POINTS) {
        for (size_t axis = 0; done && axis < row->number_count && axis < PHRASES; axis++)
            done = buffer_print(into, "%s%.6g", axis ? ", " : "(", row->numbers[axis]);
        return done && buffer_print(into, "%s)", row->number_count > PHRASES ? ", ..." : "");
    }
    if (shape->kind == KIND_EDGES)
        return buffer_print(into, "%s to %s", excerpt(row->items[0]).text,
                            excerpt(row->items[row->item_count - 1]).text);
    /* Quotes show where an id with a sign in it ends, which is just what may have been misread. */
    struct excerpt id = excerpt(row->items[at]);
    const char *quote = strpbrk(id.text, ",;|") || strstr(id.text, " and ") ? "\"" : "";
    return buffer_print(into, "%s%s%s", quote, id.text, quote) &&
           (shape->kind != KIND_RATINGS || buffer_print(into, " at %.6g", row->numbers[at]));
}

static bool describe(struct preview *preview, const struct agent_row *row)
{
    size_t at = row->agent.length ? 0 : preview->first_count;
    while (at < preview->first_count &&
           !span_equal(row->agent, (struct span){preview->first[at].id.bytes, preview->first[at].id.length}))
        at++;
    if (at == FIRST_AGENTS)
        return true;
    struct described *agent = &preview->first[at];
    if (at == preview->first_count) {
        preview->first_count++;
        agent->count = row->count;
        agent->weight = row->has_weight ? row->weight : -1;
        if (row->agent.length && !buffer_append(&agent->id, row->agent.bytes, row->agent.length))
            return false;
    }
    enum dataset_kind kind = preview->shape->kind;
    size_t phrases = kind == KIND_POINTS || kind == KIND_EDGES ? 1 : row->item_count;
    for (size_t next = 0; next < phrases; next++)
        if (agent->phrase_count++ < PHRASES &&
            !write_phrase(&agent->phrases[agent->phrase_count - 1], preview->shape, row, next))
            return false;
    return true;
}

/* The rows of one id stand for the same people. */
static bool count_people(struct preview *preview, const struct agent_row *row)
{
    uint32_t known = preview->counted.count;
    preview->people_unknown |=
        known == LIMIT_ITEMS || preview->counted.text.length > (size_t)LIMIT_LINE_BYTES * 8;
    uint32_t number =
        row->agent.length && !preview->people_unknown ? names_add(&preview->counted, row->agent) : known;
    preview->people += number == known ? row->count : 0;
    return number != NO_NAME;
}

static bool accept(void *context, const struct agent_row *row, struct fault *fault)
{
    struct preview *preview = context;
    bool has_places = preview->shape->kind == KIND_POINTS && !preview->shape->coordinate_count;
    for (size_t axis = 0; has_places && axis < row->number_count; axis += 2)
        extend(&preview->extent, row->numbers + axis);
    return (describe(preview, row) && (!row->count || count_people(preview, row))) || fail_memory(fault);
}

struct row_sink preview_sink(struct preview *preview)
{
    return (struct row_sink){accept, preview};
}

static json_t *sentence_of(const struct preview *preview, size_t at)
{
    static const char *const VERBS[KIND_COUNT] = {[KIND_POINTS] = "is at",
                                                  [KIND_BASKETS] = "chose",
                                                  [KIND_RATINGS] = "values",
                                                  [KIND_EDGES] = "links",
                                                  [KIND_TABLES] = "has a table over"};
    const struct described *agent = &preview->first[at];
    size_t shown = agent->phrase_count < PHRASES ? agent->phrase_count : PHRASES;
    AUTO(buffer_release) struct buffer text = {0};
    bool done =
        (agent->id.length
             ? buffer_print(&text, "%s", excerpt((struct span){agent->id.bytes, agent->id.length}).text)
             : buffer_print(&text, "Row %zu", at + 1)) &&
        (!agent->count ||
         buffer_print(&text, " (%" PRIu32 " %s)", agent->count, agent->count == 1 ? "person" : "people")) &&
        (agent->weight < 0 || buffer_print(&text, " (weight %.6g)", agent->weight)) &&
        buffer_print(&text, " %s%s", VERBS[preview->shape->kind], shown ? "" : " nothing");
    for (size_t next = 0; done && next < shown; next++)
        done = buffer_print(&text, "%s%s",
                            !next                             ? " "
                            : next + 1 == agent->phrase_count ? " and "
                                                              : ", ",
                            agent->phrases[next].bytes);
    done = done && (shown == agent->phrase_count ||
                    buffer_print(&text, " and %zu more", agent->phrase_count - shown));
    return done ? json_string(text.bytes) : NULL;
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

static json_t *understood(json_t *first, struct extent extent)
{
    json_auto_t *object = json_pack("{sO}", "first", first);
    if (extent.any &&
        json_object_set_new(object, "extent",
                            json_pack("{sf sf sf sf}", "south", extent.south, "west", extent.west, "north",
                                      extent.north, "east", extent.east)) != 0)
        return NULL;
    return json_incref(object);
}

json_t *preview_to_json(const struct preview *preview, const struct spellings *items)
{
    json_auto_t *first = json_array();
    for (size_t at = 0; at < preview->first_count; at++)
        if (json_array_append_new(first, sentence_of(preview, at)) != 0)
            return NULL;
    json_auto_t *object = understood(first, preview->extent);
    if ((items->ids.count && json_object_set_new(object, "commonest", commonest_of(items)) != 0) ||
        (preview->people && !preview->people_unknown &&
         json_object_set_new(object, "people", json_integer((json_int_t)preview->people)) != 0))
        return NULL;
    return json_incref(object);
}

static json_t *sentence_of_item(const struct ground_set *set, uint32_t item)
{
    uint32_t label = ground_set_label(set);
    struct span name = label == NO_NAME ? span_of("") : ground_set_attribute(set, label, item);
    const double *place = ground_set_place(set, item);
    AUTO(buffer_release) struct buffer text = {0};
    bool done = buffer_print(&text, "%s", excerpt(ground_set_id(set, item)).text) &&
                (!name.length || buffer_print(&text, " (%s)", excerpt(name).text)) &&
                (!place || (buffer_print(&text, " is at ") && write_place(&text, place)));
    return done ? json_string(text.bytes) : NULL;
}

json_t *preview_of_items(const struct ground_set *set)
{
    json_auto_t *first = json_array();
    struct extent extent = {0};
    for (uint32_t item = 0; item < ground_set_count(set); item++) {
        if (item < FIRST_AGENTS && json_array_append_new(first, sentence_of_item(set, item)) != 0)
            return NULL;
        if (ground_set_place(set, item))
            extend(&extent, ground_set_place(set, item));
    }
    return understood(first, extent);
}
