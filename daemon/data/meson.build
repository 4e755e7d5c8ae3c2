data_sources = files(
  'cache.c', 'catalogue.c', 'grouping.c', 'intake.c', 'item_view.c', 'population.c',
)
data_needs = [base, ingest, jansson, libm, request, solve, store, threads]
data = declare_dependency(
  link_with: static_library('data', data_sources, dependencies: data_needs),
  dependencies: data_needs,
)
