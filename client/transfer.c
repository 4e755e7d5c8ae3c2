#include "client/transfer.h"

#include "client/fail.h"
#include "client/json.h"
#include "client/progress.h"

#include <errno.h>
#include <string.h>

enum {
    /* Well above the longest wait that this program asks of the daemon. */
    SILENCE_SECONDS = 120,
    UPLOAD_BUFFER_BYTES = 1 << 18
};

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

static int seek_source(void *context, curl_off_t offset, int origin)
{
    const struct source *source = context;
    return source->size >= 0 && fseeko(source->file, offset, origin) == 0 ? CURL_SEEKFUNC_OK
                                                                          : CURL_SEEKFUNC_FAIL;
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
    check_curl(curl_easy_setopt(curl, CURLOPT_SEEKFUNCTION, seek_source));
    check_curl(curl_easy_setopt(curl, CURLOPT_SEEKDATA, source));
    check_curl(curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, show_upload));
    check_curl(curl_easy_setopt(curl, CURLOPT_NOPROGRESS, progress_is_shown() ? 0L : 1L));
}

static void add_header(struct curl_slist **headers, const char *start, const char *value)
{
    AUTO_TEXT struct text header = {0};
    text_add(&header, "%s%s", start, value);
    *headers = curl_slist_append(*headers, header.bytes);
    if (!*headers)
        fail_without_memory();
}

static struct curl_slist *headers_of(const struct connection *connection, const struct call *call)
{
    struct curl_slist *headers = NULL;
    if (connection->token.bytes && !call->anonymous)
        add_header(&headers, "Authorization: Bearer ", connection->token.bytes);
    if (call->idempotency_key)
        add_header(&headers, "Idempotency-Key: ", call->idempotency_key);
    if (call->body)
        add_header(&headers, "Content-Type: ", "application/json");
    return headers;
}

void transfer(struct connection *connection, const struct call *call, struct reply *reply)
{
    CURL *curl = connection->curl;
    *reply = (struct reply){0};
    text_append(&reply->body, "", 0);
    connection_prepare(connection, call->path);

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
    if (!call->slow) {
        check_curl(curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L));
        check_curl(curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, (long)SILENCE_SECONDS));
    }
    /* libcurl itself sends a request again when a kept connection turns out dead. */
    check_curl(curl_easy_setopt(curl, CURLOPT_FRESH_CONNECT, call->repeatable ? 0L : 1L));

    struct curl_slist *headers = headers_of(connection, call);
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
