/* The limits of the wire contract that no configuration changes. */
#ifndef PROTO_LIMITS_H
#define PROTO_LIMITS_H

enum {
    LIMIT_NAME_LENGTH = 64,
    LIMIT_LABEL_BYTES = 200,
    LIMIT_LINE_BYTES = 1 << 20,
    LIMIT_BODY_BYTES = 32 << 20,
    LIMIT_ITEMS = 200000,
    LIMIT_RANK = 1000,
    LIMIT_COORDINATES = 1024,
    LIMIT_TABLE_ITEMS = 10,
};

#endif
