#include "networks/drawing.h"

#include <math.h>

enum {
    GRID_STEPS = 8192, /* across the box */
    MOST_POINTS = 200000
};

/* Places are rounded to a grid, so lines that met still meet, and what is smaller than a cell vanishes. */
struct pen {
    const struct stored_network *network;
    struct bounds box;
    double step;
    enum road road;
    struct buffer *out;
    size_t points, start; /* how many it has written; and where this kind's coordinates start in `out` */
    double last[2];
    bool failed;
};

static bool write_point(struct pen *pen, const char *before, const double place[2])
{
    pen->failed |= !buffer_print(pen->out, "%s[%.6f,%.6f]", before, place[1], place[0]);
    pen->last[0] = place[0];
    pen->last[1] = place[1];
    return !pen->failed && ++pen->points <= MOST_POINTS;
}

static bool are_same(const double one[2], const double other[2])
{
    return one[0] == other[0] && one[1] == other[1];
}

static bool draw(void *context, struct stretch stretch)
{
    struct pen *pen = context;
    const struct stored_network *network = pen->network;
    bool is_first = pen->out->length == pen->start;
    double start[2], end[2];
    if (network->streets && network->streets[stretch.segment].road != pen->road)
        return true;
    if (network->streets) {
        segment_place(&network->graph, stretch.segment, stretch.start, start);
        segment_place(&network->graph, stretch.segment, stretch.end, end);
    }
    for (size_t axis = 0; axis < 2; axis++) {
        if (!network->streets)
            start[axis] = end[axis] = node_place(&network->graph, stretch.segment)[axis];
        if (fmax(start[axis], end[axis]) < pen->box.low[axis] ||
            fmin(start[axis], end[axis]) > pen->box.high[axis])
            return true;
        start[axis] = round(start[axis] / pen->step) * pen->step;
        end[axis] = round(end[axis] / pen->step) * pen->step;
    }
    if (!network->streets)
        return write_point(pen, is_first ? "" : ",", start);
    return are_same(start, end) ||
           (((!is_first && are_same(start, pen->last)) || write_point(pen, is_first ? "[" : "],[", start)) &&
            write_point(pen, ",", end));
}

static bool draw_all(struct pen *pen)
{
    const struct network *graph = &pen->network->graph;
    for (uint32_t at = 0; at < (graph->table_sites ? graph->nodes : graph->segment_count); at++)
        if (!draw(pen, (struct stretch){at, 0, 1}))
            return false;
    return true;
}

bool drawing_write(const struct stored_network *network, struct bounds box, const struct paths *reached,
                   struct buffer *out)
{
    double width = fmax(box.high[0] - box.low[0], box.high[1] - box.low[1]);
    struct pen pen = {network, box, fmax(width / GRID_STEPS, 1e-6), .out = out};
    bool is_table = !network->streets;
    bool is_complete = true;
    pen.failed = !buffer_print(out, "{\"type\":\"FeatureCollection\",\"features\":[");
    for (; is_complete && !pen.failed && pen.road < (is_table ? 1 : ROAD_COUNT); pen.road++) {
        pen.failed = !buffer_print(out,
                                   "%s{\"type\":\"Feature\",\"properties\":{\"kind\":\"%s\"},"
                                   "\"geometry\":{\"type\":\"%s\",\"coordinates\":[",
                                   pen.road ? "," : "", is_table ? "zone" : ROAD_NAMES[pen.road],
                                   is_table ? "MultiPoint" : "MultiLineString");
        pen.start = out->length;
        is_complete = reached ? paths_stretches(reached, draw, &pen) : draw_all(&pen);
        if (!is_complete)
            out->length = pen.start;
        pen.failed |= !buffer_print(out, "%s]}}", is_table || out->length == pen.start ? "" : "]");
    }
    return !pen.failed && buffer_print(out, "],\"complete\":%s}\n", is_complete ? "true" : "false");
}
