#include "http/resources/common.h"

#include "base/memory.h"
#include "data/item_view.h"
#include "data/network_view.h"
#include "networks/candidates.h"
#include "networks/drawing.h"

#include <math.h>
#include <string.h>

enum {
    SITE_METRES = 1000
};

bool list_networks(struct call *call, struct fault *fault)
{
    return store_list_files(call->service->store, FILE_NETWORK, call_page(call), fault) &&
           reply_page(call, "networks", fault);
}

bool show_network(struct call *call, struct fault *fault)
{
    return store_describe_network(call->service->store, call->name, &call->reply.written, fault) &&
           reply_written(call, 200, "application/json");
}

bool delete_network(struct call *call, struct fault *fault)
{
    if (!store_delete_file(call->service->store, &call->caller, FILE_NETWORK, call->name, fault))
        return false;
    cache_revoke(&call->service->catalogue->files[FILE_NETWORK], call->name);
    return reply_static(call, 204, NULL, span_of(""));
}

bool make_candidates(struct call *call, struct fault *fault)
{
    AUTO(body_release) struct body body = {0};
    AUTO(network_view_release) struct network_view view = {0};
    AUTO(item_view_release) struct item_view items = {0};
    AUTO(buffer_release) struct buffer packed = {0};
    bool created = false;
    if (!body_read(call_body(call), &CANDIDATES_REQUEST_SCHEMA, &body, fault) ||
        !network_view_open(call->service->catalogue, call->name, &view, fault))
        return false;
    struct field root = field_root(&body);
    const char *name = field_text(&root, "ground_set");
    items.owned = candidates_along(view.network, field_number(&root, "spacing"), fault);
    if (!items.owned || !(ground_set_pack(items.owned, &packed) || fail_memory(fault)))
        return false;
    uint32_t count = ground_set_count(items.owned);
    return store_put_ground_set(call->service->store, &call->caller, name, count,
                                (struct span){packed.bytes, packed.length}, &created, fault) &&
           reply_json(call, created ? 201 : 200,
                      json_pack("{ss sI}", "name", name, "items", (json_int_t)count), fault);
}

/* A site that the network does not know, or that is far from it, reaches nothing. */
static struct foothold foothold_of(const struct stored_network *network, const struct field *site)
{
    if (network->streets)
        return router_snap(network->router, (double[]){field_number(site, "lat"), field_number(site, "lon")},
                           SITE_METRES);
    uint32_t number = names_find(&network->names, span_of(field_text(site, "id")));
    return number == NO_NAME ? (struct foothold){.link = NO_LINK}
                             : router_table_site(network->router, number);
}

static bool draw_reach(const struct stored_network *network, struct bounds box, const struct field *reach,
                       struct buffer *out)
{
    struct field sites = field_member(reach, "sites");
    AUTO_FREE struct foothold *footholds = NEW_ARRAY(struct foothold, json_array_size(sites.value));
    struct paths *paths =
        footholds ? paths_new(network->router, strcmp(field_text(reach, "direction"), "from-site") == 0)
                  : NULL;
    if (!paths)
        return false;
    size_t count = 0;
    for (size_t at = 0; at < json_array_size(sites.value); at++) {
        struct field site = field_element(&sites, at);
        footholds[count] = foothold_of(network, &site);
        count += footholds[count].link != NO_LINK;
    }
    bool drawn = paths_search(paths, footholds, count, field_number(reach, "radius")) &&
                 drawing_write(network, box, paths, out);
    paths_free(paths);
    return drawn;
}

bool draw_network(struct call *call, struct fault *fault)
{
    AUTO(body_release) struct body body = {0};
    AUTO(network_view_release) struct network_view view = {0};
    if (!body_read(call_body(call), &DRAWING_REQUEST_SCHEMA, &body, fault) ||
        !network_view_open(call->service->catalogue, call->name, &view, fault))
        return false;
    struct field root = field_root(&body);
    struct field reach = field_member(&root, "reach");
    const json_t *bbox = field_member(&root, "bbox").value;
    struct bounds box = network_bounds(&view.network->graph);
    for (size_t axis = 0; bbox && axis < 2; axis++) {
        box.low[axis] = fmax(box.low[axis], json_number_value(json_array_get(bbox, 1 - axis)));
        box.high[axis] = fmin(box.high[axis], json_number_value(json_array_get(bbox, 3 - axis)));
    }
    bool drawn = reach.value ? draw_reach(view.network, box, &reach, &call->reply.written)
                             : drawing_write(view.network, box, NULL, &call->reply.written);
    return drawn ? reply_written(call, 200, "application/json") : fail_memory(fault);
}
