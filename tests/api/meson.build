# One line for each test_NAME.py.
api_tests = [
  'access',
  'agents',
  'cli',
  'cli_mistakes',
  'cli_network',
  'cli_terminal',
  'crash',
  'daemon',
  'demo',
  'examples',
  'faults',
  'files',
  'fixture',
  'install',
  'ledger',
  'limits',
  'load',
  'manual',
  'problems',
  'proxy',
  'requests',
  'routes',
  'secrecy',
  'trials',
]

hushpickd_faulty = executable('hushpickd-faulty', daemon_main, 'faults.c', dependencies: daemon_parts,
  link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup')

pytest = find_program('/usr/bin/python3', 'python3')
pytest_arguments = ['-B', '-m', 'pytest', '-q', '-p', 'no:cacheprovider']
api_environment = environment({
  'HUSHPICKD': meson.project_build_root() / 'daemon/hushpickd',
  'HUSHPICK': meson.project_build_root() / 'client/hushpick',
})

foreach name : api_tests
  test(name, pytest,
    args: [pytest_arguments, files('test_@0@.py'.format(name))],
    env: api_environment,
    suite: 'api',
    timeout: 300,
  )
endforeach
