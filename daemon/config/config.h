/* Everything that an operator can set. etc/hushpickd.conf describes each key.
 *
 * A configuration that has been read without a fault is valid: nobody need check it again.
 */
#ifndef CONFIG_CONFIG_H
#define CONFIG_CONFIG_H

#include "base/fault.h"
#include "config/address.h"
#include "log/log.h"

#include <limits.h>

enum {
    CONFIG_LIST_LENGTH = 16,
    CONFIG_TEXT_SIZE = 256,
};

struct config {
    struct endpoint listen[CONFIG_LIST_LENGTH];
    size_t listen_count;
    unsigned socket_mode;
    char state_dir[PATH_MAX];
    struct subnet proxies[CONFIG_LIST_LENGTH];
    size_t proxy_count;
    char origins[CONFIG_LIST_LENGTH][CONFIG_TEXT_SIZE];
    size_t origin_count;

    uint64_t connections;
    uint64_t uploads;
    uint64_t upload_bytes;
    uint64_t body_bytes;
    double header_seconds;
    double idle_seconds;
    uint64_t min_bytes_per_second;
    uint64_t bad_tokens_per_minute;

    uint64_t workers; /* 0 for one on each core */
    uint64_t max_queued;
    double max_work;
    double max_seconds;
    uint64_t max_bytes; /* 0 for the machine's memory */
    uint64_t cache_bytes;

    enum log_level log_level;

    struct tiles {
        char url[CONFIG_TEXT_SIZE];
        char origin[CONFIG_TEXT_SIZE]; /* as a Content-Security-Policy names it; empty for our own */
    } tiles;
    char tile_attribution[CONFIG_TEXT_SIZE];

    uint64_t given; /* a bit for each key that has been set */
};

struct setting {
    const char *section;
    const char *key;
    const struct value_kind *kind;
    size_t offset;
    const char *usual; /* its default, or NULL to leave it zero */
    double least, most;
    size_t count_offset; /* for a list */
};

/* An unknown key is refused with the nearest known one. */
const struct setting *setting_find(const char *key, struct fault *fault);
uint64_t setting_bit(const struct setting *setting);

/* Start with a zeroed configuration. A list grows by what `value` holds; any other key is replaced. */
MUST_CHECK bool config_set(struct config *config, const char *key, const char *value, struct fault *fault);

/* Sets those keys of an INI file that are not set yet. A fault's detail starts with the file and the line. */
MUST_CHECK bool config_read(struct config *config, const char *path, struct fault *fault);

/* Last, gives the other keys their defaults. */
MUST_CHECK bool config_complete(struct config *config, struct fault *fault);

#endif
