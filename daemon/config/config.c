#include "config/config.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "config/setting.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_LISTEN "127.0.0.1:8750"
#define KEY(section, name, reader, least, most)                                                              \
    {                                                                                                        \
        section, #name, reader, offsetof(struct config, name), least, most, false                            \
    }

const struct setting SETTINGS[] = {
    {"server", "listen", read_endpoint, .is_list = true},
    {"server", "socket_mode", .read = read_socket_mode},
    KEY("server", state_dir, read_text, 1, PATH_MAX - 1),
    {"server", "trusted_proxies", read_proxy, .is_list = true},
    {"server", "cors_origins", read_origin, .is_list = true},

    KEY("limits", connections, read_count, 2, 100000),
    KEY("limits", uploads, read_count, 2, 1000),
    KEY("limits", upload_bytes, read_size, 1, 0x1p40),
    KEY("limits", body_bytes, read_size, 1, BODY_MOST_BYTES),
    KEY("limits", header_seconds, read_real, 0.1, 3600),
    KEY("limits", idle_seconds, read_real, 0.1, 3600),
    KEY("limits", min_bytes_per_second, read_size, 1, 0x1p30),
    KEY("limits", bad_tokens_per_minute, read_count, 1, 60000),

    KEY("jobs", workers, read_count, 1, 1024),
    KEY("jobs", max_queued, read_count, 1, 1000000),
    KEY("jobs", max_work, read_real, 1, 1e18),
    KEY("jobs", max_seconds, read_real, 0.001, 1e7),
    KEY("jobs", max_bytes, read_size, 1, 0x1p50),
    KEY("jobs", cache_bytes, read_size, 1, 0x1p40),

    {"log", "level", .read = read_log_level},

    KEY("dashboard", tile_url, read_tile_url, 0, CONFIG_TEXT_SIZE - 1),
    KEY("dashboard", tile_attribution, read_text, 0, CONFIG_TEXT_SIZE - 1),
};

_Static_assert(COUNT_OF(SETTINGS) <= 64, "a file's keys are noted in one word");

void config_init(struct config *config)
{
    *config = (struct config){
        .socket_mode = 0660,
        .connections = 2048,
        .uploads = 64,
        .upload_bytes = DEFAULT_UPLOAD_BYTES,
        .body_bytes = BODY_MOST_BYTES,
        .header_seconds = 10,
        .idle_seconds = 60,
        .min_bytes_per_second = 1024,
        .bad_tokens_per_minute = 60,
        .max_queued = DEFAULT_MAX_QUEUED,
        .max_work = DEFAULT_MAX_WORK,
        .max_seconds = DEFAULT_JOB_SECONDS,
        .cache_bytes = DEFAULT_CACHE_BYTES,
        .log_level = LOG_LEVEL_INFO,
    };
}

const struct setting *setting_find(const char *key, struct fault *fault)
{
    const char *keys[COUNT_OF(SETTINGS)];
    for (size_t at = 0; at < COUNT_OF(SETTINGS); at++)
        keys[at] = SETTINGS[at].key;
    const char *nearest = nearest_word(key, keys, COUNT_OF(keys));
    const struct setting *setting = SETTINGS;
    while (strcmp(setting->key, nearest) != 0)
        setting++;

    if (strcmp(setting->key, key) == 0)
        return setting;
    fault_set(fault, ERROR_UNKNOWN_FIELD, NULL, "There is no key %s. The nearest is %s, under [%s].",
              phrase_quoting(span_of(key)).text, setting->key, setting->section);
    return NULL;
}

bool config_set(struct config *config, const char *key, const char *value, struct fault *fault)
{
    const struct setting *setting = setting_find(key, fault);
    if (!setting)
        return false;
    if (!setting->is_list)
        return setting->read(setting, value, config, fault);

    AUTO_FREE char *words = strdup(value);
    if (!words)
        return fail_memory(fault);
    for (char *rest = words; rest;) {
        const char *word = strsep(&rest, ", \t");
        if (*word && !setting->read(setting, word, config, fault))
            return false;
    }
    return true;
}

static bool choose_state_dir(struct config *config, struct fault *fault)
{
    static const char *const PLACES[][2] = {
        {"STATE_DIRECTORY", ""},
        {"XDG_STATE_HOME", "/hushpick"},
        {"HOME", "/.local/state/hushpick"},
    };
    for (size_t at = 0; at < COUNT_OF(PLACES); at++) {
        const char *base = getenv(PLACES[at][0]);
        if (base && base[0] == '/' &&
            (size_t)snprintf(config->state_dir, PATH_MAX, "%s%s", base, PLACES[at][1]) < PATH_MAX)
            return true;
    }
    return fail(fault, ERROR_INVALID,
                "HOME is not set, so there is no default state folder. Give --state-dir.");
}

bool config_complete(struct config *config, struct fault *fault)
{
    return (config->listen_count > 0 || config_set(config, "listen", DEFAULT_LISTEN, fault)) &&
           (config->state_dir[0] || choose_state_dir(config, fault));
}
