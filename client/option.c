#include "client/option.h"

#include <ctype.h>
#include <string.h>

static const struct option_group GLOBAL_OPTIONS = {
    "Options of every command",
    .options = OPTIONS(
        {"url", "URL", OPTION_TEXT, .help = "Where the daemon is, in place of HUSHPICK_URL."},
        {"token-file", "FILE", OPTION_TEXT,
         .help = "The file that holds your token, in place of HUSHPICK_TOKEN or HUSHPICK_TOKEN_FILE."},
        {"ca-file", "FILE", OPTION_TEXT, .help = "Certificates to trust, in place of HUSHPICK_CA_FILE."},
        {"retries", "N", OPTION_NUMBER,
         .help = "How often to try again, where that is safe, if the connection breaks or the daemon is "
                 "busy. The default is 5."},
        {"json", .help = "Print the daemon's answer, or its error, as JSON."},
        {"quiet", .help = "Show no progress and no hints.", .letter = 'q'},
        {"help", .help = "Show the help.", .letter = 'h'}, {"version", .help = "Show the version."}),
};

struct list {
    const struct operation *operation;
    const char *group;
    struct option *options; /* with a zeroed one after them */
    size_t count;
};

static const struct schema *schema_of(const struct list *list, const char *target)
{
    if (!target || !list->operation)
        return NULL;
    return *target == '?' ? schema_at(list->operation->query, target[1] ? target : "")
                          : schema_at(list->operation->body, target);
}

static void add_option(struct list *list, struct option option)
{
    const struct schema *schema = schema_of(list, option.target);
    if (!option.help) {
        if (!schema) /* groups are shared, and this command's route has no such field */
            return;
        option.help = schema->description ? schema->description : "";
        if (option.type == OPTION_NAMES || option.type == OPTION_NUMBERS)
            option.help = joined(option.help, " ", *option.target == '?' ? "" : "Put commas between them.");
        if (option.type == OPTION_TEXTS)
            option.help = joined(option.help, " ", "Repeat the option for each.");
        if (option.value && schema->default_text)
            option.help = string_of("%s The default is %s.", option.help, schema->default_text);
    }
    bool has_own_choices = option.choices || !option.value;
    for (size_t i = 0; schema && !has_own_choices && i < schema->choice_count; i++)
        option.choices = joined(option.choices, " ", schema->choices[i]);
    option.group = list->group;
    list->options = must_resize(list->options, list->count + 2, sizeof option);
    list->options[list->count++] = option;
    list->options[list->count] = (struct option){0};
}

/* "ground_set" is the option --ground-set GROUNDSET. */
static struct option option_of_field(const char *target, const struct member *field)
{
    const struct schema *schema = field->schema;
    const char *name = "", *capitals = "";
    for (const char *at = field->name; *at; at++) {
        name = string_of("%s%c", name, *at == '_' ? '-' : *at);
        capitals = *at == '_' ? capitals : string_of("%s%c", capitals, toupper((unsigned char)*at));
    }
    if (schema->types == SCHEMA_BOOLEAN)
        return (struct option){name, NULL, OPTION_SWITCH, .target = target};
    if (schema->types & (SCHEMA_NUMBER | SCHEMA_INTEGER))
        return (struct option){name, "N", OPTION_NUMBER, .target = target};
    if (schema->types == SCHEMA_ARRAY)
        return (struct option){name, "NAMES", OPTION_NAMES, .target = target};
    const char *value = schema->format == FORMAT_NAME ? capitals : schema->choices ? "NAME" : "TEXT";
    return (struct option){name, value, OPTION_TEXT, .target = target};
}

static void add_group(struct list *list, const struct option_group *group)
{
    list->group = group->title;
    for (const struct option *option = group->options; option && option->name; option++)
        add_option(list, *option);
    const struct schema *rest = schema_of(list, group->rest);
    for (const struct member *field = rest ? rest->members : NULL; field && field->name; field++) {
        const char *target = string_of("%s%s%s", group->rest, *group->rest == '?' ? "" : "/", field->name);
        if (!(field->schema->types & SCHEMA_OBJECT) && !option_for(list->options, target) &&
            !is_among(target, "?limit ?after")) /* the client follows pages by itself */
            add_option(list, option_of_field(target, field));
    }
}

const struct option *options_of(const struct option_group *const *groups, const char *route)
{
    struct list list = {.operation = route ? operation_of(route) : NULL};
    for (; groups && *groups; groups++)
        add_group(&list, *groups);
    add_group(&list, &GLOBAL_OPTIONS);
    return keep(list.options);
}

/* No abbreviations: one that works today could become ambiguous with the next option. */
const struct option *option_named(const struct option *options, const char *word)
{
    for (const struct option *option = options; word[0] == '-' && option->name; option++) {
        if (option->letter && word[1] == option->letter && !word[2])
            return option;
        if (word[1] == '-' && starts_with(word + 2, option->name) &&
            strcspn(word + 2, "=") == strlen(option->name))
            return option;
    }
    return NULL;
}

const struct option *option_for(const struct option *options, const char *target)
{
    for (const struct option *option = options; option && option->name; option++)
        if (same(option->target, target))
            return option;
    return NULL;
}
