api_tests = run_command('find', meson.current_source_dir(), '-name', 'test_*.py', '-printf', '%f\n', check: true)

hushpickd_faulty = executable('hushpickd-faulty', daemon_main, 'faults.c', dependencies: daemon_parts,
  link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup')

pytest = find_program('/usr/bin/python3', 'python3')
pytest_arguments = ['-B', '-m', 'pytest', '-q', '-p', 'no:cacheprovider']
api_environment = environment({
  'HUSHPICKD': meson.project_build_root() / 'daemon/hushpickd',
  'HUSHPICK': meson.project_build_root() / 'client/hushpick',
})

foreach file : api_tests.stdout().split()
  name = file.substring(5, -3)
  test(name, pytest,
    args: [pytest_arguments, files(file)],
    env: api_environment,
    suite: 'api',
    timeout: get_option('b_sanitize') == 'none' ? 900 : 1800,
  )
endforeach
