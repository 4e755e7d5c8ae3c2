#include "store/rows.h"

#include "store/internal.h"

struct row_extent select_extent(struct transaction *tx, struct row_range range)
{
    sqlite3_stmt *row =
        sql_query(tx,
                  "SELECT total_rows, total_named_rows, total_entries, total_numbers FROM uploads "
                  "WHERE dataset = ? AND sequence <= ? ORDER BY sequence DESC LIMIT 1",
                  sql_integer(range.dataset), sql_integer(range.uploads));
    if (!sql_next(tx, row))
        return (struct row_extent){0};
    return (struct row_extent){(uint64_t)sqlite3_column_int64(row, 0), (uint64_t)sqlite3_column_int64(row, 1),
                               (uint64_t)sqlite3_column_int64(row, 2),
                               (uint64_t)sqlite3_column_int64(row, 3)};
}

bool store_measure_rows(struct store *store, struct row_range range, struct row_extent *extent,
                        struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    require_live_dataset(&tx, range.dataset);
    *extent = select_extent(&tx, range);
    return sql_finish(&tx);
}

static bool read_block(struct store *store, int64_t dataset, int64_t upload, int64_t position,
                       struct block *block, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row = sql_query(&tx,
                                  "SELECT bytes FROM uploads JOIN blocks ON upload = uploads.id "
                                  "WHERE dataset = ? AND sequence = ? AND position = ?",
                                  sql_integer(dataset), sql_integer(upload), sql_integer(position));
    struct span bytes = sql_next(&tx, row) ? column_bytes(&tx, row, 0) : span_of("");
    if (bytes.length)
        sql_attempt(&tx, block_unpack(bytes, block, fault));
    return sql_finish(&tx);
}

bool store_read_rows(struct store *store, struct row_range range, block_visitor *visit, void *context,
                     struct fault *fault)
{
    for (int64_t upload = 1; upload <= range.uploads; upload++) {
        for (int64_t position = 0;; position++) {
            AUTO(block_release) struct block block = {0};
            if (!read_block(store, range.dataset, upload, position, &block, fault))
                return false;
            if (block.rows == 0)
                break;
            if (!visit(context, &block, fault))
                return false;
        }
    }
    return true;
}
