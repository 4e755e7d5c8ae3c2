solve_sources += files(
  'build.c',
  'cells.c',
  'dealing.c',
  'encoding.c',
  'estimate.c',
  'job.c',
  'region.c',
  'survey.c',
  'survey_items.c',
  'survey_points.c',
  'synthetic.c',
)
