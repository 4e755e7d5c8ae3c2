/* Guesses what a mistyped option or command was meant to be. */
#ifndef CLIENT_SUGGEST_H
#define CLIENT_SUGGEST_H

#include "client/command.h"

/* NULL if none is close. */
const struct option *suggest_option(const struct command *command, const char *typed);

/* Such as "\"dataset list\" or \"job list\"", or empty if none is close. */
const char *suggest_commands(char *const *words, size_t count);

#endif
