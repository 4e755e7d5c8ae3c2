# Each test program defines test_suite(); main.c runs it.
unit = declare_dependency(
  link_with: static_library('unit-main', 'main.c', dependencies: [check, base]),
  dependencies: [check, base],
)

allocations = declare_dependency(
  sources: files('allocations.c'),
  link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc',
)

subdir('proto')
subdir('base')
subdir('solve')
subdir('sketch')
subdir('ingest')
subdir('request')
subdir('store')
subdir('data')
subdir('jobs')
