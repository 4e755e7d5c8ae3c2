#include "client/route.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static const struct option_group CREATE_OPTIONS = {
    "Options",
    .options = OPTIONS(
        {"role", "ROLE", OPTION_TEXT, .target = "/role"},
        {"dataset", "DATASET", OPTION_TEXTS, .target = "/datasets"},
        {"share", "EPSILON", OPTION_NUMBER, "/share/epsilon",
         .help = "The most that an analyst may spend on each dataset, or in each of its periods."},
        {"share-delta", "DELTA", OPTION_NUMBER, "/share/delta", .help = "With --share: the same for delta."},
        {"access", "ACCESS", OPTION_TEXT, .target = "/access"},
        {"quota", "SIZE", OPTION_TEXT, "/quota_bytes",
         .help =
             "The most that an analyst may store, in bytes or such as 500K, 64M or 2G. The default is 64M."},
        {"expires", "WHEN", OPTION_TEXT, "/expires_at",
         .help = "After a time such as 30d or 12h, at the start of a day in UTC such as 2031-01-31, or at an "
                 "RFC 3339 time."},
        {"output", "FILE", OPTION_TEXT,
         .help = "Write the token to a new file that only you can read, in place of showing it.",
         .letter = 'o'}),
};

/* Puts the shorter forms of --expires as the daemon wants them, and leaves it to judge any other. */
static void spell_out_expiry(json_t *body)
{
    const char *typed = member_text(body, "expires_at");
    size_t digits = strspn(typed, "0123456789");
    time_t unit = same(typed + digits, "d") ? 86400 : same(typed + digits, "h") ? 3600 : 0;
    if (unit > 0 && digits > 0 && digits <= 6) {
        time_t then = time(NULL) + unit * strtol(typed, NULL, 10);
        char text[32];
        struct tm parts;
        if (gmtime_r(&then, &parts) && strftime(text, sizeof text, "%FT%TZ", &parts) > 0)
            json_object_set_new(body, "expires_at", json_string(text));
    } else if (digits == 4 && strlen(typed) == strlen("2031-01-31")) {
        json_object_set_new(body, "expires_at", json_sprintf("%sT00:00:00Z", typed));
    }
}

static void spell_out_quota(const struct invocation *invocation, json_t *body)
{
    static const char UNITS[] = "KMGT";
    const char *typed = option_text(invocation, "quota");
    if (!typed)
        return;
    size_t digits = strspn(typed, "0123456789.");
    const char *number = string_of("%.*s", (int)digits, typed);
    json_auto_t *checked = exact_number(number);
    const char *suffix = typed + digits + (typed[digits] == ' ');
    const char *unit = *suffix ? strchr(UNITS, toupper((unsigned char)*suffix)) : NULL;
    const char *rest = unit ? suffix + 1 : suffix;
    if (!checked || (*rest && !is_among(rest, "B b iB")))
        fail_usage(invocation, "--quota needs a size, such as 500K, 64M or 2G, not \"%s\".", typed);
    const char *bytes =
        string_of("%.0f", ldexp(strtod(number, NULL), unit ? 10 * (int)(unit - UNITS + 1) : 0));
    json_t *size = exact_number(bytes);
    if (size)
        json_object_set_new(body, "quota_bytes", size);
}

static int create_private_file(const char *path)
{
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (file < 0)
        fail(STATUS_FAILED, "Cannot create %s: %s.", path, strerror(errno));
    return file;
}

static void print_secret(const struct invocation *invocation, const json_t *token)
{
    struct stat output;
    if (fstat(STDOUT_FILENO, &output) == 0 && S_ISREG(output.st_mode) && (output.st_mode & S_IROTH))
        warn("The token went to a file that other users may be able to read. Use --output FILE, or chmod 600 "
             "it.");
    if (!printed_as_json(invocation, token))
        print_line(stdout, "%s", member_text(token, "token"));
    hint(invocation, "Keep it now: it cannot be shown again.");
}

