solve_sources += files(
  'blur.c',
  'cells.c',
  'dealing.c',
  'estimate.c',
  'items.c',
  'points.c',
  'region.c',
  'synthetic.c',
  'valuation.c',
)
