daemon_includes = include_directories('.')

subdir('base')
subdir('log')
subdir('solve')
subdir('text')
subdir('items')
subdir('networks')
subdir('ingest')
subdir('request')
subdir('store')
subdir('data')
subdir('purpose')
subdir('jobs')
subdir('web')
subdir('config')
subdir('http')

# Tests link these again, beside code that injects faults.
daemon_main = files('main.c', 'serve.c')
daemon_parts = [http, systemd]
hushpickd = executable('hushpickd', daemon_main, dependencies: daemon_parts, install: true)
