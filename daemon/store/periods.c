#include "store/periods.h"

#include "store/internal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int compare_name(const void *name, const void *period)
{
    return strcmp(name, ((const struct period *)period)->name);
}

const struct period *periods_find(const struct periods *periods, const char *name)
{
    return periods->count ? bsearch(name, periods->each, periods->count, sizeof *periods->each, compare_name)
                          : NULL;
}

const char *period_list_take(const char *list, char name[NAME_SIZE])
{
    size_t length = strcspn(list, ",");
    snprintf(name, NAME_SIZE, "%.*s", (int)length, list);
    return list[length] ? list + length + 1 : NULL;
}

void open_period(struct transaction *tx, const char *dataset, const char *name)
{
    if (sql_change(tx, "INSERT INTO periods (dataset, name) VALUES (?, ?) ON CONFLICT DO NOTHING",
                   sql_text(dataset), sql_text(name)) &&
        sql_number(tx, "SELECT count(*) FROM periods WHERE dataset = ?", sql_text(dataset)) > MOST_PERIODS)
        sql_refuse(tx, ERROR_TOO_LARGE, "A dataset has at most %d periods. Start another.", MOST_PERIODS);
}
