#include "config/config.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "proto/limits.h"
#include "text/number.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct value_kind {
    bool (*read)(const struct setting *setting, const char *value, void *into);
    const char *wanted;
    size_t entry_size; /* if the key is a list of these */
};

static bool is_in_range(const struct setting *setting, double number)
{
    return number >= setting->least && number <= setting->most;
}

static bool read_count(const struct setting *setting, const char *value, void *into)
{
    return digits_parse(span_of(value), into) && is_in_range(setting, (double)*(uint64_t *)into);
}

static bool read_size(const struct setting *setting, const char *value, void *into)
{
    static const char UNITS[] = "KMGT";
    size_t length = strlen(value);
    const char *unit = length ? strchr(UNITS, toupper((unsigned char)value[length - 1])) : NULL;
    uint64_t *bytes = into, each = unit ? UINT64_C(1024) << 10 * (unit - UNITS) : 1;
    return digits_parse((struct span){value, length - (unit != NULL)}, bytes) &&
           !__builtin_mul_overflow(*bytes, each, bytes) && is_in_range(setting, (double)*bytes);
}

static bool read_real(const struct setting *setting, const char *value, void *into)
{
    char *end = NULL;
    *(double *)into = strtod(value, &end);
    return end != value && !*end && is_in_range(setting, *(double *)into);
}

static bool read_text(const struct setting *setting, const char *value, void *into)
{
    return is_in_range(setting, (double)strlen(value)) && memcpy(into, value, strlen(value) + 1);
}

static bool read_mode(const struct setting *setting, const char *value, void *into)
{
    (void)setting;
    char *end = NULL;
    unsigned long mode = strtoul(value, &end, 8);
    *(unsigned *)into = (unsigned)mode;
    return isdigit((unsigned char)value[0]) && !*end && mode <= 0777;
}

static bool read_level(const struct setting *setting, const char *value, void *into)
{
    (void)setting;
    enum log_level *level = into;
    for (*level = 0; *level < LOG_LEVEL_COUNT; ++*level)
        if (strcmp(value, LOG_LEVEL_NAMES[*level]) == 0)
            return true;
    return false;
}

static bool read_endpoint(const struct setting *setting, const char *value, void *into)
{
    (void)setting;
    return endpoint_parse(span_of(value), into);
}

static bool read_subnet(const struct setting *setting, const char *value, void *into)
{
    (void)setting;
    return subnet_parse(span_of(value), into);
}

/* 0 unless the URL starts with one of the two schemes. */
static size_t scheme_length(const char *url)
{
    return strncmp(url, "https://", 8) == 0 ? 8 : strncmp(url, "http://", 7) == 0 ? 7 : 0;
}

/* With the port. These characters are safe in a header. */
static size_t host_length(const char *host)
{
    return strspn(host, "abcdefghijklmnopqrstuvwxyz0123456789.-:[]");
}

static bool read_origin(const struct setting *setting, const char *value, void *into)
{
    (void)setting;
    size_t scheme = scheme_length(value), host = host_length(value + scheme);
    return scheme > 0 && host > 0 && !value[scheme + host] &&
           snprintf(into, CONFIG_TEXT_SIZE, "%s", value) < CONFIG_TEXT_SIZE;
}

static bool read_tiles(const struct setting *setting, const char *url, void *into)
{
    (void)setting;
    struct tiles *tiles = into;
    if (snprintf(tiles->url, sizeof tiles->url, "%s", url) >= CONFIG_TEXT_SIZE ||
        (*url && !strstr(url, "{z}")))
        return false;
    if (!*url || url[0] == '/')
        return strncmp(url, "//", 2) != 0;
    size_t scheme = scheme_length(url);
    bool any_subdomain = strncmp(url + scheme, "{s}.", 4) == 0;
    const char *host = url + scheme + (any_subdomain ? 4 : 0);
    size_t length = host_length(host);
    snprintf(tiles->origin, sizeof tiles->origin, "%.*s%s%.*s", (int)scheme, url, any_subdomain ? "*." : "",
             (int)length, host);
    return scheme > 0 && length > 0 && host[length] == '/';
}

static const struct value_kind COUNT = {read_count, .wanted = "a whole number"};
static const struct value_kind SIZE = {read_size,
                                       .wanted = "a number of bytes, such as 4096, 64K, 32M or 2G,"};
static const struct value_kind REAL = {read_real, .wanted = "a number"};
static const struct value_kind TEXT = {read_text, .wanted = "text whose length is"};
static const struct value_kind MODE = {read_mode, .wanted = "an octal mode such as 0660"};
static const struct value_kind LEVEL = {read_level, .wanted = "info, warning or error"};
static const struct value_kind TILES = {
    read_tiles, .wanted = "like https://tiles.example.org/{z}/{x}/{y}.png, in at most 255 bytes"};
static const struct value_kind ENDPOINTS = {
    read_endpoint, "like 127.0.0.1:8750, [::1]:8750 or unix:PATH (of up to 107 bytes)",
    sizeof(struct endpoint)};
static const struct value_kind SUBNETS = {read_subnet, "unix, an address, or a network such as 10.0.0.0/8",
                                          sizeof(struct subnet)};
static const struct value_kind ORIGINS = {
    read_origin, "like https://maps.example.org, in lower case and with no path", CONFIG_TEXT_SIZE};

