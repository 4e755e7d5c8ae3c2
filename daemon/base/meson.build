base_sources = files('buffer.c', 'embedded.c', 'fault.c', 'file.c', 'json_read.c', 'memory.c', 'message.c',
  'names.c', 'nearest.c')
base = declare_dependency(
  link_with: static_library('base', base_sources, include_directories: daemon_includes,
    dependencies: [proto, jansson, sodium, utf8proc]),
  include_directories: daemon_includes,
  dependencies: [proto, jansson, sodium, utf8proc],
)
