solve_sources += files(
  'constraint.c',
  'graphic.c',
  'intersection.c',
  'knapsack.c',
  'matroid.c',
  'quota.c',
  'transversal.c',
)
