config_sources = files('address.c', 'config.c', 'file.c', 'options.c', 'text.c', 'values.c')
config = declare_dependency(
  link_with: static_library('config', config_sources, dependencies: [base, logging, inih]),
  dependencies: [base, logging, inih],
)
