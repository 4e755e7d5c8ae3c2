daemon_includes = include_directories('.')

subdir('base')
subdir('solve')
subdir('ingest')
subdir('store')
subdir('jobs')
subdir('web')
subdir('http')
