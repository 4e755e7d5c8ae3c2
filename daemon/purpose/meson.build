purpose_sources = files(
  'choice.c', 'division.c', 'evaluation.c', 'figure.c', 'growth.c', 'preview.c', 'sketch.c', 'stored_sketch.c', 'job_body.c', 'job_check.c', 'purpose.c', 'rehearsal.c', 'render.c', 'search.c', 'selection.c', 'task.c', 'travel.c', 'worthless.c',
)
purpose_needs = [data]
purpose = declare_dependency(
  link_with: static_library('purpose', purpose_sources, dependencies: purpose_needs),
  dependencies: purpose_needs,
)
