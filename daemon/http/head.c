#include "http/head.h"

#include "http/cors.h"
#include "text/number.h"
#include "text/spans.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static const char *const NAMES[HEADER_COUNT] = {
    [HEADER_AUTHORIZATION] = "Authorization",
    [HEADER_CONTENT_LENGTH] = "Content-Length",
    [HEADER_TRANSFER_ENCODING] = "Transfer-Encoding",
    [HEADER_CONTENT_ENCODING] = "Content-Encoding",
    [HEADER_IDEMPOTENCY_KEY] = "Idempotency-Key",
    [HEADER_CONTENT_TYPE] = "Content-Type",
    [HEADER_EXPECT] = "Expect",
    [HEADER_ANSWER_AFTER_BODY] = "X-Answer-After-Body",
    [HEADER_IF_NONE_MATCH] = "If-None-Match",
    [HEADER_ORIGIN] = "Origin",
    [HEADER_FORWARDED_FOR] = "X-Forwarded-For",
    [HEADER_FORWARDED_PREFIX] = "X-Forwarded-Prefix",
    [HEADER_REQUEST_ID] = "X-Request-Id",
};

static struct span trimmed(struct span text)
{
    while (text.length > 0 && isblank((unsigned char)text.bytes[0]))
        text = (struct span){text.bytes + 1, text.length - 1};
    while (text.length > 0 && isblank((unsigned char)text.bytes[text.length - 1]))
        text.length--;
    return text;
}

static bool starts_with(struct span text, const char *start)
{
    return text.length >= strlen(start) && strncasecmp(text.bytes, start, strlen(start)) == 0;
}

/* Leaves `into` as it was unless the text is printable ASCII and fits. */
static bool copy_printable(char *into, size_t size, struct span text)
{
    if (text.length == 0 || text.length >= size)
        return false;
    for (size_t at = 0; at < text.length; at++)
        if (text.bytes[at] < ' ' || text.bytes[at] > '~')
            return false;
    memcpy(into, text.bytes, text.length);
    into[text.length] = '\0';
    return true;
}

void head_add(struct head *head, const char *name, struct span value)
{
    for (enum header header = 0; header < HEADER_COUNT; header++) {
        if (strcasecmp(name, NAMES[header]) != 0)
            continue;
        if (head->values[header].bytes && header <= HEADER_IDEMPOTENCY_KEY)
            head->repeated = NAMES[header];
        head->values[header] = trimmed(value);
    }
}

static bool is_proxy(const struct config *config, const struct address *address)
{
    for (size_t at = 0; at < config->proxy_count; at++)
        if (subnet_holds(&config->proxies[at], address))
            return true;
    return false;
}

/* Each proxy appends its own peer, so only the entries up to the last untrusted one can be believed. */
static void follow_proxies(struct call *call, struct span chain)
{
    while (chain.length > 0 && is_proxy(call->service->config, &call->client)) {
        const char *comma = memrchr(chain.bytes, ',', chain.length);
        size_t start = comma ? (size_t)(comma - chain.bytes) + 1 : 0;
        struct address address;
        if (!address_parse(trimmed((struct span){chain.bytes + start, chain.length - start}), &address))
            return;
        call->client = address;
        chain.length = comma ? start - 1 : 0;
    }
}

/* It starts a Location, where "//host" would lead a client and its token elsewhere. */
static void take_prefix(struct call *call, struct span prefix)
{
    if (prefix.length > 0 && prefix.bytes[prefix.length - 1] == '/')
        prefix.length--;
    for (size_t at = 0; at < prefix.length; at++) {
        char byte = prefix.bytes[at];
        bool is_fine = byte == '/' ? at + 1 < prefix.length && prefix.bytes[at + 1] != '/'
                                   : at > 0 && (isalnum((unsigned char)byte) || strchr("._~-", byte));
        if (!is_fine)
            return;
    }
    copy_printable(call->prefix, sizeof call->prefix, prefix);
}

static void read_forwarded(const struct span *values, struct call *call)
{
    if (!is_proxy(call->service->config, &call->client))
        return;
    follow_proxies(call, values[HEADER_FORWARDED_FOR]);
    take_prefix(call, values[HEADER_FORWARDED_PREFIX]);
    if (name_is_valid(values[HEADER_REQUEST_ID]))
        copy_printable(call->request_id, sizeof call->request_id, values[HEADER_REQUEST_ID]);
}

static bool read_framing(const struct head *head, struct framing *framing, struct fault *fault)
{
    struct span length = head->values[HEADER_CONTENT_LENGTH], coding = head->values[HEADER_TRANSFER_ENCODING];
    *framing = (struct framing){.is_ambiguous = true};
    if (head->repeated)
        return fail(fault, ERROR_MALFORMED, "The header %s comes twice. Send it once.", head->repeated);
    if (coding.bytes && (length.bytes || !span_is_one_of(coding, "chunked")))
        return fail(fault, ERROR_MALFORMED, "Send either Content-Length or Transfer-Encoding: chunked.");
    if (length.bytes && !digits_parse(length, &framing->length))
        return fail(fault, ERROR_MALFORMED, "Content-Length must be a whole number.");
    framing->is_ambiguous = false;
    framing->has_body = coding.bytes || framing->length > 0;
    framing->awaits_continue = span_is_one_of(head->values[HEADER_EXPECT], "100-continue");
    framing->loses_early_answer = span_is_one_of(head->values[HEADER_ANSWER_AFTER_BODY], "1");
    return true;
}

static bool read_content(const struct span *values, struct call *call, struct fault *fault)
{
    struct span coding = values[HEADER_CONTENT_ENCODING];
    call->gzip = span_is_one_of(coding, "gzip|x-gzip");
    if (coding.length > 0 && !call->gzip && !span_is_one_of(coding, "identity"))
        return fail(fault, ERROR_MALFORMED, "The only Content-Encoding that is understood is gzip.");
    if (starts_with(values[HEADER_CONTENT_TYPE], "multipart/"))
        return fail(
            fault, ERROR_MALFORMED,
            "Send the file itself as the body, not a form: with curl, --data-binary @FILE and not -F.");
    return true;
}

/* A token that cannot be one of ours is left empty, and is refused like any other that is unknown. */
static void read_token(struct span value, struct call *call)
{
    size_t scheme = strlen("Bearer ");
    call->has_token = starts_with(value, "Bearer ");
    if (call->has_token)
        copy_printable(call->token.text, sizeof call->token.text,
                       trimmed((struct span){value.bytes + scheme, value.length - scheme}));
}

bool head_read(const struct head *head, struct call *call, struct framing *framing, struct fault *fault)
{
    const struct span *values = head->values;
    read_forwarded(values, call);
    read_token(values[HEADER_AUTHORIZATION], call);
    copy_printable(call->known_etags, sizeof call->known_etags, values[HEADER_IF_NONE_MATCH]);
    char origin[CONFIG_TEXT_SIZE];
    if (copy_printable(origin, sizeof origin, values[HEADER_ORIGIN]))
        call->origin = cors_listed(call->service->config, origin);

    if (!read_framing(head, framing, fault) || !read_content(values, call, fault))
        return false;
    return !values[HEADER_IDEMPOTENCY_KEY].bytes ||
           copy_printable(call->idempotency_key, sizeof call->idempotency_key,
                          values[HEADER_IDEMPOTENCY_KEY]) ||
           fail(fault, ERROR_MALFORMED, "Idempotency-Key must be 1 to %d printable ASCII characters.",
                IDEMPOTENCY_KEY_LENGTH);
}
