#include "client/rehearsal_view.h"

#include "client/describe.h"
#include "client/json.h"
#include "client/progress.h"
#include "client/table.h"

enum {
    QUALITY_BAR_WIDTH = 20
};

static const char *percent(const json_t *point, const char *key)
{
    return string_of("%5.1f%%", 100 * member_number(point, key));
}

void show_rehearsal(const json_t *rehearsal)
{
    if (json_array_size(json_object_get(rehearsal, "points")) == 0) {
        print_line(stdout, "The rehearsal measured nothing, so it recommends no epsilon.");
        return;
    }
    struct table table = {0};
    table_add(&table, "EPSILON", "QUALITY", "DEVIATION", "   LOW", "  HIGH", "RANDOM ... NO NOISE");
    table_end_heading(&table);
    size_t i;
    const json_t *point;
    json_array_foreach (json_object_get(rehearsal, "points"), i, point) {
        char bar[QUALITY_BAR_WIDTH + 1];
        draw_bar(bar, QUALITY_BAR_WIDTH, member_number(point, "mean"));
        table_add(&table, member_text(point, "epsilon"), percent(point, "mean"), percent(point, "deviation"),
                  percent(point, "low"), percent(point, "high"), bar);
    }
    table_print(&table);

    const char *agents = describe_count(rehearsal, "agents", "agent");
    print_line(stdout, "%s", "");
    print_line(
        stdout,
        "Quality is 0%% for a random choice (value %.1f) and 100%% for the greedy without noise (%.1f).",
        member_number(rehearsal, "random_value"), member_number(rehearsal, "greedy_value"));
    print_line(stdout, "Each row is %s runs on %s%s. LOW and HIGH are the 10th and 90th percentiles.",
               member_text(rehearsal, "runs"),
               member_is_set(rehearsal, "agents") ? agents : "the dataset as it is",
               member_is_set(rehearsal, "sketch") ? ", each through a new sketch" : "");
    if (same(member_text(rehearsal, "neighbours"), "replace"))
        print_line(stdout, "The noise is that of a dataset with --neighbours replace.");
    double target = 100 * member_number(rehearsal, "target");
    if (member_is_set(rehearsal, "recommended_epsilon"))
        print_line(stdout, "The smallest epsilon here that reaches %g%% is %s.", target,
                   member_text(rehearsal, "recommended_epsilon"));
    else
        print_line(stdout,
                   "No epsilon here reaches %g%%. Try larger --epsilons, more --agents or fewer items.",
                   target);
}
