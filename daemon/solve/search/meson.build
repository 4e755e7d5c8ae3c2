solve_sources += files('capacity.c', 'fair.c', 'lazy.c', 'marginals.c', 'phases.c', 'search.c', 'shortlist.c', 'sum.c', 'transport.c')
