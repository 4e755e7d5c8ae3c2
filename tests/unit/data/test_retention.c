/* Rows that outlive `keep_days` while the daemon runs go with no request and no restart. */
#include "data/retention.h"
#include "log/log.h"
#include "tests/unit/store/scratch.h"

#include <unistd.h>

/* In place of the log's: there must be nothing to complain of. */
void log_notice(const char *format, ...)
{
    ck_abort_msg("%s", format);
}

static void upload_place(const struct stored_dataset *dataset, const double *place)
{
    struct upload *upload = upload_begin(store, dataset, UPLOAD_STREAMED, NULL, &fault);
    struct row_sink sink = upload_sink(upload);
    must(sink.accept(sink.context, &(struct agent_row){.numbers = place, .number_count = 2}, &fault));
    scratch_commit(upload);
}

START_TEST(each_pass_erases_what_has_grown_too_old_and_nothing_else)
{
    static const double PLACES[3][2] = {{40.1234567, -74}, {40.2345678, -74}, {40.3456789, -74}};
    scratch_open();
    struct catalogue *catalogue = catalogue_new(store, 1 << 20, 1 << 20, &fault);
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    bool created = false;
    must(catalogue_declare(catalogue, &owner, "d",
                           span_of("{\"kind\": \"points\", \"public\": true, \"keep_days\": 30}"), &dataset,
                           &created, &fault));
    for (size_t at = 0; at < COUNT_OF(PLACES); at++)
        upload_place(&dataset, PLACES[at]);
    struct retention *retention = retention_start(catalogue, 1, &fault);
    must(retention);

    /* The uploads become 40, 20 and 0 days old, and then 60, 40 and 0. */
    ck_assert_str_eq(scratch_execute("UPDATE uploads SET created_at = created_at - 20 * 86400000 "
                                     "WHERE sequence = 1"),
                     "");
    for (size_t at = 0; at < 2; at++) {
        ck_assert(scratch_holds(PLACES[at], sizeof PLACES[at]));
        ck_assert_str_eq(scratch_execute("UPDATE uploads SET created_at = created_at - 20 * 86400000 "
                                         "WHERE sequence < 3"),
                         "");
        for (int tries = 0; scratch_holds(PLACES[at], sizeof PLACES[at]); usleep(20000))
            ck_assert_int_lt(++tries, 1500);
    }
    retention_stop(retention);
    ck_assert(scratch_holds(PLACES[2], sizeof PLACES[2]));
    scratch_check();
    catalogue_free(catalogue);
    scratch_remove();
}
END_TEST

TEST_SUITE("retention", each_pass_erases_what_has_grown_too_old_and_nothing_else)
