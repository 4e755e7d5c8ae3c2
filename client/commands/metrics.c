#include "client/api.h"

static void metrics(struct invocation *invocation)
{
    if (option_given(invocation, "json"))
        fail_usage(invocation, "Metrics come only as Prometheus text, so leave out --json.");
    AUTO_TEXT struct text answer =
        api_text(invocation, &(struct call){"GET", "/metrics", .repeatable = true}, NULL);
    AUTO_TEXT struct text visible = {0};
    text_append_visible(&visible, answer.bytes, answer.length, ESCAPE_KEEP_LINES);
    fputs(visible.bytes, stdout);
}

const struct command METRICS = {
    .name = "metrics",
    .summary = "Print the daemon's Prometheus metrics",
    .description = "For the owner and monitors.",
    .examples = "hushpick metrics",
    .run = metrics,
};
