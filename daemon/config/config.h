/* Everything that an operator can set. etc/hushpickd.conf describes each key.
 *
 * A configuration that has been read without a fault is valid: nobody need check it again.
 */
#ifndef CONFIG_CONFIG_H
#define CONFIG_CONFIG_H

#include "base/defaults.h"
#include "base/fault.h"
#include "base/names.h"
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

    char tile_url[CONFIG_TEXT_SIZE];
    char tile_origin[CONFIG_TEXT_SIZE]; /* as a Content-Security-Policy names it; empty for our own */
    char tile_attribution[CONFIG_TEXT_SIZE];
};

/* Start with this, set keys, and end with config_complete(). */
void config_init(struct config *config);

/* A list grows by what `value` holds; any other key is replaced. */
MUST_CHECK bool config_set(struct config *config, const char *key, const char *value, struct fault *fault);

/* Sets the keys of an INI file. A fault's detail starts with the file and the line. */
MUST_CHECK bool config_read(struct config *config, const char *path, struct fault *fault);

/* Chooses the address and the state folder if nothing has. */
MUST_CHECK bool config_complete(struct config *config, struct fault *fault);

#endif
