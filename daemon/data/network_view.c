#include "data/network_view.h"

#include "request/answer.h"

#include <math.h>
#include <stdio.h>

bool network_view_open(struct catalogue *catalogue, const char *name, struct network_view *view,
                       struct fault *fault)
{
    struct public_file file = {FILE_NETWORK, .name = name};
    *view = (struct network_view){.cached = catalogue_hold(catalogue, &file, fault)};
    snprintf(view->name, sizeof view->name, "%s", name);
    view->version = file.version;
    view->network = view->cached ? cache_value(view->cached) : NULL;
    return view->cached;
}

void network_view_release(struct network_view *view)
{
    cache_release(view->cached);
    *view = (struct network_view){0};
}

static json_t *describe_size(const struct stored_network *network)
{
    const struct network *graph = &network->graph;
    if (!network->streets)
        return json_pack("{sI sI sI}", "zones", (json_int_t)graph->nodes, "sites",
                         (json_int_t)network->names.count, "entries", (json_int_t)graph->segment_count);
    double metres = 0;
    for (uint32_t at = 0; at < graph->segment_count; at++)
        metres += segment_metres(graph, at);
    return json_pack("{sI sf sf ss}", "nodes", (json_int_t)graph->nodes, "km", round(metres / 100) / 10,
                     "dropped_km", round(network->dropped_metres / 100) / 10, "attribution",
                     "\u00a9 OpenStreetMap contributors");
}

bool network_store(struct catalogue *catalogue, const struct caller *caller, const char *name,
                   const struct stored_network *network, json_t *answer, bool *created, struct fault *fault)
{
    AUTO(buffer_release) struct buffer packed = {0};
    AUTO(buffer_release) struct buffer text = {0};
    struct bounds box = network_bounds(&network->graph);
    if (!stored_network_pack(network, &packed))
        return fail_memory(fault);
    json_auto_t *summary = json_pack(
        "{ss ss ss s[ffff] sI}", "name", name, "travel", TRAVEL_NAMES[network->travel], "unit", network->unit,
        "bbox", box.low[1], box.low[0], box.high[1], box.high[0], "bytes", (json_int_t)packed.length);
    if (json_object_update_new(summary, describe_size(network)) != 0 || !answer_write(summary, &text) ||
        json_object_update(answer, summary) != 0)
        return fail_memory(fault);
    return !created || store_put_network(catalogue->store, caller, name, text.bytes,
                                         (struct span){packed.bytes, packed.length}, created, fault);
}
