solve_sources += files('lazy.c', 'marginals.c', 'search.c', 'sum.c')
