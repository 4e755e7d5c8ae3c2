#include "store/sql.h"
#include "tests/unit/store/scratch.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static bool opens(enum store_mode mode)
{
    struct store *other = store_open(scratch_path("").text, mode, &fault);
    store_close(other);
    return other != NULL;
}

static void expect_refused_untouched(const char *says)
{
    AUTO(buffer_release) struct buffer file = scratch_read(STORE_FILE);
    AUTO(buffer_release) struct buffer log = scratch_read(STORE_FILE "-wal");
    for (enum store_mode mode = STORE_SERVE; mode <= STORE_VISIT; mode++) {
        must_fail(opens(mode), ERROR_STORAGE);
        ck_assert_msg(strstr(fault.detail, says), "%s", fault.detail);
    }
    AUTO(buffer_release) struct buffer file_after = scratch_read(STORE_FILE);
    AUTO(buffer_release) struct buffer log_after = scratch_read(STORE_FILE "-wal");
    ck_assert(span_equal((struct span){file.bytes, file.length},
                         (struct span){file_after.bytes, file_after.length}));
    ck_assert(
        span_equal((struct span){log.bytes, log.length}, (struct span){log_after.bytes, log_after.length}));
    scratch_remove();
}

static unsigned mode_of(const char *name)
{
    struct stat status;
    ck_assert_int_eq(stat(scratch_path(name).text, &status), 0);
    return status.st_mode & ACCESSPERMS;
}

START_TEST(one_daemon_serves_a_folder)
{
    scratch_open();
    must_fail(opens(STORE_SERVE), ERROR_CONFLICT);
    must(opens(STORE_VISIT));
    scratch_reopen();
    scratch_remove();
}
END_TEST

START_TEST(a_visit_creates_nothing)
{
    scratch_make_folder();
    must_fail(opens(STORE_VISIT), ERROR_STORAGE);
    struct stat status;
    ck_assert_int_ne(stat(scratch_path(STORE_FILE).text, &status), 0);
    scratch_remove();
}
END_TEST

START_TEST(files_are_private_whatever_the_umask)
{
    umask(0);
    scratch_open();
    bool issued = false;
    must(store_issue_owner_token(store, true, &issued, &fault));
    const char *names[] = {STORE_FILE, STORE_FILE "-wal", STORE_FILE "-shm", OWNER_TOKEN_FILE};
    for (size_t at = 0; at < COUNT_OF(names); at++)
        ck_assert_uint_eq(mode_of(names[at]), 0600);

    ck_assert_int_eq(chmod(scratch_path(STORE_FILE).text, 0644), 0);
    scratch_reopen();
    ck_assert_uint_eq(mode_of(STORE_FILE), 0600);

    store_close(store_open(scratch_path("a/b").text, STORE_SERVE, &fault));
    ck_assert_uint_eq(mode_of("a/b"), 0700);
    scratch_remove();
}
END_TEST

START_TEST(another_program_s_database_is_refused)
{
    scratch_make_folder();
    ck_assert_str_eq(scratch_execute("PRAGMA journal_mode = WAL; CREATE TABLE notes (text)"), "");
    expect_refused_untouched("not a hushpick database");
}
END_TEST

START_TEST(a_file_that_is_no_database_is_refused)
{
    scratch_make_folder();
    FILE *file = fopen(scratch_path(STORE_FILE).text, "we");
    ck_assert(file && fputs("lat,lon\n", file) >= 0 && fclose(file) == 0);
    expect_refused_untouched("not a hushpick database");
}
END_TEST

START_TEST(a_newer_database_is_refused)
{
    scratch_open();
    store_close(store);
    store = NULL;
    ck_assert_str_eq(scratch_execute("PRAGMA user_version = 1000"), "");
    expect_refused_untouched("newer hushpick");
}
END_TEST

/* As after a crash of the newer release, just after its migration. */
START_TEST(a_newer_version_in_the_log_alone_is_refused)
{
    scratch_open();
    ck_assert_str_eq(scratch_execute("PRAGMA user_version = 1000"), "");
    sqlite3_db_config(store->writer->database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    store_close(store);
    store = NULL;
    AUTO(buffer_release) struct buffer log = scratch_read(STORE_FILE "-wal");
    ck_assert_uint_gt(log.length, 0);
    expect_refused_untouched("newer hushpick");
}
END_TEST

TEST_SUITE("open", one_daemon_serves_a_folder, a_visit_creates_nothing, files_are_private_whatever_the_umask,
           another_program_s_database_is_refused, a_file_that_is_no_database_is_refused,
           a_newer_database_is_refused, a_newer_version_in_the_log_alone_is_refused)
