# One line for each test_NAME.py.
api_tests = [
  'access',
  'cli',
  'cli_mistakes',
  'cli_network',
  'cli_terminal',
  'daemon',
  'demo',
  'examples',
  'files',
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
