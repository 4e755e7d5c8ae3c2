#include "items/budgets.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

bool budgets_add(struct budgets *budgets, struct span per, struct span group, int64_t millionths)
{
    if (!RESERVE(budgets->list, budgets->capacity, budgets->count + 1))
        return false;
    char *names = NEW_ARRAY(char, per.length + group.length + 2);
    if (!names)
        return false;
    struct budget *budget = &budgets->list[budgets->count++];
    budget->per = memcpy(names, per.bytes, per.length);
    budget->group = memcpy(names + per.length + 1, group.bytes, group.length);
    budget->millionths = millionths;
    return true;
}

const struct budget *budgets_find(const struct budgets *budgets, const char *per, const char *group)
{
    for (size_t at = 0; at < budgets->count; at++)
        if (strcmp(budgets->list[at].per, per) == 0 && strcmp(budgets->list[at].group, group) == 0)
            return &budgets->list[at];
    return NULL;
}

void budgets_release(struct budgets *budgets)
{
    for (size_t at = 0; at < budgets->count; at++)
        free(budgets->list[at].per);
    free(budgets->list);
    *budgets = (struct budgets){0};
}
