#include "request/words.h"

#include "base/memory.h"
#include "request/answer.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_NAMED = 24, /* of a rule's values or items */
    MOST_PHRASES = 50
};

struct figure_text {
    char text[2 * NUMBER_TEXT_SIZE + 16];
};

/* With commas between the thousands. */
static struct figure_text figure(double number, const char *unit)
{
    struct number_text plain = number_text(number);
    struct figure_text grouped;
    size_t whole = strspn(plain.text, "0123456789"), length = 0;
    for (size_t at = 0; at < whole; at++) {
        if (at > 0 && (whole - at) % 3 == 0)
            grouped.text[length++] = ',';
        grouped.text[length++] = plain.text[at];
    }
    snprintf(grouped.text + length, sizeof grouped.text - length, "%s%s", plain.text + whole, unit);
    return grouped;
}

static double number_in(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

static const char *text_in(const json_t *object, const char *key, const char *otherwise)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : otherwise;
}

static unsigned choice_in(const json_t *object, const char *key, const char *const *names, unsigned count)
{
    unsigned choice = 0;
    while (choice < count && strcmp(names[choice], text_in(object, key, "")) != 0)
        choice++;
    return choice;
}

/* With the contract's default where that says something: a cap of 1 goes without saying. */
static double size_in(const json_t *objective, const char *key)
{
    unsigned type = choice_in(objective, "type", OBJECTIVE_NAMES, OBJECTIVE_COUNT - 1);
    struct field field = {(json_t *)objective,
                          .schema = schema_member(&JOB_REQUEST_SCHEMA, "objective")->variants[type]};
    double size = field_number(&field, key);
    return size > 1 ? size : number_in(objective, key);
}

static bool has_places(const struct declaration *declaration)
{
    return declaration->shape.kind == KIND_POINTS && declaration->shape.coordinate_count == 0;
}

/* An upload may have said what a person is, but only what is declared is public. */
static const char *noun_of(const struct declaration *declaration)
{
    const struct dataset_shape *shape = &declaration->shape;
    if (declaration->noun[0])
        return declaration->noun;
    return shape->columns[COLUMN_AGENT] || shape->columns[COLUMN_COUNT] ? "people"
           : shape->unit_is_row                                         ? "rows"
                                                                        : "records";
}

struct setting {
    const struct declaration *declaration;
    const char *unit; /* of the network, or empty */
};

/* Takes the words, and adds how their distance is travelled. */
static json_t *with_travel(json_t *words, const json_t *objective)
{
    const char *network = text_in(objective, "network", NULL);
    if (!words || !network)
        return words;
    json_auto_t *plain = words;
    return json_sprintf("%s, %sby the network %s", json_string_value(plain),
                        strcmp(text_in(objective, "direction", ""), "from-site") == 0 ? "from the site " : "",
                        network);
}

/* A size in the objective's terms, with its unit. */
static struct figure_text length_of(double size, const json_t *objective, struct setting setting)
{
    const struct declaration *declaration = setting.declaration;
    if (json_object_get(objective, "network") && strcmp(setting.unit, "metres") != 0) {
        char unit[sizeof(struct figure_text) / 2];
        snprintf(unit, sizeof unit, "%s%s", setting.unit[0] ? " " : "", setting.unit);
        return figure(size, unit);
    }
    const char *metric = text_in(objective, "metric", has_places(declaration) ? "haversine" : "");
    if (strcmp(metric, "haversine") == 0)
        return size < 1000 || fmod(size, 10) != 0 ? figure(size, " m") : figure(size / 1000, " km");
    return figure(size, strcmp(metric, "cosine") == 0 ? " (by angle)"
                        : strcmp(metric, "l1") == 0   ? " (along the axes)"
                        : has_places(declaration)     ? " (in degrees)"
                                                      : "");
}

static struct figure_text size_of(const json_t *objective, const char *key, struct setting setting)
{
    return length_of(size_in(objective, key), objective, setting);
}

static json_t *goal_of(const json_t *objective, struct setting setting)
{
    static const char *const SIZES[] = {"scale", "radius", "cap"};
    const char *plain = OBJECTIVE_TITLES[choice_in(objective, "type", OBJECTIVE_NAMES, OBJECTIVE_COUNT - 1)];
    /* A title that speaks of people ends with them. */
    const char *people = setting.declaration->noun[0] ? strstr(plain, "people") : NULL;
    char title[128];
    snprintf(title, sizeof title, "%.*s%s", people ? (int)(people - plain) : (int)strlen(plain), plain,
             people ? setting.declaration->noun : "");
    for (size_t at = 0; at < COUNT_OF(SIZES); at++)
        if (size_in(objective, SIZES[at]) > 0)
            return json_sprintf("%s, %s %s", title, SIZES[at], size_of(objective, SIZES[at], setting).text);
    return json_string(title);
}

