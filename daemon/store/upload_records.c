#include "store/upload_records.h"

#include "store/internal.h"

/* The patch leaves out those of its members that are null. */
#define UPLOADS_AS_JSON                                                                                      \
    "json_patch(json_object('id', CAST(sequence AS TEXT), 'at', "                                            \
    "strftime('%Y-%m-%dT%H:%M:%SZ', created_at / 1000, 'unixepoch'), 'rows', rows, 'label', label, "         \
    "'period', nullif(period, '')), "                                                                        \
    "json_object('count', nullif(people, rows), 'plan', json(reading))) "                                    \
    "FROM uploads WHERE dataset = ? AND removed_at IS NULL"

void refuse_unknown_upload(struct transaction *tx)
{
    sql_refuse(
        tx, ERROR_NOT_FOUND,
        "The dataset has no upload with this id, or it was removed. List its uploads to see their ids.");
}

bool store_list_uploads(struct store *store, int64_t dataset, struct page *page, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    require_live_dataset(&tx, dataset);
    sqlite3_stmt *row =
        sql_query(&tx, "SELECT sequence, " UPLOADS_AS_JSON " AND sequence > ? ORDER BY sequence",
                  sql_integer(dataset), sql_integer(sql_page_number(&tx, page)));
    sql_fill_page(&tx, row, page);
    return sql_finish(&tx);
}

bool store_label_upload(struct store *store, const struct caller *caller, int64_t dataset, int64_t number,
                        const char *label, struct buffer *upload, struct fault *fault)
{
    struct transaction tx = write_as(store, caller, fault);
    require_live_dataset(&tx, dataset);
    sql_change(&tx, "UPDATE uploads SET label = ? WHERE dataset = ? AND sequence = ?", sql_text(label),
               sql_integer(dataset), sql_integer(number));
    if (!sql_append(&tx, upload, "SELECT " UPLOADS_AS_JSON " AND sequence = ?", sql_integer(dataset),
                    sql_integer(number)))
        refuse_unknown_upload(&tx);
    return sql_finish(&tx);
}
