/* One request as a handler sees it, and the answer that the handler gives.
 *
 * A handler runs on a pool thread and may block. Its caller was authenticated a moment before, has a role
 * that the route admits, and sent no query parameter that the route does not know. It returns the result of
 * one of the reply functions, of call_wait() or of call_move(), or else false with a fault. If that has an
 * `awaited`, the handler runs again once that is announced.
 */
#ifndef HTTP_CALL_H
#define HTTP_CALL_H

#include "config/config.h"
#include "http/target.h"
#include "jobs/jobs.h"

#include <jansson.h>

enum {
    LONGEST_WAIT_SECONDS = 300,
    PREFIX_SIZE = 128,
    REPLY_MOST_HEADERS = 16,
};

struct call;
struct metrics;
struct notices;
struct retention;

typedef bool handler(struct call *call, struct fault *fault);

/* What all calls share. */
struct service {
    const struct config *config;
    struct store *store;
    struct catalogue *catalogue;
    struct retention *retention;
    struct jobs *jobs;
    struct metrics *metrics;
    struct notices *notices;
};

/* Each lane has threads of its own, so that slow work of one kind holds up no other. */
enum lane {
    LANE_PROMPT, /* reads, and checking tokens */
    LANE_WRITE,  /* waits for the disk */
    LANE_FILE,   /* reads or erases uploads */
    LANE_BULK,   /* free work and large JSON; few threads, which bounds the memory of its trees */
    LANE_COUNT,
    LANE_LOOP /* no thread: for what needs no token and never blocks */
};

struct reply {
    unsigned status;
    struct span body;
    bool is_secret;
    struct {
        const char *name;
        const char *value;
    } headers[REPLY_MOST_HEADERS];
    size_t header_count;
    struct buffer written;        /* what `body` points to, unless that is static */
    char note[PREFIX_SIZE + 384]; /* room for the value of one header */
};

struct call {
    const struct service *service;
    const struct route *route; /* NULL if none matched */
    char method[16];
    struct target target;
    char name[NAME_SIZE]; /* the {name} or {id} in the path: a valid name */
    char part[NAME_SIZE]; /* the same for a second placeholder */

    char request_id[NAME_SIZE];
    struct address client;
    char prefix[PREFIX_SIZE]; /* under which a proxy shows us */
    char idempotency_key[IDEMPOTENCY_KEY_LENGTH + 1];
    char known_etags[128];
    bool gzip;
    bool has_token;
    struct token_secret token;
    struct caller caller;
    const char *origin; /* the Origin, if the configuration lists it */

    struct buffer body;    /* of a file, only the piece that is still to be read */
    struct intake *intake; /* the call keeps its turn while it has one of these two */
    struct ticket *evaluation;
    char job[JOB_ID_SIZE]; /* the job that it made or asked about */

    /* See call_wait(). */
    handler *next;
    double wait_seconds;
    enum lane lane;
    char awaited[JOB_ID_SIZE];
    bool wait_is_over;

    struct page page; /* of a list, as it is gathered */
    struct reply reply;
    json_t *explanation; /* further members of the problem, from an upload that failed; or NULL */
};

/* Puts the call aside, with no thread, until `subject` is announced, and then runs `next`. That may also run
 * early, so it must look for itself and wait again. When `wait_seconds` from the first wait have passed, the
 * client has left or the daemon is stopping, it runs with `wait_is_over` set, and must answer. */
bool call_wait(struct call *call, const char *subject, handler *next);

/* Goes on with `next` in another lane. */
bool call_move(struct call *call, enum lane lane, handler *next);

/* Does the request's If-None-Match cover this entity tag? */
bool call_knows(const struct call *call, const char *etag);

/* Takes `value`, which is NULL if memory ran out while it was built. */
bool reply_json(struct call *call, unsigned status, json_t *value, struct fault *fault);

/* Sends what the handler has put in `reply.written`. */
bool reply_written(struct call *call, unsigned status, const char *content_type);

/* The bytes must outlive the call. `content_type` is NULL for no body. */
bool reply_static(struct call *call, unsigned status, const char *content_type, struct span body);

/* Replaces whatever the handler had begun. Cannot fail. */
void reply_problem(struct call *call, const struct fault *fault);

/* Adds a header unless there is one of that name. Both strings must outlive the call. */
void reply_header(struct call *call, const char *name, const char *value);

/* The same for a value that is made up. Once for each call. */
void reply_header_print(struct call *call, const char *name, const char *format, ...) PRINTF_LIKE(3, 4);

/* The intake must already have been freed. */
void call_release(struct call *call);

#endif
