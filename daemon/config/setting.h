/* The table of keys, and how each kind of value is read. For this folder only. */
#ifndef CONFIG_SETTING_H
#define CONFIG_SETTING_H

#include "config/config.h"

struct setting;

/* Reads one value, or one word of a list, into the configuration. */
typedef bool setting_reader(const struct setting *setting, const char *value, struct config *config,
                            struct fault *fault);

struct setting {
    const char *section;
    const char *key;
    setting_reader *read;
    size_t offset; /* of the member, for the readers that serve several keys */
    double least;
    double most;
    bool is_list;
};

setting_reader read_count, read_size, read_real, read_text, read_endpoint, read_socket_mode, read_proxy,
    read_origin, read_log_level, read_tile_url;

extern const struct setting SETTINGS[]; /* at most 64 */

/* An unknown key is refused with the nearest known one. */
const struct setting *setting_find(const char *key, struct fault *fault);

#endif