/* The words that follow a mean which is written as a percentage. */
static json_t *mean_of(const json_t *measure, struct setting setting)
{
    const struct declaration *declaration = setting.declaration;
    char who[sizeof declaration->noun + 16];
    snprintf(who, sizeof who, "%s%s", noun_of(declaration),
             declaration->shape.max_weight > 0 ? " (by weight)" : "");
    const char *item = has_places(declaration) ? "site" : "item";
    double cap = size_in(measure, "cap");
    switch ((enum objective_type)choice_in(measure, "type", OBJECTIVE_NAMES, OBJECTIVE_COUNT)) {
    case OBJECTIVE_RADIUS:
        return json_sprintf("of %s are within %s of a chosen %s", who,
                            size_of(measure, "radius", setting).text, item);
    case OBJECTIVE_FACILITY:
        return json_sprintf("is the mean score of the %s: 100%% at a chosen %s, and 0%% from %s away", who,
                            item, size_of(measure, "scale", setting).text);
    case OBJECTIVE_CUT:
        return json_sprintf("of %s have some of their items chosen, but not all", who);
    case OBJECTIVE_BEST_RATING:
        return json_sprintf("is the mean score of the %s: 100%% if a chosen item has the highest rating",
                            who);
    case OBJECTIVE_TOTAL:
        return json_sprintf("is the mean score of the %s: 100%% if the chosen items have %s points in all",
                            who, figure(cap, "").text);
    case OBJECTIVE_FUNDING:
        return json_sprintf("is the mean score of the %s: 100%% if all the money goes to items that they %s",
                            who,
                            declaration->shape.kind == KIND_RATINGS ? "gave the highest rating" : "chose");
    case OBJECTIVE_COVERAGE:
        if (cap <= 1)
            return json_sprintf("of %s have at least one of their items chosen", who);
        break;
    default:
        break;
    }
    return cap > 0 ? json_sprintf("is the mean score of the %s: 100%% with %s of their items chosen", who,
                                  figure(cap, "").text)
                   : json_sprintf("is the mean score of the %s", who);
}

static bool add_value(struct buffer *text, const json_t *value)
{
    return json_is_string(value) ? buffer_print(text, "%s", json_string_value(value))
                                 : answer_write(value, text);
}

/* A list's elements, or an object's members with `link` after each name. */
static bool add_some(struct buffer *text, json_t *all, const char *link)
{
    size_t count = json_array_size(all) + json_object_size(all);
    void *member = json_object_iter(all);
    for (size_t at = 0; at < count && at < MOST_NAMED; at++, member = json_object_iter_next(all, member)) {
        const json_t *value = member ? json_object_iter_value(member) : json_array_get(all, at);
        if (!buffer_print(text, "%s%s%s", at ? ", " : "", member ? json_object_iter_key(member) : "", link) ||
            !(*link && json_is_number(value)
                  ? buffer_print(text, "%s", figure(json_number_value(value), "").text)
                  : add_value(text, value)))
            return false;
    }
    return count <= MOST_NAMED || buffer_print(text, " and %zu more", count - MOST_NAMED);
}

/* "at most 4 per borough, but Bronx 2, Queens 6" */
static bool add_limits(struct buffer *text, const json_t *rule, const char *per)
{
    json_t *own = json_object_get(rule, "limits");
    bool has_limit = json_is_number(json_object_get(rule, "limit"));
    return buffer_print(text, "at most%s%s%s%s", has_limit ? " " : "",
                        has_limit ? figure(number_in(rule, "limit"), "").text : "",
                        *per ? " per " : " in all", per) &&
           (json_object_size(own) == 0 ||
            (buffer_print(text, "%s", has_limit ? ", but " : ": ") && add_some(text, own, " ")));
}

static bool add_rule(struct buffer *text, const json_t *rule)
{
    const char *per = text_in(rule, "per", "");
    json_t *where = json_object_get(rule, "where");
    switch ((enum constraint_type)choice_in(rule, "type", CONSTRAINT_NAMES, CONSTRAINT_COUNT)) {
    case CONSTRAINT_PARTITION:
        return add_limits(text, rule, text_in(rule, "by", ""));
    case CONSTRAINT_KNAPSACK:
        return !*per && !json_is_number(json_object_get(rule, "limit"))
                   ? buffer_print(text, "within the file's own budgets")
                   : buffer_print(text, "%s of ", text_in(rule, "by", "cost")) && add_limits(text, rule, per);
    case CONSTRAINT_GRAPHIC:
        return buffer_print(text, "no cycle of links from %s to %s", text_in(rule, "from", ""),
                            text_in(rule, "to", ""));
    case CONSTRAINT_TRANSVERSAL:
        return buffer_print(text, "a slot of its own for each, of %zu",
                            json_array_size(json_object_get(rule, "slots")));
    case CONSTRAINT_COUNT: /* a group of a laminar one */
        return buffer_print(text, "at most %s %s ", figure(number_in(rule, "limit"), "").text,
                            json_is_object(where) ? "where" : "of") &&
               (json_is_object(where) ? add_some(text, where, " is ")
                                      : add_some(text, json_object_get(rule, "items"), ""));
    default:
        return true;
    }
}

