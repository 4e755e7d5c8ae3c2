#include "http/routes.h"

#include "http/resources/resources.h"

const struct route ROUTES[] = {
    {"GET", "/v1/datasets", FOR_ANALYSTS, LANE_PROMPT, .handle = list_datasets},
    {"PUT", "/v1/datasets/{name}", FOR_OWNERS, LANE_WRITE, .handle = declare_dataset},
    {"GET", "/v1/datasets/{name}", FOR_ANALYSTS, LANE_PROMPT, .handle = show_dataset},
    {"PATCH", "/v1/datasets/{name}", FOR_OWNERS, LANE_WRITE, change_dataset, .is_untimed = true},
    {"DELETE", "/v1/datasets/{name}", FOR_OWNERS, LANE_FILE, delete_dataset, .is_untimed = true},
    {"POST", "/v1/datasets/{name}/agents", FOR_OWNERS, LANE_FILE, finish_upload, .file = INTAKE_AGENTS,
     .is_untimed = true},
    {"GET", "/v1/datasets/{name}/uploads", FOR_OWNERS, LANE_PROMPT, .handle = list_uploads},
    {"PATCH", "/v1/datasets/{name}/uploads/{id}", FOR_OWNERS, LANE_WRITE, .handle = label_upload},
    {"DELETE", "/v1/datasets/{name}/uploads/{id}", FOR_OWNERS, LANE_FILE, remove_upload, .is_untimed = true},
    {"POST", "/v1/datasets/{name}/erasures", FOR_OWNERS, LANE_FILE, erase_agents, .is_untimed = true},
    {"GET", "/v1/datasets/{name}/ledger", FOR_ANALYSTS, LANE_PROMPT, .handle = list_ledger},
    {"POST", "/v1/datasets/{name}/ledger", FOR_OWNERS, LANE_WRITE, .handle = reconcile_ledger},
    {"GET", "/v1/datasets/{name}/statement", FOR_OWNERS, LANE_BULK, .handle = show_statement},

    {"GET", "/v1/groundsets", FOR_ANALYSTS, LANE_PROMPT, .handle = list_ground_sets},
    {"PUT", "/v1/groundsets/{name}", FOR_ANALYSTS, LANE_FILE, finish_upload, .file = INTAKE_GROUND_SET},
    {"GET", "/v1/groundsets/{name}", FOR_ANALYSTS, LANE_BULK, .handle = show_ground_set},
    {"DELETE", "/v1/groundsets/{name}", FOR_ANALYSTS, LANE_WRITE, .handle = delete_ground_set},

    {"GET", "/v1/networks", FOR_ANALYSTS, LANE_PROMPT, .handle = list_networks},
    {"PUT", "/v1/networks/{name}", FOR_OWNERS, LANE_FILE, finish_upload, .file = INTAKE_NETWORK},
    {"GET", "/v1/networks/{name}", FOR_ANALYSTS, LANE_PROMPT, .handle = show_network},
    {"DELETE", "/v1/networks/{name}", FOR_OWNERS, LANE_WRITE, .handle = delete_network},
    {"POST", "/v1/networks/{name}/candidates", FOR_ANALYSTS, LANE_BULK, .handle = make_candidates},
    {"POST", "/v1/networks/{name}/drawings", FOR_ANALYSTS, LANE_BULK, .handle = draw_network},

    {"POST", "/v1/jobs", FOR_ANALYSTS, LANE_WRITE, submit_job, .purpose = PURPOSE_SELECTION,
     .is_untimed = true},
    {"GET", "/v1/jobs", FOR_ANALYSTS, LANE_PROMPT, .handle = list_jobs},
    {"GET", "/v1/jobs/{id}", FOR_ANALYSTS, LANE_PROMPT, show_job, .is_untimed = true},
    {"GET", "/v1/jobs/{id}/request", FOR_ANALYSTS, LANE_BULK, .handle = show_job_request},
    {"GET", "/v1/jobs/{id}/figures", FOR_ANALYSTS, LANE_BULK, .handle = list_job_figures},
    {"DELETE", "/v1/jobs/{id}", FOR_ANALYSTS, LANE_WRITE, cancel_job, .is_untimed = true},
    {"POST", "/v1/rehearsals", FOR_ANALYSTS, LANE_WRITE, submit_job, .purpose = PURPOSE_REHEARSAL,
     .is_untimed = true},
    {"POST", "/v1/sketches", FOR_ANALYSTS, LANE_WRITE, submit_job, .purpose = PURPOSE_SKETCH,
     .is_untimed = true},
    {"GET", "/v1/sketches", FOR_ANALYSTS, LANE_PROMPT, .handle = list_sketches},
    {"DELETE", "/v1/sketches/{id}", FOR_ANALYSTS, LANE_WRITE, .handle = delete_sketch},
    {"POST", "/v1/figures", FOR_ANALYSTS, LANE_WRITE, submit_job, .purpose = PURPOSE_FIGURE,
     .is_untimed = true},
    {"DELETE", "/v1/requests", FOR_OWNERS, LANE_FILE, .handle = clear_requests},
    {"POST", "/v1/estimates", FOR_ANALYSTS, LANE_BULK, estimate_job, .is_untimed = true},
    {"POST", "/v1/evaluations", FOR_ANALYSTS, LANE_BULK, evaluate_job, .purpose = PURPOSE_EVALUATION,
     .is_untimed = true},
    {"POST", "/v1/previews", FOR_ANALYSTS, LANE_BULK, evaluate_job, .purpose = PURPOSE_PREVIEW,
     .is_untimed = true},

    {"POST", "/v1/tokens", FOR_OWNERS, LANE_WRITE, .handle = create_token},
    {"GET", "/v1/tokens", FOR_OWNERS, LANE_PROMPT, .handle = list_tokens},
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
_Static_assert(COUNT_OF(ROUTES) <= MOST_ROUTES, "the metrics have a row for each");
