#include "client/views.h"

#include "client/progress.h"

enum {
    QUALITY_BAR_WIDTH = 20
};

void show_rehearsal(const json_t *rehearsal)
{
    json_t *points = json_object_get(rehearsal, "points");
    if (json_array_size(points) == 0) {
        print_line(stdout, "The rehearsal measured nothing, so it recommends no epsilon.");
        return;
    }
    EACH (point, points) {
        member_set(point, "bar", bar_of(QUALITY_BAR_WIDTH, member_number(point, "mean")));
        for (char *const *key = split("mean deviation low high", " "); *key; key++)
            member_set(point, *key, string_of("%5.1f%%", 100 * member_number(point, *key)));
    }
    print_table(points, "epsilon mean:quality deviation low:___low high:__high bar:random_..._no_noise");

    const char *agents = describe_count(rehearsal, "agents", "agent");
    putchar('\n');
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
