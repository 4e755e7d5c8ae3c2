#include "ingest/text/stage.h"

#include "text/spans.h"

static bool open_next(struct opening *opening, struct fault *fault)
{
    struct span start = {opening->start, opening->held};
    return opening->choose(opening->context, &start, &opening->next, fault) &&
           stage_feed(opening->next, start, fault);
}

static bool feed(void *context, struct span piece, struct fault *fault)
{
    struct opening *opening = context;
    if (!opening->next.feed && span_pour(&piece, opening->start, sizeof opening->start, &opening->held) &&
        !open_next(opening, fault))
        return false;
    return stage_feed(opening->next, piece, fault);
}

static bool finish(void *context, struct fault *fault)
{
    struct opening *opening = context;
    return (opening->next.feed || open_next(opening, fault)) && stage_finish(opening->next, fault);
}

struct stage opening_stage(struct opening *opening)
{
    return (struct stage){feed, finish, opening};
}
