/* What an OpenStreetMap way's tags mean for someone who walks or drives. */
#ifndef INGEST_NETWORK_WAYS_H
#define INGEST_NETWORK_WAYS_H

#include "networks/stored.h"
#include "proto/limits.h"

enum tag {
    TAG_HIGHWAY,
    TAG_NAME,
    TAG_ONEWAY,
    TAG_JUNCTION,
    TAG_MAXSPEED,
    TAG_BRIDGE,
    TAG_TUNNEL,
    TAG_FOOT,
    TAG_MOTORCAR, /* from here on, each yields to those before it */
    TAG_MOTOR_VEHICLE,
    TAG_VEHICLE,
    TAG_ACCESS,
    TAG_COUNT
};

/* Empty where the way has none. */
struct tags {
    char of[TAG_COUNT][LIMIT_LABEL_BYTES + 1];
};

/* Keeps a tag if it matters, and is one short line of UTF-8. */
void tags_take(struct tags *tags, struct span key, struct span value);

struct passage {
    struct street street; /* but for its name */
    float per_metre;      /* its cost */
    bool one_way, backwards;
};

/* False if the way is no street, or is closed to this travel. */
bool way_passage(const struct tags *tags, enum travel_mode travel, struct passage *passage);

#endif
