contract_table = custom_target('contract',
  input: meson.project_source_root() / 'proto/openapi.json',
  output: 'contract.c',
  command: [embed, '--symbol', 'contract_files', '--root', meson.project_source_root() / 'proto',
    '--output', '@OUTPUT@', '@INPUT@'],
)

http_sources = files(
  'call.c', 'cors.c', 'head.c', 'notices.c', 'router.c', 'routes.c', 'steps.c', 'target.c',
  'throttle.c',
  'resources/common.c', 'resources/datasets.c',
  'resources/ground_sets.c', 'resources/job_view.c', 'resources/jobs.c', 'resources/monitoring.c', 'resources/networks.c', 'resources/pages.c',
  'resources/ledger.c', 'resources/statement.c', 'resources/tokens.c', 'resources/uploads.c',
  'server/answer.c', 'server/callbacks.c', 'server/connection.c', 'server/deadline.c', 'server/exchange.c',
  'server/listener.c', 'server/pool.c', 'server/record.c', 'server/server.c', 'server/share.c',
)
http_needs = [config, ingest, jobs, logging, request, store, web, jansson, microhttpd, threads]
http = declare_dependency(
  link_with: static_library('http', http_sources, contract_table, dependencies: http_needs),
  dependencies: http_needs,
)
