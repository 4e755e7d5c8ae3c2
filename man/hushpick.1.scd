hushpick(1)

# NAME

hushpick - pick the best few items from private data, with differential privacy

# SYNOPSIS

*hushpick* _COMMAND_ [_ARGUMENTS_] [_OPTIONS_]

# DESCRIPTION

*hushpick* is the client of *hushpickd*(8). The daemon holds *datasets* of
private _agents_, such as riders, and public *ground sets* of _items_, such as
candidate sites. A *job* chooses the items that serve the agents best, and
reveals nothing but that choice. Each job spends part of its dataset's privacy
*budget*, which is measured in epsilon and does not come back.

@HELP Examples@

A *sketch* is a noisy summary of a dataset. It is paid for once, and *explore*
and *run* then ask it any number of questions for free. A *figure* is a paid,
noisy measure of how well a set serves the agents.

Answers go to standard output. Progress, hints, warnings and errors go to
standard error. Tables are for people and may change; scripts should use
*--json*, *--format* or *--print-id*.

A job is sent under an idempotency key, so a retry after a broken connection is
never charged twice. Amounts of epsilon and delta reach the daemon with the
digits that were typed.

# OPTIONS

Every command takes these. An option's value follows a space or an equals sign,
and *--* ends the options.

@HELP Options of every command@

# COMMANDS

@COMMANDS@

# ENVIRONMENT

@HELP Environment@

# EXIT STATUS

@HELP Exit status@

# SEE ALSO

*hushpickd*(8), *hushpickd.conf*(5)

The manual, with a tutorial, is installed in _share/doc/hushpick_.
