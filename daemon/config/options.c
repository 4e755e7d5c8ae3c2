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
    FLAG_CONFIG = 256,
    FLAG_STATE_DIR,
    FLAG_LISTEN,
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

struct given {
    const char *config;
    const char *state_dir;
    const char *workers;
    const char *listen[CONFIG_LIST_LENGTH];
    size_t listen_count;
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

static bool take_flag(int flag, struct given *given, struct options *options, struct fault *fault)
{
    switch (flag) {
    case FLAG_CONFIG:
        given->config = optarg;
        return true;
    case FLAG_STATE_DIR:
        given->state_dir = optarg;
        return true;
    case FLAG_WORKERS:
        given->workers = optarg;
        return true;
    case FLAG_LISTEN:
        if (given->listen_count == CONFIG_LIST_LENGTH)
            return fail(fault, ERROR_INVALID, "Give --listen at most %d times.", CONFIG_LIST_LENGTH);
        given->listen[given->listen_count++] = optarg;
        return *optarg || fail(fault, ERROR_INVALID, "--listen needs a value.");
    default:
        if (options->command != COMMAND_SERVE && flag != COMMAND_HELP)
            return fail(fault, ERROR_INVALID, "Give one task at a time.");
        options->command = (enum command)flag;
        options->backup_path = optarg;
        return true;
    }
}

static bool configure(const struct given *given, struct config *config, struct fault *fault)
{
    config_init(config);
    if (given->config && !config_read(config, given->config, fault))
        return false;
    if (given->listen_count > 0)
        config->listen_count = 0;
    for (size_t at = 0; at < given->listen_count; at++)
        if (!config_set(config, "server", "listen", given->listen[at], fault))
            return false;
    return (!given->state_dir || config_set(config, "server", "state_dir", given->state_dir, fault)) &&
           (!given->workers || config_set(config, "jobs", "workers", given->workers, fault)) &&
           config_complete(config, fault);
}

bool options_parse(int argc, char **argv, struct options *options, struct fault *fault)
{
    struct given given = {0};
    options->command = COMMAND_SERVE;
    while (optind < argc) {
        const char *argument = argv[optind];
        int flag = getopt_long(argc, argv, "+:h", FLAGS, NULL);
        if (flag == ':')
            return fail(fault, ERROR_INVALID, "%s needs a value.", argument);
        if (flag == '?' || flag == -1)
            return refuse_argument(argument, fault);
        if (!take_flag(flag == 'h' ? COMMAND_HELP : flag, &given, options, fault))
            return false;
    }
    return options->command == COMMAND_HELP || options->command == COMMAND_VERSION ||
           configure(&given, &options->config, fault);
}
