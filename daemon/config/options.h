/* hushpickd's command line. A flag overrides the configuration file, wherever it stands. */
#ifndef CONFIG_OPTIONS_H
#define CONFIG_OPTIONS_H

#include "config/config.h"

enum command {
    COMMAND_SERVE,
    COMMAND_HELP,
    COMMAND_VERSION,
    COMMAND_CHECK_CONFIG,
    COMMAND_CHECK,
    COMMAND_BACKUP,
    COMMAND_RESET_OWNER_TOKEN,
};

struct options {
    enum command command;
    const char *backup_path;
    struct config config; /* complete, except for help and version */
};

extern const char OPTIONS_HELP[];

MUST_CHECK bool options_parse(int argc, char **argv, struct options *options, struct fault *fault);

#endif
