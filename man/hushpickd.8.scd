hushpickd(8)

# NAME

hushpickd - daemon for differentially private selection

# SYNOPSIS

*hushpickd* [*--config* _FILE_] [*--state-dir* _DIR_] [*--listen* _ADDRESS_] [*--workers* _N_] [_TASK_]

# DESCRIPTION

*hushpickd* keeps private datasets, their privacy budgets and the ledger of what
each job has spent. It chooses the few items that serve a dataset's people best,
and reveals nothing but the choice. It serves an HTTP API, which is described at
_/v1/openapi.json_, and a dashboard at _/_. Its command-line client is
*hushpick*(1).

It needs no configuration, stays in the foreground, and logs to standard error.
When it is ready it prints a line with "listening on" for each address. It
speaks no TLS: for other machines, put a reverse proxy in front of it.

An analyst's job on private data is held: its answer comes at a time that public
facts set, and not when the work happens to end. A dataset's *release_seconds*
sets the least such time, or with 0 switches holding off.

# OPTIONS

The last four are tasks, which do one thing and exit. Each is safe while a
daemon is running on the same folder.

@OPTIONS@

*--help* and *--version* print the usage and the version.

# SIGNALS

*SIGTERM* and *SIGINT* stop the daemon cleanly. A job that is cut short, by that
or by a crash, runs again at the next start at no new charge. After its third
crash it is given up. If it is private, it then answers with a stand-in, which
holds no information and is marked as such for the owner.

# FILES

_DIR_
	The state folder, which is _/var/lib/hushpick_ for the service. Whoever can
	read it can read the private data. It also holds the ledger: to delete it, or
	to restore an old copy, is to forget budget that has been spent. So after a
	restore from *--backup*, a dataset pays for nothing until its owner has run
	*hushpick dataset reconcile*.

_DIR/owner.token_
	The owner's token, written on first start with mode 0600.

_/etc/hushpick/hushpickd.conf_
	The service's configuration. See *hushpickd.conf*(5).

# EXIT STATUS

0 on success, 1 on failure, and 2 for a mistake in the options or the
configuration.

# EXAMPLES

Start the service, and use it as its owner:

```
systemctl start hushpickd
hushpick status --token-file /var/lib/hushpick/owner.token
```

# SEE ALSO

*hushpick*(1), *hushpickd.conf*(5)

_operations.md_, in _share/doc/hushpick/docs_, covers proxies, limits and upgrades.
Beside it, _storage.md_ covers backups, and _timing.md_ the queue and held jobs.
