/* The pieces are the strongly connected components, by Kosaraju's two searches, with a stack of their own. */
#include "networks/islands.h"

#include "base/memory.h"

#include <string.h>

#define DISTRICT_METRES 25000.0

struct search {
    const struct network *graph;
    uint32_t *first; /* each node's next arc to follow, or 0 */
    struct arc {
        uint32_t to, next;
    } * arcs;
    uint32_t *stack;
    uint32_t *piece;    /* each node's root + 1, or 0 until it is found */
    uint32_t *finished; /* the nodes, in the order in which the first search left them */
    uint32_t finished_count;
};

static void begin(struct search *search, bool backwards)
{
    const struct network *graph = search->graph;
    uint32_t count = 0;
    memset(search->piece, 0, graph->nodes * sizeof *search->piece);
    for (uint32_t at = 0; at < graph->segment_count; at++) {
        uint32_t ends[2] = {graph->segments[at].from, graph->segments[at].to};
        for (size_t way = 0; way < (graph->segments[at].one_way ? 1 : 2); way++) {
            size_t start = way ^ backwards;
            search->arcs[++count] = (struct arc){ends[!start], search->first[ends[start]]};
            search->first[ends[start]] = count;
        }
    }
}

static void visit(struct search *search, uint32_t root)
{
    size_t depth = !search->piece[root];
    search->stack[0] = root;
    while (depth) {
        uint32_t node = search->stack[depth - 1];
        struct arc arc = search->arcs[search->first[node]];
        search->piece[node] = root + 1;
        if (!search->first[node]) {
            depth--;
            if (search->finished_count < search->graph->nodes)
                search->finished[search->finished_count++] = node;
        } else if (!search->piece[arc.to]) {
            search->stack[depth++] = arc.to;
        }
        search->first[node] = arc.next;
    }
}

bool islands_drop(struct stored_network *network)
{
    struct network *graph = &network->graph;
    AUTO_FREE uint32_t *words = array_new(graph->nodes, 4 * sizeof *words);
    AUTO_FREE struct arc *arcs = NEW_ARRAY(struct arc, 2 * (size_t)graph->segment_count + 1);
    AUTO_FREE double *metres = NEW_ARRAY(double, graph->nodes + 1);
    if (!words || !arcs || !metres)
        return false;
    size_t each = graph->nodes;
    struct search search = {graph, words, arcs, words + each, words + 2 * each, words + 3 * each, 0};
    begin(&search, false);
    for (uint32_t node = 0; node < graph->nodes; node++)
        visit(&search, node);
    begin(&search, true);
    for (uint32_t at = graph->nodes; at-- > 0;)
        visit(&search, search.finished[at]);

    struct segment *segments = (struct segment *)graph->segments;
    uint32_t longest = 0;
    for (uint32_t at = 0; at < graph->segment_count; at++) {
        uint32_t piece = search.piece[segments[at].from];
        if (piece == search.piece[segments[at].to])
            metres[piece] += segment_metres(graph, at);
        longest = metres[piece] > metres[longest] ? piece : longest;
    }
    uint32_t *renumbered = search.stack;
    uint32_t nodes = 0, kept = 0;
    for (uint32_t node = 0; node < graph->nodes; node++) {
        uint32_t piece = search.piece[node];
        renumbered[node] = piece == longest || metres[piece] >= DISTRICT_METRES ? nodes++ : NO_NAME;
    }
    for (uint32_t at = 0; at < graph->segment_count; at++) {
        struct segment segment = segments[at];
        segment.from = renumbered[segment.from];
        segment.to = renumbered[segment.to];
        if (segment.from == NO_NAME || segment.to == NO_NAME) {
            network->dropped_metres += segment_metres(graph, at);
            continue;
        }
        network->streets[kept] = network->streets[at];
        segments[kept++] = segment;
    }
    for (uint32_t node = 0; node < graph->nodes; node++)
        if (renumbered[node] != NO_NAME)
            memmove((double *)node_place(graph, renumbered[node]), node_place(graph, node),
                    2 * sizeof(double));
    graph->nodes = nodes;
    graph->segment_count = kept;
    return true;
}
