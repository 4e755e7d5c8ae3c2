#include "http/routes.h"

#include "http/resources/resources.h"

#define PAGED FIELD_NAMES("limit", "after")

const struct route ROUTES[] = {
    {"GET", "/v1/datasets", FOR_ANALYSTS, LANE_PROMPT, list_datasets, .parameters = PAGED},
    {"PUT", "/v1/datasets/{name}", FOR_OWNERS, LANE_WRITE, .handle = declare_dataset},
    {"GET", "/v1/datasets/{name}", FOR_ANALYSTS, LANE_PROMPT, .handle = show_dataset},
    {"PATCH", "/v1/datasets/{name}", FOR_OWNERS, LANE_WRITE, change_dataset, .is_untimed = true},
    {"DELETE", "/v1/datasets/{name}", FOR_OWNERS, LANE_FILE, delete_dataset, .is_untimed = true},
    {"POST", "/v1/datasets/{name}/agents", FOR_OWNERS, LANE_FILE, finish_upload, .open = open_agents,
     .is_untimed = true},
    {"GET", "/v1/datasets/{name}/uploads", FOR_OWNERS, LANE_PROMPT, list_uploads, .parameters = PAGED},
    {"PATCH", "/v1/datasets/{name}/uploads/{id}", FOR_OWNERS, LANE_WRITE, .handle = label_upload},
    {"DELETE", "/v1/datasets/{name}/uploads/{id}", FOR_OWNERS, LANE_FILE, remove_upload, .is_untimed = true},
    {"POST", "/v1/datasets/{name}/erasures", FOR_OWNERS, LANE_FILE, erase_agents, .is_untimed = true},
    {"GET", "/v1/datasets/{name}/ledger", FOR_ANALYSTS, LANE_PROMPT, list_ledger, .parameters = PAGED},
    {"POST", "/v1/datasets/{name}/ledger", FOR_OWNERS, LANE_WRITE, .handle = reconcile_ledger},

    {"GET", "/v1/groundsets", FOR_ANALYSTS, LANE_PROMPT, list_ground_sets, .parameters = PAGED},
    {"PUT", "/v1/groundsets/{name}", FOR_ANALYSTS, LANE_FILE, finish_upload, .open = open_ground_set},
    {"GET", "/v1/groundsets/{name}", FOR_ANALYSTS, LANE_BULK, .handle = show_ground_set},
    {"DELETE", "/v1/groundsets/{name}", FOR_ANALYSTS, LANE_WRITE, .handle = delete_ground_set},

    {"POST", "/v1/jobs", FOR_ANALYSTS, LANE_WRITE, submit_job, FIELD_NAMES("wait"), .is_untimed = true},
    {"GET", "/v1/jobs", FOR_ANALYSTS, LANE_PROMPT, list_jobs,
     .parameters = FIELD_NAMES("limit", "after", "dataset", "purpose")},
    {"GET", "/v1/jobs/{id}", FOR_ANALYSTS, LANE_PROMPT, show_job, FIELD_NAMES("wait", "format"),
     .is_untimed = true},
    {"GET", "/v1/jobs/{id}/request", FOR_ANALYSTS, LANE_BULK, .handle = show_job_request},
    {"GET", "/v1/jobs/{id}/figures", FOR_ANALYSTS, LANE_BULK, .handle = list_job_figures},
    {"DELETE", "/v1/jobs/{id}", FOR_ANALYSTS, LANE_WRITE, cancel_job, .is_untimed = true},
    {"POST", "/v1/rehearsals", FOR_ANALYSTS, LANE_WRITE, submit_rehearsal, FIELD_NAMES("wait"),
     .is_untimed = true},
    {"POST", "/v1/sketches", FOR_ANALYSTS, LANE_WRITE, submit_sketch, FIELD_NAMES("wait"),
     .is_untimed = true},
    {"GET", "/v1/sketches", FOR_ANALYSTS, LANE_PROMPT, list_sketches,
     .parameters = FIELD_NAMES("limit", "after", "dataset")},
    {"DELETE", "/v1/sketches/{id}", FOR_ANALYSTS, LANE_WRITE, .handle = delete_sketch},
    {"POST", "/v1/figures", FOR_ANALYSTS, LANE_WRITE, submit_figure, FIELD_NAMES("wait"), .is_untimed = true},
    {"DELETE", "/v1/requests", FOR_OWNERS, LANE_FILE, clear_requests,
     .parameters = FIELD_NAMES("by", "dataset")},
    {"POST", "/v1/estimates", FOR_ANALYSTS, LANE_BULK, estimate_job, .is_untimed = true},
    {"POST", "/v1/evaluations", FOR_ANALYSTS, LANE_BULK, evaluate_set, .is_untimed = true},
    {"POST", "/v1/previews", FOR_ANALYSTS, LANE_BULK, preview_job, .is_untimed = true},

    {"POST", "/v1/tokens", FOR_OWNERS, LANE_WRITE, .handle = create_token},
    {"GET", "/v1/tokens", FOR_OWNERS, LANE_PROMPT, list_tokens, .parameters = PAGED},
    {"GET", "/v1/tokens/{name}", FOR_OWNERS, LANE_PROMPT, .handle = show_token},
    /* Not in the lane of writes, where it would queue behind the jobs of the token that it is to stop. */
    {"DELETE", "/v1/tokens/{name}", FOR_OWNERS, LANE_PROMPT, .handle = revoke_token},
    {"GET", "/v1/whoami", FOR_ANY_TOKEN, LANE_PROMPT, .handle = show_caller},

    {"GET", "/metrics", FOR_MONITORS, LANE_PROMPT, .handle = show_metrics},
    {"GET", "/healthz", FOR_ANYONE, LANE_LOOP, .handle = show_health},
    {"GET", "/v1/openapi.json", FOR_ANYONE, LANE_LOOP, .handle = show_contract},
    {"GET", "/config.json", FOR_ANYONE, LANE_LOOP, .handle = show_dashboard_config},
    {"GET", "/", FOR_ANYONE, LANE_LOOP, .handle = show_dashboard},
};

const size_t ROUTE_COUNT = COUNT_OF(ROUTES);
