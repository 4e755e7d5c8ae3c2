solve_sources += files('build.c', 'encoding.c', 'job.c')
