data_sources = files(
  'agent_view.c', 'cache.c', 'catalogue.c', 'earlier_ids.c', 'grouping.c', 'intake.c', 'item_view.c', 'job_periods.c', 'network_view.c',
  'number_ids.c', 'population.c', 'removal.c', 'retention.c', 'tallies.c', 'uploads.c',
)
data_needs = [base, ingest, jansson, libm, logging, request, solve, store, threads]
data = declare_dependency(
  link_with: static_library('data', data_sources, dependencies: data_needs),
  dependencies: data_needs,
)
