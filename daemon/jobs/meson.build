jobs_sources = files(
  'alarm.c', 'clock.c', 'events.c', 'jobs.c', 'limits.c', 'queue.c', 'recovery.c', 'slot.c', 'submit.c',
  'ticket.c', 'worker.c',
)
jobs_needs = [data, purpose]
jobs = declare_dependency(
  link_with: static_library('jobs', jobs_sources, dependencies: jobs_needs),
  dependencies: jobs_needs,
)
