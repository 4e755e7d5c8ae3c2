config_sources = files('address.c', 'config.c', 'file.c', 'options.c')
config = declare_dependency(
  link_with: static_library('config', config_sources, dependencies: [base, logging, inih, text]),
  dependencies: [base, logging, inih, text],
)
