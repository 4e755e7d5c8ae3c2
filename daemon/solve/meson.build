solve_sources = files('check.c', 'cost.c', 'foregone.c', 'rehearsal.c', 'request.c', 'solve.c', 'spacing.c', 'team.c')
subdir('algorithm')
subdir('matroid')
subdir('network')
subdir('objective')
subdir('privacy')
subdir('search')
subdir('sketch')
subdir('survey')

solve_needs = [base, libm, threads]
# The kernels rely on the vectoriser, whatever the build type.
solve_library = static_library('solve', solve_sources, dependencies: solve_needs,
  override_options: ['optimization=3'])
solve = declare_dependency(link_with: solve_library, dependencies: solve_needs)
