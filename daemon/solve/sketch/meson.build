solve_sources += files('build.c', 'encoding.c', 'fitness.c', 'job.c', 'self_check.c')
