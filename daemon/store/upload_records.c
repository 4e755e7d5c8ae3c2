#include "store/upload_records.h"

#include "store/internal.h"

#define SELECT_UPLOADS                                                                                       \
    "SELECT sequence, created_at, rows, people, label, period, reading FROM uploads "                        \
    "WHERE dataset = ? AND removed_at IS NULL AND "

void refuse_unknown_upload(struct transaction *tx)
{
    sql_refuse(
        tx, ERROR_NOT_FOUND,
        "The dataset has no upload with this id, or it was removed. List its uploads to see their ids.");
}

static void visit_row(struct transaction *tx, sqlite3_stmt *row, upload_visitor *visit, void *context)
{
    const char *period = column_text(tx, row, 5);
    struct stored_upload upload = {
        .number = sqlite3_column_int64(row, 0),
        .at = sqlite3_column_int64(row, 1),
        .rows = (uint64_t)sqlite3_column_int64(row, 2),
        .people = (uint64_t)sqlite3_column_int64(row, 3),
        .label = column_is_null(row, 4) ? NULL : column_text(tx, row, 4),
        .period = period[0] ? period : NULL,
        .plan = column_is_null(row, 6) ? NULL : column_text(tx, row, 6),
    };
    sql_attempt(tx, visit(context, &upload, tx->fault));
}

bool store_list_uploads(struct store *store, int64_t dataset, struct page *page, upload_visitor *visit,
                        void *context, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    require_live_dataset(&tx, dataset);
    sqlite3_stmt *row = sql_query(&tx, SELECT_UPLOADS "sequence > ? ORDER BY sequence", sql_integer(dataset),
                                  sql_integer(sql_page_number(&tx, page)));
    for (uint32_t seen = 0; sql_next_on_page(&tx, row, page, &seen);)
        visit_row(&tx, row, visit, context);
    return sql_finish(&tx);
}

bool store_label_upload(struct store *store, const struct caller *caller, int64_t dataset, int64_t number,
                        const char *label, upload_visitor *visit, void *context, struct fault *fault)
{
    struct transaction tx = sql_write(store, fault);
    require_valid_token(&tx, caller);
    require_live_dataset(&tx, dataset);
    sql_change(&tx, "UPDATE uploads SET label = ? WHERE dataset = ? AND sequence = ?", sql_text(label),
               sql_integer(dataset), sql_integer(number));
    sqlite3_stmt *row =
        sql_query(&tx, SELECT_UPLOADS "sequence = ?", sql_integer(dataset), sql_integer(number));
    if (sql_next(&tx, row))
        visit_row(&tx, row, visit, context);
    else
        refuse_unknown_upload(&tx);
    return sql_finish(&tx);
}
