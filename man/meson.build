scdoc = find_program('scdoc', native: true, required: get_option('man'))

# The pages quote the programs' own help, so the programs must run here.
if scdoc.found() and meson.can_run_host_binaries()
  build_page = find_program('build-page.py')
  foreach page, source : {
    'hushpick.1': hushpick,
    'hushpickd.8': hushpickd,
    'hushpickd.conf.5': files('../etc/hushpickd.conf'),
  }
    custom_target(page,
      input: page + '.scd',
      output: page,
      command: [build_page, scdoc, '@INPUT@', source, '@OUTPUT@'],
      install: true,
      install_dir: get_option('mandir') / 'man' + page.split('.')[-1],
    )
  endforeach
endif
