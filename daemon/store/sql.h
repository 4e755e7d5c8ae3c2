/* Transactions and statements, for the files of this folder alone.
 *
 * The first failure in a transaction sticks: it fills the fault, every later step does nothing, columns read
 * as empty, and sql_finish() rolls back. So code between sql_read() or sql_write() and sql_finish() can run
 * straight on. Values are always bound, never pasted into a statement.
 */
#ifndef STORE_SQL_H
#define STORE_SQL_H

#include "base/buffer.h"
#include "proto/amount.h"
#include "store/store.h"

#include <pthread.h>
#include <sqlite3.h>
#include <stdatomic.h>

enum {
    SQL_BUSY_MILLISECONDS = 10000
};

struct connection {
    sqlite3 *database;
    struct prepared *statements;
    size_t statement_count;
    size_t statement_capacity;
    struct connection *next;
};

struct store {
    int folder;            /* a descriptor, which holds the lock */
    char *path;            /* of the database */
    size_t schema_version; /* older than this release's only on a visit */

    pthread_mutex_t writing; /* held for the whole of a write; guards the next two */
    struct connection *writer;
    struct upload *staging; /* uploads under way, which a sweep must leave alone */

    pthread_mutex_t lending;
    struct connection *idle_readers;

    pthread_mutex_t dataset_locks[256]; /* datasets that share one only wait for each other */
    atomic_bool erasure_owed;
};

MUST_CHECK struct connection *connection_open(const char *path, struct fault *fault);
void connection_close(struct connection *connection);

/* Turns a result code into a fault, and returns false. `database` may be NULL. */
bool sql_explain(sqlite3 *database, int result, struct fault *fault);

struct transaction {
    struct store *store;
    struct connection *connection;
    struct fault *fault;
    bool writes;
    bool failed;
};

struct transaction sql_read(struct store *store, struct fault *fault);
struct transaction sql_write(struct store *store, struct fault *fault);

/* Must follow each of the above. True if all went well and is committed. */
MUST_CHECK bool sql_finish(struct transaction *tx);

/* In place of that: rolls back. True if all went well. */
MUST_CHECK bool sql_abandon(struct transaction *tx);

/* Fails the transaction, unless it has failed already. */
#define sql_refuse(tx, code, ...)                                                                            \
    ((void)((tx)->failed || ((tx)->failed = !fail((tx)->fault, code, __VA_ARGS__))))

/* Fails the transaction for want of memory unless `allocated`. */
void sql_need(struct transaction *tx, bool allocated);

/* Runs a step that fills the transaction's fault itself, unless the transaction has failed. */
#define sql_attempt(tx, step) ((void)((tx)->failed || ((tx)->failed = !(step))))

struct sql_value {
    int type; /* SQLITE_INTEGER, SQLITE_TEXT, SQLITE_BLOB or SQLITE_NULL */
    int64_t integer;
    struct span bytes; /* not copied: they must last as long as the statement is stepped */
};

struct sql_value sql_integer(int64_t integer);
struct sql_value sql_nonzero(int64_t integer); /* 0 is NULL */
struct sql_value sql_text(const char *text);   /* NULL is NULL */
struct sql_value sql_text_span(struct span text);
struct sql_value sql_blob(const void *bytes, size_t length); /* NULL is NULL */
struct sql_value sql_null(void);

/* `text` is a literal with a parameter for each value. The statement is the connection's, and is valid until
 * the transaction ends or starts the same text again. */
sqlite3_stmt *sql_start(struct transaction *tx, const char *text, const struct sql_value *values);
#define sql_query(tx, text, ...) sql_start(tx, text, (const struct sql_value[]){__VA_ARGS__})

/* True if there is another row. */
bool sql_next(struct transaction *tx, sqlite3_stmt *statement);

/* The same, within the page's limit. The first column is the cursor; `seen` starts at 0. */
bool sql_next_on_page(struct transaction *tx, sqlite3_stmt *statement, struct page *page, uint32_t *seen);

/* Fills the page from rows of a cursor and an entry in JSON. */
void sql_fill_page(struct transaction *tx, sqlite3_stmt *statement, struct page *page);

#define BAD_CURSOR "`after` must be the `next` of an earlier page of this list."

/* For a list whose cursor is a number: the page's `after`, or 0. */
int64_t sql_page_number(struct transaction *tx, const struct page *page);

/* The first column of the first row, or 0 if there is none. */
int64_t sql_scalar(struct transaction *tx, sqlite3_stmt *statement);
#define sql_number(tx, ...) sql_scalar(tx, sql_query(tx, __VA_ARGS__))

/* Appends the first column of the first row. False if there is none. */
bool sql_first_bytes(struct transaction *tx, struct buffer *into, sqlite3_stmt *statement);
#define sql_append(tx, into, ...) sql_first_bytes(tx, into, sql_query(tx, __VA_ARGS__))

/* Runs a statement that gives no rows. True if it changed one. */
bool sql_execute(struct transaction *tx, sqlite3_stmt *statement);
#define sql_change(tx, ...) sql_execute(tx, sql_query(tx, __VA_ARGS__))

/* Any number of statements that take no values. */
void sql_script(struct transaction *tx, const char *text);

int64_t sql_last_id(const struct transaction *tx);

/* Columns of the current row. NULL reads as empty or zero. Bytes last until the next step. */
bool column_is_null(sqlite3_stmt *row, int column);
struct amount column_amount(sqlite3_stmt *row, int epsilon_column); /* the delta is the next column */
struct span column_bytes(struct transaction *tx, sqlite3_stmt *row, int column);
const char *column_text(struct transaction *tx, sqlite3_stmt *row, int column);
void column_copy(struct transaction *tx, sqlite3_stmt *row, int column, char *into, size_t size);

/* The text's position among `names`, or 0. */
unsigned column_choice(struct transaction *tx, sqlite3_stmt *row, int column, const char *const *names,
                       unsigned count);

/* The caller frees it. NULL stays NULL. */
char *column_duplicate(struct transaction *tx, sqlite3_stmt *row, int column);

#endif
