/* The handlers that routes.c lists, by the file that holds them. */
#ifndef HTTP_RESOURCES_RESOURCES_H
#define HTTP_RESOURCES_RESOURCES_H

#include "http/call.h"

/* datasets.c */
handler list_datasets, declare_dataset, show_dataset, change_dataset, delete_dataset;

/* ledger.c, statement.c */
handler list_ledger, reconcile_ledger, show_statement;

/* uploads.c */
handler finish_upload, list_uploads, label_upload, remove_upload, erase_agents;

/* ground_sets.c */
handler list_ground_sets, show_ground_set, delete_ground_set;

/* networks.c */
handler list_networks, show_network, delete_network, make_candidates, draw_network;

/* jobs.c */
handler submit_job, list_jobs, show_job, cancel_job, clear_requests;
handler show_job_request, list_job_figures;
handler list_sketches, delete_sketch;
handler estimate_job, evaluate_job;

/* tokens.c */
handler create_token, list_tokens, show_token, revoke_token, show_caller;

/* monitoring.c */
handler show_health, show_metrics;

/* pages.c */
handler show_dashboard, show_dashboard_config, show_contract;

#endif
