/* A request's method, target and headers, from a trusted proxy. The lines are split here as the library
 * would. */
#include "tests/fuzz/fuzz.h"

#include "base/memory.h"
#include "http/head.h"
#include "http/routes.h"
#include "text/spans.h"

#include <string.h>

static void require_printable(const char *text)
{
    for (; *text; text++)
        REQUIRE(*text >= ' ' && *text <= '~');
}

static void check_headers(char *lines, struct call *call)
{
    struct head head = {0};
    while (lines) {
        char *value = strsep(&lines, "\n");
        const char *name = strsep(&value, ":");
        head_add(&head, name, span_of(value ? value : ""));
    }
    struct framing framing;
    struct fault fault = {0};
    if (!head_read(&head, call, &framing, &fault))
        require_refusal(&fault);
    else
        REQUIRE(!framing.is_ambiguous && (framing.has_body || framing.length == 0));

    require_printable(call->prefix);
    require_printable(call->idempotency_key);
    REQUIRE(!call->prefix[0] || (call->prefix[0] == '/' && !strstr(call->prefix, "//")));
    REQUIRE(!strpbrk(call->prefix, "\\:?#% "));
    REQUIRE(!call->request_id[0] || name_is_valid(span_of(call->request_id)));
    REQUIRE(!call->origin || strcmp(call->origin, "https://example.org") == 0);

    struct address again;
    REQUIRE(call->client.is_unix || (address_parse(span_of(address_text(&call->client).text), &again) &&
                                     memcmp(again.bytes, call->client.bytes, sizeof again.bytes) == 0));
}

static void check_target(const char *raw, struct call *call)
{
    struct fault fault = {0};
    if (!target_parse(raw, &call->target, &fault) || !route_find(call, &fault)) {
        require_refusal(&fault);
        return;
    }
    REQUIRE(strchr(call->route->path, '{') ? name_is_valid(span_of(call->name)) : !call->name[0]);
    for (size_t at = 0; at < call->target.parameter_count; at++) {
        const struct parameter *parameter = &call->target.parameters[at];
        REQUIRE(span_is_utf8(span_of(parameter->name)) && span_is_utf8(span_of(parameter->value)));
        REQUIRE(target_parameter(&call->target, parameter->name) == parameter->value);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    struct config settings = {0};
    struct fault fault;
    REQUIRE(config_set(&settings, "trusted_proxies", "unix 10.0.0.0/9 fd00::/7", &fault));
    REQUIRE(config_set(&settings, "cors_origins", "https://example.org", &fault));

    AUTO_FREE char *text = NEW_ARRAY(char, length + 1);
    REQUIRE(text);
    memcpy(text, bytes, length);
    char *headers = text, *target = strsep(&headers, "\n");
    struct service service = {.config = &settings};
    struct call call = {.service = &service, .client.is_unix = true};
    snprintf(call.method, sizeof call.method, "%s", strsep(&target, " "));
    check_headers(headers, &call);
    check_target(target ? target : "", &call);
    call_release(&call);
    return 0;
}
