#include "config/options.h"
#include "serve.h"
#include "store/maintenance.h"
#include "store/tokens.h"

#include <jansson.h>
#include <signal.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>

enum {
    EXIT_USAGE = 2
};

/* Memory holds private rows and keys: no core file, no debugger of the same user, and no file for others. */
static bool prepare_process(struct fault *fault)
{
    umask(S_IRWXG | S_IRWXO);
    if (setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}) != 0 || prctl(PR_SET_DUMPABLE, 0) != 0)
        return fail(fault, ERROR_INTERNAL, "Cannot turn core dumps off.");
    /* A client that has left, or a file at its size limit, is an error to handle and no reason to die. */
    if (signal(SIGPIPE, SIG_IGN) == SIG_ERR || signal(SIGXFSZ, SIG_IGN) == SIG_ERR)
        return fail(fault, ERROR_INTERNAL, "Cannot set up signals.");
    json_object_seed(0);
    return sodium_init() >= 0 || fail(fault, ERROR_INTERNAL, "The system gives no randomness.");
}

static bool check(struct store *store, struct fault *fault)
{
    AUTO(buffer_release) struct buffer summary = {0};
    if (!store_check(store, &summary, fault))
        return false;
    printf("The database and the ledger are sound.\n%s", summary.bytes);
    return true;
}

static bool back_up(struct store *store, const char *path, struct fault *fault)
{
    if (!store_backup(store, path, fault))
        return false;
    printf("Wrote %s. It holds the private data: guard it like the state folder.\n", path);
    return true;
}

static bool reset_owner_token(struct store *store, const char *folder, struct fault *fault)
{
    bool issued = false;
    if (!store_issue_owner_token(store, true, &issued, fault))
        return false;
    printf("The old owner's token no longer works. The new one is in %s/" OWNER_TOKEN_FILE ".\n", folder);
    return true;
}

static bool maintain(const struct options *options, struct fault *fault)
{
    struct store *store = store_open(options->config.state_dir, STORE_VISIT, fault);
    /* A token can be issued only in this release's schema, to which a restored backup is brought first. */
    if (store && store_is_outdated(store) && options->command == COMMAND_RESET_OWNER_TOKEN) {
        store_close(store);
        store = store_open(options->config.state_dir, STORE_SERVE, fault);
    }
    if (!store)
        return false;
    bool succeeded = options->command == COMMAND_CHECK ? check(store, fault)
                     : options->command == COMMAND_BACKUP
                         ? back_up(store, options->backup_path, fault)
                         : reset_owner_token(store, options->config.state_dir, fault);
    store_close(store);
    return succeeded;
}

static void describe(const struct config *config)
{
    printf("The configuration is valid.\nstate folder: %s\n", config->state_dir);
    for (size_t at = 0; at < config->listen_count; at++)
        printf("address: %s\n", endpoint_url(&config->listen[at]).text);
}

static bool carry_out(struct options *options, struct fault *fault)
{
    switch (options->command) {
    case COMMAND_HELP:
        fputs(OPTIONS_HELP, stdout);
        return true;
    case COMMAND_VERSION:
        puts("hushpickd " HUSHPICK_VERSION);
        return true;
    case COMMAND_CHECK_CONFIG:
        describe(&options->config);
        return true;
    case COMMAND_SERVE:
        return prepare_process(fault) && serve(&options->config, fault);
    default:
        return prepare_process(fault) && maintain(options, fault);
    }
}

int main(int argc, char **argv)
{
    static struct options options;
    struct fault fault = {0};
    bool understood = options_parse(argc, argv, &options, &fault);
    if (understood && carry_out(&options, &fault))
        return EXIT_SUCCESS;
    fprintf(stderr, "hushpickd: %s\n", fault.detail);
    return understood ? EXIT_FAILURE : EXIT_USAGE;
}
