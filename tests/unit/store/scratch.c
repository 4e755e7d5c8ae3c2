#include "tests/unit/store/scratch.h"

#include <ftw.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct store *store;
struct caller owner;
struct fault fault;

static char folder[PATH_MAX / 2];

struct path scratch_path(const char *name)
{
    struct path path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

void scratch_make_folder(void)
{
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/hushpick-test-XXXXXX", parent ? parent : "/tmp");
    ck_assert_ptr_nonnull(mkdtemp(folder));
}

void scratch_reopen(void)
{
    store_close(store);
    store = store_open(folder, STORE_SERVE, &fault);
    must(store);
}

void scratch_open(void)
{
    scratch_make_folder();
    scratch_reopen();
    must(store_issue_owner_token(store, false, &(bool){false}, &fault));
    AUTO(buffer_release) struct buffer line = scratch_read(OWNER_TOKEN_FILE);
    must(store_authenticate(store, (struct span){line.bytes, line.length - 1}, &owner, &fault));
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

void scratch_remove(void)
{
    store_close(store);
    store = NULL;
    ck_assert_int_eq(nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
}

struct buffer scratch_read(const char *name)
{
    struct buffer contents = {0};
    bool whole = buffer_append(&contents, "", 0);
    FILE *file = fopen(scratch_path(name).text, "rbe");
    char piece[1 << 16];
    for (size_t length = 0; whole && file && (length = fread(piece, 1, sizeof piece, file)) > 0;)
        whole = buffer_append(&contents, piece, length);
    if (file)
        fclose(file);
    ck_assert(whole);
    return contents;
}

bool scratch_holds(const void *bytes, size_t length)
{
    AUTO(buffer_release) struct buffer file = scratch_read(STORE_FILE);
    AUTO(buffer_release) struct buffer log = scratch_read(STORE_FILE "-wal");
    return memmem(file.bytes, file.length, bytes, length) || memmem(log.bytes, log.length, bytes, length);
}

static int keep_number(void *number, int count, char **values, char **names)
{
    (void)names;
    *(int64_t *)number = count && values[0] ? strtoll(values[0], NULL, 10) : 0;
    return 0;
}

static const char *execute(const char *sql, int64_t *number)
{
    static char message[512];
    sqlite3 *database = NULL;
    ck_assert_int_eq(sqlite3_open(scratch_path(STORE_FILE).text, &database), SQLITE_OK);
    sqlite3_busy_timeout(database, 10000);
    bool failed = sqlite3_exec(database, sql, keep_number, number, NULL) != SQLITE_OK;
    snprintf(message, sizeof message, "%s", failed ? sqlite3_errmsg(database) : "");
    sqlite3_close(database);
    return message;
}

const char *scratch_execute(const char *sql)
{
    int64_t ignored = 0;
    return execute(sql, &ignored);
}

int64_t scratch_number(const char *sql)
{
    int64_t number = 0;
    ck_assert_str_eq(execute(sql, &number), "");
    return number;
}

struct caller scratch_token(const struct stored_token *token, struct token_secret *secret)
{
    struct caller caller;
    must(store_create_token(store, &owner, token, secret, &fault));
    must(store_authenticate(store, span_of(secret->text), &caller, &fault));
    return caller;
}

struct caller scratch_analyst(const char *name, const char *dataset)
{
    struct token_secret secret;
    AUTO(names_release) struct names granted = {0};
    ck_assert_uint_eq(names_add(&granted, span_of(dataset)), 0);
    struct stored_token token = {.role = ROLE_ANALYST, .datasets = granted};
    snprintf(token.name, sizeof token.name, "%s", name);
    return scratch_token(&token, &secret);
}

static struct stored_dataset declare(const char *name, int64_t epsilon, bool per_period)
{
    struct stored_dataset dataset;
    stored_dataset_draft(&dataset, name);
    dataset.declaration = strdup("{}");
    dataset.per_period = per_period;
    dataset.budget.epsilon = epsilon;
    must(store_put_dataset(store, &owner, &dataset, NULL, &fault));
    return dataset;
}

struct stored_dataset scratch_dataset(const char *name, int64_t epsilon)
{
    return declare(name, epsilon, false);
}

struct stored_dataset scratch_periods(const char *name, int64_t epsilon, const char *periods)
{
    struct stored_dataset dataset = declare(name, epsilon, true);
    while (periods) {
        char period[NAME_SIZE];
        periods = period_list_take(periods, period);
        struct upload *upload = upload_begin(store, &dataset, UPLOAD_STREAMED, period, &fault);
        must(upload && upload_set_terms(upload, (struct upload_terms){.period = period},
                                        &(struct row_extent){0}, &fault));
        scratch_feed_points(upload, 0, 1);
        scratch_commit(upload);
    }
    return dataset;
}

struct stored_job scratch_charge(const struct caller *caller, const struct stored_dataset *dataset,
                                 int64_t epsilon)
{
    return scratch_charge_in(caller, dataset, epsilon, NULL);
}

struct stored_job scratch_charge_in(const struct caller *caller, const struct stored_dataset *dataset,
                                    int64_t epsilon, const char *periods)
{
    struct span text = span_of("{}");
    struct job_order order = {.caller = caller,
                              .dataset = dataset,
                              .periods = periods,
                              .purpose = "selection",
                              .algorithm = "auto",
                              .charge = {epsilon, 0},
                              .objective = text,
                              .matroid = text,
                              .body = text};
    struct stored_job job;
    struct stored_job brief = {0};
    if (store_accept_job(store, &order, &job, &fault))
        brief = stored_job_brief(&job);
    stored_job_release(&job);
    return brief;
}

void scratch_feed_points(struct upload *upload, uint32_t first, uint32_t count)
{
    struct row_sink sink = upload_sink(upload);
    bool accepted = true;
    for (uint32_t at = first; accepted && at < first + count; at++) {
        const double place[] = {40.123456789, at / 1e6};
        accepted =
            sink.accept(sink.context, &(struct agent_row){.numbers = place, .number_count = 2}, &fault);
    }
    must(accepted);
}

bool scratch_commit(struct upload *upload)
{
    bool duplicate = false;
    must(upload_commit(upload, &owner, &duplicate, &fault));
    upload_free(upload);
    return duplicate;
}

void scratch_check(void)
{
    AUTO(buffer_release) struct buffer summary = {0};
    must(store_check(store, &summary, &fault));
}
