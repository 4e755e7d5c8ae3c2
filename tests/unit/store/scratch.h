/* A store in a folder of its own, for one test at a time. Each helper fails the test if it does not succeed.
 */
#ifndef TESTS_UNIT_STORE_SCRATCH_H
#define TESTS_UNIT_STORE_SCRATCH_H

#include "store/job_changes.h"
#include "store/maintenance.h"
#include "tests/unit/unit.h"

#include <limits.h>

extern struct store *store;
extern struct caller owner;
extern struct fault fault;

#define must(step) ck_assert_msg(step, "%s: %s", #step, fault.detail)
#define must_fail(step, expected)                                                                            \
    do {                                                                                                     \
        ck_assert_msg(!(step), "%s succeeded", #step);                                                       \
        ck_assert_msg(fault.code == (expected), "%s: %s", #step, fault.detail);                              \
    } while (0)

struct path {
    char text[PATH_MAX];
};

struct path scratch_path(const char *name);

/* An empty folder, and the same with an open store and its owner. */
void scratch_make_folder(void);
void scratch_open(void);
void scratch_reopen(void);

/* Closes the store, if it is open, and removes the folder. */
void scratch_remove(void);

/* Empty if there is no such file. The caller releases it. */
struct buffer scratch_read(const char *name);

/* Are these bytes anywhere in the database or its log? */
bool scratch_holds(const void *bytes, size_t length);

/* Through a connection of their own, as someone with the sqlite3 shell would. The first gives SQLite's
 * message, which is empty on success. */
const char *scratch_execute(const char *sql);
int64_t scratch_number(const char *sql);

struct caller scratch_token(const struct stored_token *token, struct token_secret *secret);
struct caller scratch_analyst(const char *name, const char *dataset);

/* A private dataset. The caller releases it. */
struct stored_dataset scratch_dataset(const char *name, int64_t epsilon);

/* The same with a budget for each period, and an upload of one point to each in the list. */
struct stored_dataset scratch_periods(const char *name, int64_t epsilon, const char *periods);

/* A queued job without texts, so that there is nothing to release. Its id is empty if it was refused. */
struct stored_job scratch_charge(const struct caller *caller, const struct stored_dataset *dataset,
                                 int64_t epsilon);
struct stored_job scratch_charge_in(const struct caller *caller, const struct stored_dataset *dataset,
                                    int64_t epsilon, const char *periods);

/* `count` points along a line, from `first` on. */
void scratch_feed_points(struct upload *upload, uint32_t first, uint32_t count);

/* Commits and frees it. True if it was a duplicate. */
bool scratch_commit(struct upload *upload);

void scratch_check(void);

#endif