#define AT(member) offsetof(struct config, member)

static const struct setting SETTINGS[] = {
    {"server", "listen", &ENDPOINTS, AT(listen), "127.0.0.1:8750", .count_offset = AT(listen_count)},
    {"server", "socket_mode", &MODE, AT(socket_mode), .usual = "0660"},
    {"server", "state_dir", &TEXT, AT(state_dir), .least = 1, .most = PATH_MAX - 1},
    {"server", "trusted_proxies", &SUBNETS, AT(proxies), .count_offset = AT(proxy_count)},
    {"server", "cors_origins", &ORIGINS, AT(origins), .count_offset = AT(origin_count)},

    {"limits", "connections", &COUNT, AT(connections), "2048", .least = 2, .most = 100000},
    {"limits", "uploads", &COUNT, AT(uploads), "64", .least = 2, .most = 1000},
    {"limits", "upload_bytes", &SIZE, AT(upload_bytes), "2G", .least = 1, .most = 0x1p40},
    {"limits", "body_bytes", &SIZE, AT(body_bytes), "32M", .least = 1, .most = LIMIT_BODY_BYTES},
    {"limits", "header_seconds", &REAL, AT(header_seconds), "10", .least = 0.1, .most = 3600},
    {"limits", "idle_seconds", &REAL, AT(idle_seconds), "60", .least = 0.1, .most = 3600},
    {"limits", "min_bytes_per_second", &SIZE, AT(min_bytes_per_second), "1K", .least = 1, .most = 0x1p30},
    {"limits", "bad_tokens_per_minute", &COUNT, AT(bad_tokens_per_minute), "60", .least = 1, .most = 60000},

    {"jobs", "workers", &COUNT, AT(workers), .least = 1, .most = 1024},
    {"jobs", "max_queued", &COUNT, AT(max_queued), "1000", .least = 1, .most = 1000000},
    {"jobs", "max_work", &REAL, AT(max_work), "2e10", .least = 1, .most = 1e18},
    {"jobs", "max_seconds", &REAL, AT(max_seconds), "3600", .least = 0.001, .most = 1e7},
    {"jobs", "max_bytes", &SIZE, AT(max_bytes), .least = 1, .most = 0x1p50},
    {"jobs", "cache_bytes", &SIZE, AT(cache_bytes), "512M", .least = 1, .most = 0x1p40},

    {"log", "level", &LEVEL, AT(log_level), .usual = "info"},

    {"dashboard", "tile_url", &TILES, .offset = AT(tiles)},
    {"dashboard", "tile_attribution", &TEXT, AT(tile_attribution), .most = CONFIG_TEXT_SIZE - 1},
};

uint64_t setting_bit(const struct setting *setting)
{
    _Static_assert(COUNT_OF(SETTINGS) <= 64, "each key has a bit of one word");
    return UINT64_C(1) << (setting - SETTINGS);
}

const struct setting *setting_find(const char *key, struct fault *fault)
{
    struct nearest nearest = {.typed = span_of(key)};
    const struct setting *best = SETTINGS;
    for (const struct setting *setting = SETTINGS; setting < SETTINGS + COUNT_OF(SETTINGS); setting++) {
        if (strcmp(setting->key, key) == 0)
            return setting;
        nearest_offer(&nearest, span_of(setting->key));
        best = nearest.best.bytes == setting->key ? setting : best;
    }
    fault_set(fault, ERROR_UNKNOWN_FIELD, NULL, "There is no key %s. The nearest is %s, under [%s].",
              phrase_quoting(nearest.typed).text, best->key, best->section);
    return NULL;
}

/* Takes one value, or one entry of a list. */
static bool take(struct config *config, const struct setting *setting, const char *value, struct fault *fault)
{
    char *into = (char *)config + setting->offset;
    if (setting->count_offset) {
        size_t *count = (size_t *)((char *)config + setting->count_offset);
        if (*count == CONFIG_LIST_LENGTH)
            return fail(fault, ERROR_INVALID, "%s may list at most %d entries.", setting->key,
                        CONFIG_LIST_LENGTH);
        into += (*count)++ * setting->kind->entry_size;
    }
    config->given |= setting_bit(setting);
    char range[64] = "";
    if (setting->most > 0)
        snprintf(range, sizeof range, " from %.15g to %.15g", setting->least, setting->most);
    return setting->kind->read(setting, value, into) ||
           fail(fault, ERROR_INVALID, "%s must be %s%s, not %s.", setting->key, setting->kind->wanted, range,
                phrase_quoting(span_of(value)).text);
}

bool config_set(struct config *config, const char *key, const char *value, struct fault *fault)
{
    const struct setting *setting = setting_find(key, fault);
    if (!setting || !setting->count_offset)
        return setting && take(config, setting, value, fault);
    AUTO_FREE char *words = strdup(value);
    if (!words)
        return fail_memory(fault);
    for (char *rest = words; rest;) {
        const char *word = strsep(&rest, ", \t");
        if (*word && !take(config, setting, word, fault))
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
    for (const struct setting *setting = SETTINGS; setting < SETTINGS + COUNT_OF(SETTINGS); setting++)
        if (setting->usual && !(config->given & setting_bit(setting)) &&
            !take(config, setting, setting->usual, fault))
            return false;
    return config->state_dir[0] || choose_state_dir(config, fault);
}
