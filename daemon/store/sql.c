#include "store/sql.h"

#include "base/memory.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct prepared {
    const char *text;
    sqlite3_stmt *statement;
};

bool sql_explain(sqlite3 *database, int result, struct fault *fault)
{
    if (result == SQLITE_IOERR_NOMEM)
        return fail_memory(fault);
    switch (result & 0xff) {
    case SQLITE_NOMEM:
        return fail_memory(fault);
    case SQLITE_FULL:
        return fail(fault, ERROR_STORAGE, "The daemon's disk is full. Its operator must free some space.");
    case SQLITE_TOOBIG:
        return fail(fault, ERROR_TOO_LARGE, "This is too large to store: the limit is 1 GB in one piece.");
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        return fail(fault, ERROR_STORAGE, "The database is damaged. Its operator must restore a backup.");
    case SQLITE_CONSTRAINT:
    case SQLITE_ERROR:
        return fail(fault, ERROR_INTERNAL, "The database refused a statement: %s.",
                    database ? sqlite3_errmsg(database) : sqlite3_errstr(result));
    default:
        return fail(fault, ERROR_STORAGE, "The database cannot be used: %s. Try again, or tell its operator.",
                    sqlite3_errstr(result));
    }
}

/* Large pages save an upload many system calls. The log is folded into the database at 4 MiB. */
static const char SETTINGS[] =
    "PRAGMA page_size = 16384; PRAGMA wal_autocheckpoint = 256;"
    "PRAGMA journal_size_limit = 8388608; PRAGMA cache_size = -1024;"
    "PRAGMA synchronous = FULL; PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY;"
    "PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF";

