solve_sources += files(
  'cells.c',
  'dealing.c',
  'estimate.c',
  'items.c',
  'points.c',
  'region.c',
  'survey.c',
  'synthetic.c',
)
