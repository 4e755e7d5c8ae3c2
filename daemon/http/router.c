#include "http/routes.h"

#include "base/nearest.h"
#include "http/cors.h"
#include "web/assets.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const struct route PREFLIGHT = {"OPTIONS", "*", FOR_ANYONE, LANE_LOOP, .handle = cors_preflight};

enum {
    MOST_PLACEHOLDERS = 2,
    STRAY_BODY_BYTES = 4096 /* which a route that takes no body puts up with */
};

/* `names` is what stood for the placeholders. The dashboard's files all belong to the route of its page. */
static bool path_matches(const char *pattern, const char *path, struct span names[MOST_PLACEHOLDERS])
{
    memset(names, 0, MOST_PLACEHOLDERS * sizeof *names);
    if (strcmp(pattern, "/") == 0 && embedded_find(&web_assets, path + 1))
        return true;
    for (struct span *name = names; name < names + MOST_PLACEHOLDERS; name++) {
        size_t fixed = strcspn(pattern, "{");
        if (!pattern[fixed] || strncmp(pattern, path, fixed) != 0)
            break;
        *name = (struct span){path + fixed, strcspn(path + fixed, "/")};
        if (name->length == 0)
            return false;
        pattern += strcspn(pattern, "}") + 1;
        path = name->bytes + name->length;
    }
    return strcmp(pattern, path) == 0;
}

struct method_list route_methods(const char *path)
{
    struct method_list methods = {""};
    for (const struct route *route = ROUTES; route < ROUTES + ROUTE_COUNT; route++) {
        struct span names[MOST_PLACEHOLDERS];
        size_t length = strlen(methods.text);
        if (path_matches(route->path, path, names))
            snprintf(methods.text + length, sizeof methods.text - length, "%s%s%s", length ? ", " : "",
                     route->method, strcmp(route->method, "GET") == 0 ? ", HEAD" : "");
    }
    return methods;
}

static bool refuse_path(const char *path, struct fault *fault)
{
    struct nearest nearest = {.typed = span_of(path)};
    for (size_t at = 0; at < ROUTE_COUNT; at++)
        nearest_offer(&nearest, span_of(ROUTES[at].path));
    return fail(fault, ERROR_NOT_FOUND,
                "Nothing is at %s. The nearest route is %s, and /v1/openapi.json lists them all.",
                phrase_quoting(span_of(path)).text, nearest.best.bytes);
}

static bool take_name(const struct call *call, struct span name, char *into, struct fault *fault)
{
    if (name.length == 0)
        return true;
    if (!name_is_valid(name))
        return fail(fault, strcmp(call->method, "PUT") == 0 ? ERROR_INVALID : ERROR_NOT_FOUND,
                    "Nothing can be called %s: a name is " NAME_RULE ".", phrase_quoting(name).text);
    memcpy(into, name.bytes, name.length);
    return true;
}

bool route_find(struct call *call, struct fault *fault)
{
    const char *path = call->target.path;
    const char *method = strcmp(call->method, "HEAD") == 0 ? "GET" : call->method;
    for (const struct route *route = ROUTES; route < ROUTES + ROUTE_COUNT; route++) {
        struct span names[MOST_PLACEHOLDERS];
        if (strcmp(route->method, method) == 0 && path_matches(route->path, path, names)) {
            call->route = route;
            return take_name(call, names[0], call->name, fault) &&
                   take_name(call, names[1], call->part, fault);
        }
    }

    struct method_list methods = route_methods(path);
    if (!methods.text[0])
        return refuse_path(path, fault);
    if (strcmp(method, PREFLIGHT.method) != 0)
        return fail(fault, ERROR_METHOD_NOT_ALLOWED, "This path takes %s, not %s.", methods.text,
                    phrase_quoting(span_of(call->method)).text);
    call->route = &PREFLIGHT;
    return true;
}

const struct schema *route_query(const struct route *route)
{
    char name[128];
    snprintf(name, sizeof name, "%s %s", route->method, route->path);
    const struct operation *operation = operation_of(name);
    return operation ? operation->query : NULL;
}

bool check_query(const struct call *call, struct fault *fault)
{
    const struct schema *query = route_query(call->route);
    for (size_t at = 0; query && at < call->target.parameter_count; at++)
        if (!parameter_check(query, call->target.parameters[at].name, call->target.parameters[at].value,
                             fault))
            return false;
    return true;
}

bool route_takes_json(const struct route *route)
{
    return !route->file && (strcmp(route->method, "POST") == 0 || strcmp(route->method, "PUT") == 0 ||
                            strcmp(route->method, "PATCH") == 0);
}

bool route_takes_length(const struct route *route, const struct config *config, uint64_t length,
                        struct fault *fault)
{
    if (route->file && length > config->upload_bytes)
        return fail(fault, ERROR_TOO_LARGE,
                    "An upload may have at most %" PRIu64 " bytes. Send the file in parts, or ask the "
                    "operator to raise upload_bytes.",
                    config->upload_bytes);
    if (route_takes_json(route) && length > config->body_bytes)
        return fail(fault, ERROR_TOO_LARGE,
                    "A JSON body may have at most %" PRIu64 " bytes. Upload agents and ground sets as "
                    "files, and name them here.",
                    config->body_bytes);
    return route->file || route_takes_json(route) || length <= STRAY_BODY_BYTES ||
           fail(fault, ERROR_TOO_LARGE, "%s %s takes no body.", route->method, route->path);
}
