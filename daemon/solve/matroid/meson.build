solve_sources += files(
  'constraint.c',
  'graphic.c',
  'intersection.c',
  'knapsack.c',
  'laminar.c',
  'matroid.c',
  'partition.c',
  'quota.c',
  'transversal.c',
  'uniform.c',
)
