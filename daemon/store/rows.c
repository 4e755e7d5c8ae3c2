#include "store/rows.h"

#include "store/internal.h"

struct row_extent column_extent(sqlite3_stmt *row, int first)
{
    return (struct row_extent){
        (uint64_t)sqlite3_column_int64(row, first), (uint64_t)sqlite3_column_int64(row, first + 1),
        (uint64_t)sqlite3_column_int64(row, first + 2), (uint64_t)sqlite3_column_int64(row, first + 3),
        (uint64_t)sqlite3_column_int64(row, first + 4)};
}

struct row_extent select_extent(struct transaction *tx, struct row_selection selection)
{
    sqlite3_stmt *row =
        sql_query(tx,
                  "SELECT sum(rows), sum(named_rows), sum(people), sum(entries), sum(numbers) "
                  "FROM uploads WHERE " SELECTED_UPLOADS,
                  SELECTION_VALUES(selection));
    return sql_next(tx, row) ? column_extent(row, 0) : (struct row_extent){0};
}

bool store_measure_selection(struct store *store, struct row_selection selection, struct row_extent *extent,
                             struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    require_live_dataset(&tx, selection.range.dataset);
    *extent = select_extent(&tx, selection);
    return sql_finish(&tx);
}

void select_block(struct transaction *tx, int64_t id, struct block *block)
{
    sqlite3_stmt *row =
        sql_query(tx, "SELECT bytes, marks FROM blocks LEFT JOIN erased_rows ON block = id WHERE id = ?",
                  sql_integer(id));
    if (!sql_next(tx, row))
        return;
    struct span bytes = column_bytes(tx, row, 0);
    struct span marks = column_bytes(tx, row, 1);
    sql_attempt(tx, block_unpack(bytes, block, tx->fault));
    if (!column_is_null(row, 1))
        sql_attempt(tx, block_drop_rows(block, marks, tx->fault));
    sqlite3_reset(row);
}

/* Moves `place` on. Its id is 0 after the last block. */
static bool read_next_block(struct store *store, struct row_selection selection, struct block_place *place,
                            struct block *block, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row =
        sql_query(&tx,
                  "SELECT blocks.id, sequence, position, period FROM uploads CROSS JOIN blocks "
                  "ON upload = uploads.id AND position > iif(sequence = ?7, ?8, -1) "
                  "WHERE sequence >= ?7 AND " SELECTED_UPLOADS " ORDER BY sequence, position LIMIT 1",
                  SELECTION_VALUES(selection), sql_integer(place->upload), sql_integer(place->position));
    place->id = 0;
    if (sql_next(&tx, row)) {
        place->id = sqlite3_column_int64(row, 0);
        place->upload = sqlite3_column_int64(row, 1);
        place->position = sqlite3_column_int64(row, 2);
        column_copy(&tx, row, 3, place->period, sizeof place->period);
        select_block(&tx, place->id, block);
    }
    return sql_finish(&tx);
}

bool store_read_rows(struct store *store, struct row_selection selection, block_visitor *visit, void *context,
                     struct fault *fault)
{
    struct block_place place = {0};
    do {
        AUTO(block_release) struct block block = {0};
        if (!read_next_block(store, selection, &place, &block, fault) ||
            (block.rows && !visit(context, &place, &block, fault)))
            return false;
    } while (place.id);
    return true;
}
