#include "config/setting.h"
#include "text/number.h"

#include "base/nearest.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *member(const struct setting *setting, struct config *config)
{
    return (char *)config + setting->offset;
}

static bool refuse(const struct setting *setting, const char *value, const char *wanted, struct fault *fault)
{
    return fail(fault, ERROR_INVALID, "%s must be %s, not %s.", setting->key, wanted,
                phrase_quoting(span_of(value)).text);
}

static bool refuse_number(const struct setting *setting, const char *value, const char *kind,
                          struct fault *fault)
{
    char wanted[160];
    snprintf(wanted, sizeof wanted, "%s from %.15g to %.15g", kind, setting->least, setting->most);
    return refuse(setting, value, wanted, fault);
}

static bool has_room(const struct setting *setting, size_t count, struct fault *fault)
{
    return count < CONFIG_LIST_LENGTH ||
           fail(fault, ERROR_INVALID, "%s may list at most %d entries.", setting->key, CONFIG_LIST_LENGTH);
}

static bool set_whole(const struct setting *setting, struct span digits, unsigned shift,
                      struct config *config)
{
    uint64_t number = 0;
    if (!digits_parse(digits, &number) || number > (uint64_t)setting->most >> shift ||
        number << shift < (uint64_t)setting->least)
        return false;
    *(uint64_t *)member(setting, config) = number << shift;
    return true;
}

bool read_count(const struct setting *setting, const char *value, struct config *config, struct fault *fault)
{
    return set_whole(setting, span_of(value), 0, config) ||
           refuse_number(setting, value, "a whole number", fault);
}

bool read_size(const struct setting *setting, const char *value, struct config *config, struct fault *fault)
{
    static const char UNITS[] = "KMGT";
    struct span digits = span_of(value);
    const char *unit = digits.length ? strchr(UNITS, toupper((unsigned char)value[digits.length - 1])) : NULL;
    digits.length -= unit ? 1 : 0;
    return set_whole(setting, digits, unit ? 10 * (unsigned)(unit - UNITS + 1) : 0, config) ||
           refuse_number(setting, value, "a number of bytes, such as 4096, 64K, 32M or 2G,", fault);
}

bool read_real(const struct setting *setting, const char *value, struct config *config, struct fault *fault)
{
    char *end = NULL;
    double number = strtod(value, &end);
    if (end == value || *end || !(number >= setting->least && number <= setting->most))
        return refuse_number(setting, value, "a number", fault);
    *(double *)member(setting, config) = number;
    return true;
}

bool read_text(const struct setting *setting, const char *value, struct config *config, struct fault *fault)
{
    size_t length = strlen(value);
    if (length < (size_t)setting->least || length > (size_t)setting->most)
        return refuse_number(setting, value, "text whose length is", fault);
    memcpy(member(setting, config), value, length + 1);
    return true;
}

bool read_endpoint(const struct setting *setting, const char *value, struct config *config,
                   struct fault *fault)
{
    return has_room(setting, config->listen_count, fault) &&
           (endpoint_parse(span_of(value), &config->listen[config->listen_count++]) ||
            refuse(setting, value, "like 127.0.0.1:8750, [::1]:8750 or unix:PATH (of up to 107 bytes)",
                   fault));
}

bool read_socket_mode(const struct setting *setting, const char *value, struct config *config,
                      struct fault *fault)
{
    char *end = NULL;
    unsigned long mode = strtoul(value, &end, 8);
    if (!isdigit((unsigned char)value[0]) || *end || mode > 0777)
        return refuse(setting, value, "an octal mode such as 0660", fault);
    config->socket_mode = (unsigned)mode;
    return true;
}

bool read_proxy(const struct setting *setting, const char *value, struct config *config, struct fault *fault)
{
    return has_room(setting, config->proxy_count, fault) &&
           (subnet_parse(span_of(value), &config->proxies[config->proxy_count++]) ||
            refuse(setting, value, "unix, an address, or a network such as 10.0.0.0/8", fault));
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

bool read_origin(const struct setting *setting, const char *value, struct config *config, struct fault *fault)
{
    size_t scheme = scheme_length(value), host = host_length(value + scheme);
    if (scheme == 0 || host == 0 || value[scheme + host] || scheme + host >= CONFIG_TEXT_SIZE)
        return refuse(setting, value, "like https://maps.example.org, in lower case and with no path", fault);
    if (!has_room(setting, config->origin_count, fault))
        return false;
    memcpy(config->origins[config->origin_count++], value, scheme + host + 1);
    return true;
}

bool read_log_level(const struct setting *setting, const char *value, struct config *config,
                    struct fault *fault)
{
    for (config->log_level = 0; config->log_level < LOG_LEVEL_COUNT; config->log_level++)
        if (strcmp(value, LOG_LEVEL_NAMES[config->log_level]) == 0)
            return true;
    return refuse(setting, value, phrase_of_words(LOG_LEVEL_NAMES, LOG_LEVEL_COUNT, "or").text, fault);
}

static bool set_tile_origin(const char *url, struct config *config)
{
    if (url[0] == '/')
        return url[1] != '/';
    size_t scheme = scheme_length(url);
    bool any_subdomain = strncmp(url + scheme, "{s}.", 4) == 0;
    const char *host = url + scheme + (any_subdomain ? 4 : 0);
    size_t length = host_length(host);
    snprintf(config->tile_origin, sizeof config->tile_origin, "%.*s%s%.*s", (int)scheme, url,
             any_subdomain ? "*." : "", (int)length, host);
    return scheme > 0 && length > 0 && host[length] == '/';
}

bool read_tile_url(const struct setting *setting, const char *value, struct config *config,
                   struct fault *fault)
{
    if (value[0] && !(strstr(value, "{z}") && set_tile_origin(value, config)))
        return refuse(setting, value, "like https://tiles.example.org/{z}/{x}/{y}.png", fault);
    return read_text(setting, value, config, fault);
}
