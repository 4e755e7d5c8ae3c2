jobs_sources = files(
  'cache.c', 'catalogue.c', 'clock.c', 'grouping.c', 'intake.c', 'jobs.c', 'loan.c', 'population.c', 'queue.c',
  'recovery.c', 'submit.c', 'task.c', 'worker.c',
)
jobs_dependencies = [base, ingest, jansson, libm, request, solve, store, threads]
jobs = declare_dependency(
  link_with: static_library('jobs', jobs_sources, dependencies: jobs_dependencies),
  dependencies: jobs_dependencies,
)
