proto_sources = files('amount.c', 'errors.c', 'spelling.c')
proto = declare_dependency(
  link_with: static_library('proto', proto_sources, include_directories: root_includes),
  include_directories: root_includes,
)
