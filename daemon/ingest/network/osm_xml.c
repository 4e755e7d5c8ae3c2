/* An .osm file, as the website, Overpass, osmium and JOSM write it. */
#include "ingest/network/osm.h"

#include "text/number.h"
#include "text/spans.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool read_id(const char **attributes, const char *name, int64_t *id, struct fault *fault)
{
    const char *text = xml_attribute(attributes, name);
    char *end = NULL;
    errno = 0;
    *id = strtoll(text, &end, 10);
    return (*text && !*end && !errno) ||
           fail(fault, ERROR_BAD_FILE, "A node's %s must be a whole number, and not \"%s\".", name,
                excerpt(span_of(text)).text);
}

static double degrees(const char **attributes, const char *name)
{
    double value = 0;
    return number_parse(span_of(xml_attribute(attributes, name)), MARK_POINT, &value) == NUMBER_OK ? value
                                                                                                   : NAN;
}

static bool read_node(struct osm *osm, const char **attributes, bool of_way, struct fault *fault)
{
    int64_t id = 0;
    return read_id(attributes, of_way ? "ref" : "id", &id, fault) &&
           (!of_way || extract_ref(&osm->extract, id, fault)) &&
           ((of_way && !*xml_attribute(attributes, "lat")) ||
            extract_node(&osm->extract, id, degrees(attributes, "lat"), degrees(attributes, "lon"), fault));
}

static bool on_open(void *context, const char *name, const char **attributes, struct fault *fault)
{
    struct osm *osm = context;
    bool is_node = osm->xml.depth == 2 && strcmp(name, "node") == 0;
    if (osm->xml.depth == 1 && strcmp(name, "osm") != 0)
        return fail(fault, ERROR_BAD_FILE, "The XML is an <%s>, and a map is an <osm>.",
                    excerpt(span_of(name)).text);
    if (osm->xml.depth == 2) {
        if (strcmp(xml_attribute(attributes, "visible"), "false") == 0)
            return fail(fault, ERROR_BAD_FILE, HISTORY_REFUSAL);
        bool is_deleted = strcmp(xml_attribute(attributes, "action"), "delete") == 0;
        osm->in_way = !is_deleted && strcmp(name, "way") == 0;
        is_node &= !is_deleted;
    }
    if (osm->in_way && strcmp(name, "tag") == 0)
        tags_take(&osm->extract.tags, span_of(xml_attribute(attributes, "k")),
                  span_of(xml_attribute(attributes, "v")));
    return !(is_node || (osm->in_way && strcmp(name, "nd") == 0)) ||
           read_node(osm, attributes, !is_node, fault) ||
           (fault->code == ERROR_BAD_FILE && fault_at_line(fault, xml_line(&osm->xml)));
}

static bool on_close(void *context, const char *name, struct span text, struct fault *fault)
{
    struct osm *osm = context;
    osm->is_whole = osm->xml.depth == 1;
    if (strcmp(name, "remark") == 0 && span_starts_with(text_trim(text), "runtime error"))
        return fail(fault, ERROR_BAD_FILE, "The extract is cut short. Overpass ended it with \"%s\".",
                    excerpt(text_trim(text)).text);
    return osm->xml.depth != 2 || !osm->in_way || extract_end_way(&osm->extract, fault);
}

static bool feed(void *context, struct span piece, struct fault *fault)
{
    return stage_feed(xml_stage(&((struct osm *)context)->xml), piece, fault);
}

static bool finish(void *context, struct fault *fault)
{
    struct osm *osm = context;
    if (stage_finish(xml_stage(&osm->xml), fault))
        return extract_finish(&osm->extract, fault);
    if (!osm->xml.failed && !osm->is_whole && fault->code == ERROR_BAD_FILE)
        fault_prefix(fault, "The extract is cut short, or damaged. ");
    return false;
}

struct stage osm_xml_stage(struct osm *osm)
{
    osm->xml = (struct xml){on_open, on_close, osm, .encoding = NULL};
    return (struct stage){feed, finish, osm};
}
