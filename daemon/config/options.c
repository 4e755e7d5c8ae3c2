#include "config/options.h"

#include "base/nearest.h"

#include <getopt.h>
#include <string.h>

const char OPTIONS_HELP[] =
    "usage: hushpickd [--config FILE] [--state-dir DIR] [--listen ADDRESS] [--workers N] [TASK]\n"
    "\n"
    "Picks the best few items from people's private data, with differential privacy, over HTTP.\n"
    "It needs no configuration. On first start it writes the owner's token to DIR/owner.token.\n"
    "\n"
    "  --config FILE        read this INI file; the flags below override it\n"
    "  --state-dir DIR      where the data is kept (default: ~/.local/state/hushpick)\n"
    "  --listen ADDRESS     HOST:PORT or unix:PATH, and may be repeated (default: 127.0.0.1:8750);\n"
    "                       port 0 takes a free port\n"
    "  --workers N          threads that run jobs (default: one for each core)\n"
    "\n"
    "Tasks, which do one thing and exit. Each is safe while a daemon is running:\n"
    "  --check-config       check the configuration\n"
    "  --check              check the database and the ledger\n"
    "  --backup FILE        write a consistent copy of the database to a new file\n"
    "  --reset-owner-token  revoke the token called owner, and write a new one to DIR/owner.token\n"
    "  --help, --version\n"
    "\n"
    "Exit status: 0 on success, 1 on failure, 2 for a mistake in the flags or the configuration.\n";

/* Numbered after the commands, which stand for themselves. */
enum {
    FLAG_CONFIG = 256, /* each of those after it sets a key */
    FLAG_LISTEN,
    FLAG_STATE_DIR,
    FLAG_WORKERS
};

static const struct option FLAGS[] = {
    {"config", required_argument, NULL, FLAG_CONFIG},
    {"state-dir", required_argument, NULL, FLAG_STATE_DIR},
    {"listen", required_argument, NULL, FLAG_LISTEN},
    {"workers", required_argument, NULL, FLAG_WORKERS},
    {"check-config", no_argument, NULL, COMMAND_CHECK_CONFIG},
    {"check", no_argument, NULL, COMMAND_CHECK},
    {"backup", required_argument, NULL, COMMAND_BACKUP},
    {"reset-owner-token", no_argument, NULL, COMMAND_RESET_OWNER_TOKEN},
    {"help", no_argument, NULL, COMMAND_HELP},
    {"version", no_argument, NULL, COMMAND_VERSION},
    {0},
};

static bool refuse_argument(const char *argument, struct fault *fault)
{
    const char *names[COUNT_OF(FLAGS) - 1];
    for (size_t at = 0; at < COUNT_OF(names); at++)
        names[at] = FLAGS[at].name;
    return fail(fault, ERROR_INVALID, "%s is not a flag. The nearest is --%s; --help lists them all.",
                phrase_quoting(span_of(argument)).text,
                nearest_word(argument + strspn(argument, "-"), names, COUNT_OF(names)));
}

bool options_parse(int argc, char **argv, struct options *options, struct fault *fault)
{
    const char *file = NULL;
    struct config *config = &options->config;
    *options = (struct options){.command = COMMAND_SERVE};
    while (optind < argc) {
        const char *argument = argv[optind];
        int flag = getopt_long(argc, argv, "+:h", FLAGS, NULL);
        flag = flag == 'h' ? COMMAND_HELP : flag;
        if (flag == ':' || (flag == FLAG_LISTEN && !*optarg))
            return fail(fault, ERROR_INVALID, "%s needs a value.", argument);
        if (flag == '?' || flag == -1)
            return refuse_argument(argument, fault);
        if (flag == FLAG_CONFIG)
            file = optarg;
        const char *key = flag == FLAG_LISTEN ? "listen" : flag == FLAG_WORKERS ? "workers" : "state_dir";
        if (flag > FLAG_CONFIG && !config_set(config, key, optarg, fault))
            return false;
        if (flag >= FLAG_CONFIG)
            continue;
        if (options->command != COMMAND_SERVE && flag != COMMAND_HELP)
            return fail(fault, ERROR_INVALID, "Give one task at a time.");
        options->command = (enum command)flag;
        options->backup_path = optarg;
    }
    return options->command == COMMAND_HELP || options->command == COMMAND_VERSION ||
           ((!file || config_read(config, file, fault)) && config_complete(config, fault));
}
