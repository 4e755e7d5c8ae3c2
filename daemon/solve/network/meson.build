solve_sources += files('paths.c', 'router.c', 'snap.c', 'travel.c')
