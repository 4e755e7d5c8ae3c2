configure_file(
  input: 'hushpickd.service.in',
  output: 'hushpickd.service',
  configuration: {
    'bindir': get_option('prefix') / get_option('bindir'),
    'sysconfdir': get_option('prefix') / get_option('sysconfdir'),
  },
  install_dir: get_option('systemd_unit_dir'),
)
install_data('hushpick.sysusers', rename: 'hushpick.conf', install_dir: 'lib/sysusers.d')
install_data('Caddyfile', 'nginx.conf', '../etc/hushpickd.conf', install_dir: doc_dir / 'examples')

meson.add_install_script('install-config', files('../etc/hushpickd.conf'),
  get_option('prefix') / get_option('sysconfdir') / 'hushpick/hushpickd.conf')
