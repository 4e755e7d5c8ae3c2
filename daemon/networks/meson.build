networks_sources = files('candidates.c', 'drawing.c', 'islands.c', 'stored.c')
networks_needs = [items, libm, solve]
networks = declare_dependency(
  link_with: static_library('networks', networks_sources, dependencies: networks_needs),
  dependencies: networks_needs,
)