/* Closing must not checkpoint: the database may turn out to be a newer release's. store_close() does it. */
static int configure(sqlite3 *database)
{
    int result = sqlite3_db_config(database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    if (result == SQLITE_OK)
        result = sqlite3_busy_timeout(database, SQL_BUSY_MILLISECONDS);
    if (result == SQLITE_OK)
        result = sqlite3_exec(database, SETTINGS, NULL, NULL, NULL);
    return result;
}

struct connection *connection_open(const char *path, struct fault *fault)
{
    struct connection *connection = NEW(struct connection);
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_EXRESCODE;
    int result = connection ? sqlite3_open_v2(path, &connection->database, flags, NULL) : SQLITE_NOMEM;
    if (result == SQLITE_OK)
        result = configure(connection->database);
    if (result == SQLITE_OK)
        return connection;
    sql_explain(connection ? connection->database : NULL, result, fault);
    connection_close(connection);
    return NULL;
}

void connection_close(struct connection *connection)
{
    if (!connection)
        return;
    for (size_t at = 0; at < connection->statement_count; at++)
        sqlite3_finalize(connection->statements[at].statement);
    sqlite3_close(connection->database);
    free(connection->statements);
    free(connection);
}

static void expect_ok(struct transaction *tx, int result)
{
    if (result != SQLITE_OK)
        sql_attempt(tx, sql_explain(tx->connection->database, result, tx->fault));
}

void sql_need(struct transaction *tx, bool allocated)
{
    sql_attempt(tx, allocated || fail_memory(tx->fault));
}

struct transaction sql_read(struct store *store, struct fault *fault)
{
    pthread_mutex_lock(&store->lending);
    struct connection *connection = store->idle_readers;
    if (connection)
        store->idle_readers = connection->next;
    pthread_mutex_unlock(&store->lending);
    if (!connection)
        connection = connection_open(store->path, fault);
    struct transaction tx = {store, connection, fault, .failed = !connection};
    sql_execute(&tx, sql_start(&tx, "BEGIN", NULL));
    return tx;
}

static void reset_statements(struct connection *connection)
{
    for (size_t at = 0; at < connection->statement_count; at++)
        sqlite3_reset(connection->statements[at].statement);
}

/* False if even that fails, for want of memory. */
static bool roll_back(struct connection *connection)
{
    if (!sqlite3_get_autocommit(connection->database))
        sqlite3_exec(connection->database, "ROLLBACK", NULL, NULL, NULL);
    return sqlite3_get_autocommit(connection->database);
}

struct transaction sql_write(struct store *store, struct fault *fault)
{
    pthread_mutex_lock(&store->writing);
    struct transaction tx = {store, store->writer, fault, .writes = true};
    sql_need(&tx, roll_back(tx.connection));
    sql_execute(&tx, sql_start(&tx, "BEGIN IMMEDIATE", NULL));
    return tx;
}

bool sql_finish(struct transaction *tx)
{
    if (!tx->connection)
        return false;
    reset_statements(tx->connection);
    sql_execute(tx, sql_start(tx, "COMMIT", NULL));
    bool reusable = roll_back(tx->connection);
    if (tx->writes) {
        pthread_mutex_unlock(&tx->store->writing);
    } else if (reusable) {
        pthread_mutex_lock(&tx->store->lending);
        tx->connection->next = tx->store->idle_readers;
        tx->store->idle_readers = tx->connection;
        pthread_mutex_unlock(&tx->store->lending);
    } else {
        connection_close(tx->connection);
    }
    return !tx->failed;
}

bool sql_abandon(struct transaction *tx)
{
    bool succeeded = !tx->failed;
    tx->failed = true;
    return sql_finish(tx) || succeeded;
}

struct sql_value sql_null(void)
{
    return (struct sql_value){.type = SQLITE_NULL};
}

struct sql_value sql_integer(int64_t integer)
{
    return (struct sql_value){.type = SQLITE_INTEGER, .integer = integer};
}

struct sql_value sql_nonzero(int64_t integer)
{
    return integer ? sql_integer(integer) : sql_null();
}

struct sql_value sql_text_span(struct span text)
{
    return (struct sql_value){.type = SQLITE_TEXT, .bytes = text};
}

struct sql_value sql_text(const char *text)
{
    return text ? sql_text_span(span_of(text)) : sql_null();
}

struct sql_value sql_blob(const void *bytes, size_t length)
{
    return (struct sql_value){.type = SQLITE_BLOB, .bytes = {bytes, length}};
}

static int bind_value(sqlite3_stmt *statement, int parameter, struct sql_value value)
{
    switch (value.type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(statement, parameter, value.integer);
    case SQLITE_TEXT:
        return sqlite3_bind_text64(statement, parameter, value.bytes.bytes, value.bytes.length, SQLITE_STATIC,
                                   SQLITE_UTF8);
    case SQLITE_BLOB:
        return sqlite3_bind_blob64(statement, parameter, value.bytes.bytes, value.bytes.length,
                                   SQLITE_STATIC);
    default:
        return sqlite3_bind_null(statement, parameter);
    }
}

static sqlite3_stmt *prepare(struct transaction *tx, const char *text)
{
    struct connection *connection = tx->connection;
    for (size_t at = 0; at < connection->statement_count; at++)
        if (connection->statements[at].text == text)
            return connection->statements[at].statement;
    sqlite3_stmt *statement = NULL;
    sql_need(
        tx, RESERVE(connection->statements, connection->statement_capacity, connection->statement_count + 1));
    if (!tx->failed)
        expect_ok(tx, sqlite3_prepare_v3(connection->database, text, -1, SQLITE_PREPARE_PERSISTENT,
                                         &statement, NULL));
    if (statement)
        connection->statements[connection->statement_count++] = (struct prepared){text, statement};
    return statement;
}

sqlite3_stmt *sql_start(struct transaction *tx, const char *text, const struct sql_value *values)
{
    sqlite3_stmt *statement = tx->failed ? NULL : prepare(tx, text);
    sqlite3_reset(statement);
    for (int at = 0; values && at < sqlite3_bind_parameter_count(statement); at++)
        expect_ok(tx, bind_value(statement, at + 1, values[at]));
    return statement;
}

bool sql_next(struct transaction *tx, sqlite3_stmt *statement)
{
    if (tx->failed)
        return false;
    int result = sqlite3_step(statement);
    if (result == SQLITE_ROW)
        return true;
    expect_ok(tx, result == SQLITE_DONE ? SQLITE_OK : result);
    sqlite3_reset(statement);
    return false;
}

bool sql_next_on_page(struct transaction *tx, sqlite3_stmt *statement, struct page *page, uint32_t *seen)
{
    if (!sql_next(tx, statement)) {
        page->next[0] = '\0';
        return false;
    }
    if ((*seen)++ == page->limit)
        return false;
    column_copy(tx, statement, 0, page->next, sizeof page->next);
    return true;
}

static void column_append(struct transaction *tx, sqlite3_stmt *row, int column, struct buffer *into)
{
    struct span bytes = column_bytes(tx, row, column);
    sql_need(tx, buffer_append(into, bytes.bytes, bytes.length));
}

void sql_fill_page(struct transaction *tx, sqlite3_stmt *statement, struct page *page)
{
    for (uint32_t seen = 0; sql_next_on_page(tx, statement, page, &seen);) {
        sql_need(tx, buffer_append(&page->entries, ",", seen > 1));
        column_append(tx, statement, 1, &page->entries);
    }
}

bool sql_first_bytes(struct transaction *tx, struct buffer *into, sqlite3_stmt *statement)
{
    bool found = sql_next(tx, statement);
    if (found)
        column_append(tx, statement, 0, into);
    return found;
}

int64_t sql_page_number(struct transaction *tx, const struct page *page)
{
    if (!page->after)
        return 0;
    char *end = NULL;
    errno = 0;
    long long number = strtoll(page->after, &end, 10);
    if (errno || end == page->after || *end || number < 0)
        sql_refuse(tx, ERROR_MALFORMED, BAD_CURSOR);
    return number;
}

int64_t sql_scalar(struct transaction *tx, sqlite3_stmt *statement)
{
    int64_t number = sql_next(tx, statement) ? sqlite3_column_int64(statement, 0) : 0;
    sqlite3_reset(statement);
    return number;
}

bool sql_execute(struct transaction *tx, sqlite3_stmt *statement)
{
    sql_next(tx, statement);
    return !tx->failed && sqlite3_changes(tx->connection->database) > 0;
}

void sql_script(struct transaction *tx, const char *text)
{
    if (!tx->failed)
        expect_ok(tx, sqlite3_exec(tx->connection->database, text, NULL, NULL, NULL));
}

int64_t sql_last_id(const struct transaction *tx)
{
    return tx->failed ? 0 : sqlite3_last_insert_rowid(tx->connection->database);
}

bool column_is_null(sqlite3_stmt *row, int column)
{
    return sqlite3_column_type(row, column) == SQLITE_NULL;
}

struct amount column_amount(sqlite3_stmt *row, int epsilon_column)
{
    return (struct amount){sqlite3_column_int64(row, epsilon_column),
                           sqlite3_column_int64(row, epsilon_column + 1)};
}

struct span column_bytes(struct transaction *tx, sqlite3_stmt *row, int column)
{
    const char *bytes = sqlite3_column_blob(row, column);
    if (bytes)
        return (struct span){bytes, (size_t)sqlite3_column_bytes(row, column)};
    sql_need(tx, sqlite3_errcode(tx->connection->database) != SQLITE_NOMEM);
    return span_of("");
}

const char *column_text(struct transaction *tx, sqlite3_stmt *row, int column)
{
    if (column_is_null(row, column))
        return "";
    const char *text = (const char *)sqlite3_column_text(row, column);
    sql_need(tx, text != NULL);
    return text ? text : "";
}

void column_copy(struct transaction *tx, sqlite3_stmt *row, int column, char *into, size_t size)
{
    snprintf(into, size, "%s", column_text(tx, row, column));
}

unsigned column_choice(struct transaction *tx, sqlite3_stmt *row, int column, const char *const *names,
                       unsigned count)
{
    while (--count > 0 && strcmp(names[count], column_text(tx, row, column)) != 0)
        continue;
    return count;
}

char *column_duplicate(struct transaction *tx, sqlite3_stmt *row, int column)
{
    if (column_is_null(row, column))
        return NULL;
    char *copy = strdup(column_text(tx, row, column));
    sql_need(tx, copy != NULL);
    return copy;
}
