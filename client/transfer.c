#include "client/transfer.h"

#include "client/progress.h"

#include <errno.h>
#include <string.h>

enum {
    CONNECT_SECONDS = 10,
    /* Well above the longest wait that this program asks of the daemon. */
    SILENCE_SECONDS = 120,
    UPLOAD_BUFFER_BYTES = 1 << 18
};

static void check_curl(CURLcode result)
{
    if (result != CURLE_OK)
        fail(STATUS_FAILED, "libcurl failed: %s.", curl_easy_strerror(result));
}

static size_t receive(char *bytes, size_t size, size_t count, void *body)
{
    text_append(body, bytes, size * count);
    return size * count;
}

static size_t read_source(char *bytes, size_t size, size_t count, void *context)
{
    const struct source *source = context;
    size_t length = fread(bytes, 1, size * count, source->file);
    /* The body is left unfinished, so the daemon keeps none of it. */
    if (ferror(source->file))
        fail(STATUS_FAILED, "Cannot read %s: %s.", source->name, strerror(errno));
    return length;
}

static int show_upload(void *context, curl_off_t to_receive, curl_off_t received, curl_off_t total,
                       curl_off_t sent)
{
    (void)context, (void)to_receive, (void)received;
    progress_show("Uploading", total > 0 ? (double)sent / (double)total : PROGRESS_UNKNOWN, "%.1f MB",
                  (double)sent / 1e6);
    return 0;
}

static void attach_source(CURL *curl, const struct source *source)
{
    if (source->size >= 0)
        rewind(source->file);
    check_curl(curl_easy_setopt(curl, CURLOPT_UPLOAD, 1L));
    check_curl(curl_easy_setopt(curl, CURLOPT_INFILESIZE_LARGE, source->size));
    check_curl(curl_easy_setopt(curl, CURLOPT_UPLOAD_BUFFERSIZE, (long)UPLOAD_BUFFER_BYTES));
    check_curl(curl_easy_setopt(curl, CURLOPT_READFUNCTION, read_source));
    check_curl(curl_easy_setopt(curl, CURLOPT_READDATA, source));
    check_curl(curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, show_upload));
    check_curl(curl_easy_setopt(curl, CURLOPT_NOPROGRESS, progress_is_shown() ? 0L : 1L));
}

static struct curl_slist *with_header(struct curl_slist *headers, const char *start, const char *value)
{
    AUTO_TEXT struct text header = {0};
    text_add(&header, "%s%s", start, value ? value : "");
    if (value && !(headers = curl_slist_append(headers, header.bytes)))
        fail_without_memory();
    return headers;
}

static void address(const struct connection *connection, const char *path)
{
    CURL *curl = connection->curl;
    check_curl(curl_easy_setopt(curl, CURLOPT_URL, string_of("%s%s", connection->base, path)));
    check_curl(curl_easy_setopt(curl, CURLOPT_USERAGENT, "hushpick/" HUSHPICK_VERSION));
    check_curl(curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS));
    check_curl(curl_easy_setopt(curl, CURLOPT_TCP_KEEPALIVE, 1L));
    check_curl(curl_easy_setopt(curl, CURLOPT_UNIX_SOCKET_PATH, connection->socket));
    check_curl(curl_easy_setopt(curl, CURLOPT_PROXY, connection->is_local ? "" : NULL));
    if (connection->ca_file)
        check_curl(curl_easy_setopt(curl, CURLOPT_CAINFO, connection->ca_file));
}

void transfer(struct connection *connection, const struct call *call, struct reply *reply)
{
    CURL *curl = connection->curl;
    *reply = (struct reply){0};
    text_append(&reply->body, "", 0);
    address(connection, call->path);

    AUTO_TEXT struct text built = {0};
    if (call->body) {
        if (!call->written_body)
            exact_write(call->body, JSON_COMPACT, &built);
        const struct text *body = call->written_body ? call->written_body : &built;
        check_curl(curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)body->length));
        check_curl(curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body->bytes));
    }
    if (call->source)
        attach_source(curl, call->source);
    /* Any other call may keep the daemon at work for any length of time. */
    if (same(call->method, "GET") || call->idempotency_key) {
        check_curl(curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L));
        check_curl(curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, (long)SILENCE_SECONDS));
    }
    /* libcurl itself sends a request again when a kept connection turns out dead, but cannot rewind a file.
     */
    check_curl(curl_easy_setopt(curl, CURLOPT_FRESH_CONNECT, call->repeatable && !call->source ? 0L : 1L));

    struct curl_slist *headers = with_header(NULL, "Authorization: Bearer ", connection->token);
    headers = with_header(headers, "Idempotency-Key: ", call->idempotency_key);
    headers = with_header(headers, "Content-Type: ", call->body ? "application/json" : NULL);
    check_curl(curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers));
    check_curl(curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, call->method));
    check_curl(curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, receive));
    check_curl(curl_easy_setopt(curl, CURLOPT_WRITEDATA, &reply->body));
    check_curl(curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, reply->error));
    reply->result = curl_easy_perform(curl);
    if (call->source)
        progress_clear();

    long request_bytes = 0;
    curl_off_t retry_after = 0;
    check_curl(curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &reply->status));
    check_curl(curl_easy_getinfo(curl, CURLINFO_REQUEST_SIZE, &request_bytes));
    check_curl(curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &retry_after));
    reply->was_sent = request_bytes > 0;
    reply->retry_after = (long)retry_after;

    curl_easy_reset(curl); /* it must not keep pointers into this frame */
    curl_slist_free_all(headers);
}
