hushpickd.conf(5)

# NAME

hushpickd.conf - configuration of the hushpick daemon

# SYNOPSIS

*hushpickd --config* _/etc/hushpick/hushpickd.conf_ [*--check-config*]

# DESCRIPTION

An INI file of sections, each with lines of _key_ = _value_. A line that starts
with # is a comment. Every setting is optional, and an unknown one is refused.
The file is read once, at start, and options on the command line override it.

Sizes are in bytes, or end in K, M, G or T for powers of 1024. Lists have spaces
or commas between their entries.

# SETTINGS

Each is shown with its default, unless its text names another.

@SETTINGS@

# SEE ALSO

*hushpickd*(8), *hushpick*(1)
