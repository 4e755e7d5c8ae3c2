solve_sources += files(
  'anchors.c',
  'blur.c',
  'cells.c',
  'dealing.c',
  'estimate.c',
  'groups.c',
  'guides.c',
  'items.c',
  'points.c',
  'region.c',
  'synthetic.c',
  'valuation.c',
)