static void save_secret(const struct invocation *invocation, json_t *token, const char *path)
{
    int file = create_private_file(path);
    if (dprintf(file, "%s\n", member_text(token, "token")) < 0 || close(file) != 0)
        fail(STATUS_FAILED, "Cannot write %s: %s.", path, strerror(errno));
    json_object_del(token, "token");
    if (!printed_as_json(invocation, token))
        print_line(stdout, "Wrote the token of %s to %s.", member_text(token, "name"), path);
}

static void create(struct invocation *invocation)
{
    const char *name = invocation->arguments[0];
    const char *path = option_text(invocation, "output");
    json_auto_t *body = request_body(invocation);
    spell_out_expiry(body);
    spell_out_quota(invocation, body);
    /* The secret comes only once, so there must be a place for it before it is asked for. */
    if (path && (close(create_private_file(path)) != 0 || unlink(path) != 0))
        fail(STATUS_FAILED, "Cannot write %s: %s.", path, strerror(errno));

    json_auto_t *token = api_route(invocation, body, NULL);
    if_cut_short(
        string_of("The token was made. If you do not have it, revoke it: hushpick token revoke %s", name));
    if (path)
        save_secret(invocation, token, path);
    else
        print_secret(invocation, token);
    print_warnings(invocation, token);
}

static void add_storage(json_t *token)
{
    member_set(token, "stored",
               joined(describe(token, "stored_bytes"), " of ", describe(token, "quota_bytes")));
    json_object_del(token, "stored_bytes");
    json_object_del(token, "quota_bytes");
}

static void status(struct invocation *invocation)
{
    const struct connection *connection = connection_of(invocation);
    json_auto_t *health = api_get(invocation, "/healthz");
    json_auto_t *config = api_get(invocation, "/config.json");
    json_auto_t *token = connection->token ? api_route(invocation, NULL, NULL) : json_null();
    json_auto_t *answer = json_pack("{ss ss sO}", "status", member_text(health, "status"), "version",
                                    member_text(config, "version"), "token", token);
    if (!option_given(invocation, "json")) {
        member_set(answer, "daemon", connection->address);
        member_set(answer, "token", member_text(token, "name"));
        json_object_del(token, "name");
        json_object_update(answer, token);
    }
    print_answer(invocation, answer);
    if (!connection->token)
        hint(invocation, "No token is set. Most commands need HUSHPICK_TOKEN_FILE or --token-file FILE.");
}

const struct command TOKEN_COMMANDS[] = {
    {
        .name = "token create",
        .arguments = "TOKEN_NAME",
        .summary = "Make a token for an analyst, a monitor or another owner",
        .description =
            "Prints the new token, which the daemon does not keep and cannot show again. For the owner.",
        .examples = "hushpick token create planning --dataset pickups --share 1 --expires 30d --output "
                    "planning.token\n"
                    "hushpick token create consultant --dataset pickups --access sketches --quota 10M\n"
                    "hushpick token create prometheus --role monitor",
        .groups = GROUPS(&CREATE_OPTIONS),
        .run = create,
        .route = "POST /v1/tokens",
        .takes = "/name",
    },
    {
        .name = "token list",
        .summary = "List the tokens, without their secrets",
        .examples = "hushpick token list",
        .route = "GET /v1/tokens",
        .lists = "TOKEN_NAME",
        .columns = "name role datasets expires_at:expires share ?access ?stored",
        .annotate = add_storage,
    },
    {
        .name = "token show",
        .arguments = "TOKEN_NAME",
        .summary = "Show what a token may do",
        .examples = "hushpick token show planning",
        .route = "GET /v1/tokens/{name}",
        .annotate = add_storage,
    },
    {
        .name = "token revoke",
        .arguments = "TOKEN_NAME",
        .summary = "Revoke a token, at once",
        .examples = "hushpick token revoke planning",
        .route = "DELETE /v1/tokens/{name}",
        .done = "Revoked the token of {1}.",
    },
    {
        .name = "status",
        .summary = "Check that the daemon is up, and show what your token may do",
        .examples = "hushpick status",
        .run = status,
        .route = "GET /v1/whoami",
        .annotate = add_storage,
    },
    {0},
};
