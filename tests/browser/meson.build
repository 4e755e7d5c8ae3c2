# One run for all files, so that Chromium starts once.
test('dashboard', pytest,
  args: [pytest_arguments, meson.current_source_dir()],
  env: api_environment,
  suite: 'browser',
  priority: 1, # the longest test starts first
  timeout: 1800,
)
