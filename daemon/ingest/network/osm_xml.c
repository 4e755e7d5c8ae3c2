/* An .osm file, as the website, Overpass, osmium and JOSM write it. */
#include "ingest/network/extract.h"

#include <math.h>

static double degrees(const struct xml_tag *tag, const char *name)
{
    double value = 0;
    return number_parse(xml_attribute(tag, name), MARK_POINT, &value) == NUMBER_OK ? value : NAN;
}

/* An editor gives a new node a negative id. */
static bool read_node(struct extract *extract, const struct xml_tag *tag, struct fault *fault)
{
    const char *name = extract->in_way ? "ref" : "id";
    struct span text = xml_attribute(tag, name);
    bool is_negative = span_starts_with(text, "-");
    uint64_t size = 0;
    if (!digits_parse(span_after(text, is_negative), &size))
        return fail(fault, ERROR_BAD_FILE, "A node's %s must be a whole number, and not \"%s\".", name,
                    excerpt(text).text);
    int64_t id = is_negative ? -(int64_t)size : (int64_t)size;
    return (!extract->in_way || extract_ref(extract, id, fault)) &&
           ((extract->in_way && !xml_attribute(tag, "lat").length) ||
            extract_node(extract, id, degrees(tag, "lat"), degrees(tag, "lon"), fault));
}

bool extract_take_xml(void *context, const struct xml_tag *tag, struct fault *fault)
{
    struct extract *extract = context;
    bool is_node = extract->in_way && xml_opens(tag, "nd");
    if (tag->depth == 1 && strcmp(tag->name, "osm") != 0)
        return fail(fault, ERROR_BAD_FILE, "The XML is an <%s>, and a map is an <osm>.",
                    excerpt(span_of(tag->name)).text);
    if (xml_closes(tag, "remark") && span_starts_with(text_trim(tag->text), "runtime error"))
        return fail(fault, ERROR_BAD_FILE, "The extract is cut short. Overpass ended it with \"%s\".",
                    excerpt(text_trim(tag->text)).text);
    if (tag->depth == 2) {
        if (span_is_one_of(xml_attribute(tag, "visible"), "false"))
            return fail(fault, ERROR_BAD_FILE, HISTORY_REFUSAL);
        if (extract->in_way && !extract_end_way(extract, fault))
            return false;
        bool is_deleted = span_is_one_of(xml_attribute(tag, "action"), "delete");
        extract->in_way = !is_deleted && xml_opens(tag, "way");
        is_node = !is_deleted && xml_opens(tag, "node");
    }
    if (extract->in_way && xml_opens(tag, "tag"))
        return tags_take(extract->tags, xml_attribute(tag, "k"), xml_attribute(tag, "v"), fault);
    return !is_node || read_node(extract, tag, fault) ||
           (fault->code == ERROR_BAD_FILE && fault_at_line(fault, tag->line));
}