/* Phrases past the most are only counted. */
static bool add_phrase(json_t *phrases, json_t *phrase, size_t *count)
{
    json_auto_t *owned = phrase;
    return owned && (++*count > MOST_PHRASES || json_array_append(phrases, owned) == 0);
}

static bool add_count(json_t *phrases, const char *before, double number, const char *item, size_t *count)
{
    return number == 0 || add_phrase(phrases,
                                     json_sprintf("%s %s %s%s", before, figure(number, "").text, item,
                                                  number == 1 ? "" : "s"),
                                     count);
}

static bool add_phrases(json_t *phrases, const json_t *rule, const json_t *objective, struct setting setting,
                        size_t *count)
{
    AUTO(buffer_release) struct buffer text = {0};
    const char *item = has_places(setting.declaration) ? "site" : "item";
    double apart = number_in(rule, "distance");
    struct figure_text spacing = setting.declaration->shape.kind == KIND_POINTS
                                     ? length_of(apart, objective, setting)
                                     : figure(apart, " m");
    if (!add_count(phrases, "up to", number_in(rule, "rank"), item, count) ||
        !add_count(phrases, "add", number_in(rule, "add"), item, count) ||
        !add_count(phrases, "close", number_in(rule, "close"), item, count) ||
        (apart > 0 && !buffer_print(&text, "at least %s apart", spacing.text)) || !add_rule(&text, rule) ||
        (text.length > 0 && !add_phrase(phrases, json_string(text.bytes), count)))
        return false;
    const json_t *parts = json_object_get(rule, json_is_array(json_object_get(rule, "of")) ? "of" : "groups");
    for (size_t at = 0; at < json_array_size(parts); at++)
        if (!add_phrases(phrases, json_array_get(parts, at), objective, setting, count))
            return false;
    return true;
}

static bool add_capacity(json_t *phrases, const json_t *objective, const char *noun)
{
    const json_t *capacity = json_object_get(objective, "capacity");
    if (json_is_number(capacity))
        return json_array_append_new(phrases,
                                     json_sprintf("at most %s %s at a site",
                                                  figure(json_number_value(capacity), "").text, noun)) == 0;
    return !json_is_object(capacity) ||
           json_array_append_new(phrases, json_sprintf("no more %s at a site than its %s", noun,
                                                       text_in(capacity, "by", ""))) == 0;
}

/* "time is night or morning, and plan is Casual"; empty for everyone. */
static bool add_where(struct buffer *text, json_t *where)
{
    const char *group = NULL;
    json_t *names = NULL;
    json_object_foreach (where, group, names) {
        if (!buffer_print(text, "%s%s is %s", text->length ? ", and " : "", group,
                          json_is_string(names) ? json_string_value(names) : ""))
            return false;
        for (size_t at = 0; at < json_array_size(names); at++)
            if (!buffer_print(text, "%s%s", at ? " or " : "", json_string_value(json_array_get(names, at))))
                return false;
    }
    return true;
}

/* Takes the words, and adds whom they are about. */
static json_t *with_whom(json_t *words, const json_t *question, bool is_goal)
{
    json_auto_t *plain = words;
    const json_t *fair = is_goal ? json_object_get(question, "fair") : NULL;
    const char *part = text_in(fair, "group", text_in(fair, "area", NULL));
    AUTO(buffer_release) struct buffer where = {0};
    if (!plain || !add_where(&where, json_object_get(question, "where")))
        return NULL;
    return json_sprintf("%s%s%s%s%s", json_string_value(plain), where.length ? ", where " : "",
                        where.length ? where.bytes : "", part ? ", first for the worst-served " : "",
                        part ? part : "");
}

json_t *words_of_question(const json_t *question, const struct declaration *declaration, const char *unit)
{
    struct setting setting = {declaration, unit ? unit : ""};
    const json_t *objective = json_object_get(question, "objective");
    const json_t *matroid = json_object_get(question, "matroid");
    const json_t *measure = json_object_get(question, "measure");
    json_auto_t *limits = json_array();
    size_t count = 0;
    if ((matroid && !add_phrases(limits, matroid, objective, setting, &count)) ||
        !add_capacity(limits, objective, noun_of(declaration)) ||
        (count > MOST_PHRASES &&
         json_array_append_new(limits, json_sprintf("%zu more limits", count - MOST_PHRASES)) != 0))
        return NULL;
    measure = json_is_object(measure) ? measure : objective;
    json_auto_t *mean = with_whom(with_travel(mean_of(measure, setting), measure), question, false);
    return json_pack("{so sO sO sb ss}", "goal",
                     with_whom(with_travel(goal_of(objective, setting), objective), question, true), "limits",
                     limits, "mean", mean, "is_share",
                     mean && strncmp(json_string_value(mean), "of ", 3) == 0, "noun", noun_of(declaration));
}
