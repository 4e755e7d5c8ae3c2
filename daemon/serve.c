#include "serve.h"

#include "data/retention.h"
#include "http/metrics.h"
#include "http/notices.h"
#include "http/server/server.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

enum {
    /* For the database's connections, the listeners, and clients that are being turned away. */
    OTHER_DESCRIPTORS = 256,
    RETENTION_SECONDS = 60
};

static void fit_descriptors(struct config *config)
{
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) != 0)
        return;
    struct rlimit raised = {files.rlim_max, files.rlim_max};
    rlim_t allowed = setrlimit(RLIMIT_NOFILE, &raised) == 0 ? files.rlim_max : files.rlim_cur;
    if (config->connections + OTHER_DESCRIPTORS <= allowed)
        return;
    config->connections = allowed / 2 > OTHER_DESCRIPTORS ? allowed - OTHER_DESCRIPTORS : allowed / 2;
    log_event(LOG_LEVEL_WARNING, "notice",
              {"message", "The limit on open files allows fewer connections than are configured."},
              {"connections", decimal_text((int64_t)config->connections, 1).text});
}

/* Every later thread inherits the mask, so these signals arrive only through the descriptor. */
static int catch_stop_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    return sigprocmask(SIG_BLOCK, &signals, NULL) == 0 ? signalfd(-1, &signals, SFD_CLOEXEC) : -1;
}

static bool start_jobs(struct service *service, struct fault *fault)
{
    const struct config *config = service->config;
    struct jobs_settings settings = {
        .workers = (unsigned)config->workers,
        .max_queued = (unsigned)config->max_queued,
        .max_work = config->max_work,
        .job_seconds = config->max_seconds,
        .job_bytes = (double)config->max_bytes,
        .wake = notices_announce,
        .context = service->notices,
    };
    service->catalogue = catalogue_new(service->store, config->cache_bytes, config->upload_bytes, fault);
    service->retention =
        service->catalogue ? retention_start(service->catalogue, RETENTION_SECONDS, fault) : NULL;
    service->jobs = service->retention ? jobs_start(service->catalogue, &settings, fault) : NULL;
    return service->jobs != NULL;
}

static bool open_store(struct service *service, struct fault *fault)
{
    const char *folder = service->config->state_dir;
    bool issued = false;
    service->store = store_open(folder, STORE_SERVE, fault);
    if (!service->store || !store_issue_owner_token(service->store, false, &issued, fault))
        return false;
    if (issued)
        fprintf(stderr, "hushpickd: the owner's token is in %s/" OWNER_TOKEN_FILE "\n", folder);
    return true;
}

/* Scripts wait for these lines, so they bypass the log and its level. */
static void announce(const struct server *server, const struct config *config)
{
    for (size_t at = 0; at < config->listen_count; at++) {
        struct address address = address_of(&config->listen[at]);
        if (!address_is_local(&address))
            log_notice("Other machines can connect without TLS, which exposes tokens and uploads. Listen on "
                       "loopback or a Unix socket, behind a proxy.");
        fprintf(stderr, "hushpickd " HUSHPICK_VERSION " listening on %s\n", server_url(server, at).text);
    }
    sd_notify(0, "READY=1");
}

/* The address is taken before any job is started, so that a daemon which cannot listen uses up no tries. */
static bool run(struct service *service, int stop, struct fault *fault)
{
    if (service->notices->bell < 0)
        return fail_memory(fault);
    if (!open_store(service, fault))
        return false;
    struct server *server = server_open(service, fault);
    bool started = server && start_jobs(service, fault);
    if (started) {
        announce(server, service->config);
        server_run(server, stop);
        sd_notify(0, "STOPPING=1");
    }
    server_free(server);
    return started;
}

bool serve(struct config *config, struct fault *fault)
{
    int stop = catch_stop_signals();
    if (stop < 0 || !log_start(config->log_level))
        return fail(fault, ERROR_INTERNAL, "Cannot start: %s.", strerror(errno));
    fit_descriptors(config);

    static struct metrics metrics;
    metrics.started_at = time(NULL);
    struct notices notices = notices_open();
    struct service service = {.config = config, .metrics = &metrics, .notices = &notices};
    bool served = run(&service, stop, fault);
    retention_stop(service.retention);
    jobs_stop(service.jobs);
    catalogue_free(service.catalogue);
    store_close(service.store);
    close(notices.bell);
    close(stop);
    if (served)
        log_event(LOG_LEVEL_INFO, "stopped", {0});
    log_stop();
    return served;
}
