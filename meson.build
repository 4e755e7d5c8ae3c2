project('hushpick', 'c',
  version: '1.2.0',
  license: 'Apache-2.0',
  meson_version: '>=1.0.0',
  default_options: ['c_std=c17', 'warning_level=2', 'buildtype=debugoptimized', 'b_pie=true'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DHUSHPICK_VERSION="@0@"'.format(meson.project_version()),
  # The vector kernels and their portable twins must round alike.
  '-ffp-contract=off',
  '-fno-math-errno',
  '-fstack-protector-strong',
  cc.get_supported_arguments(
    '-Wconversion', '-Wformat=2', '-Wmissing-prototypes', '-Wpointer-arith', '-Wshadow',
    '-Wstrict-prototypes', '-Wundef', '-Wvla', '-Wwrite-strings',
  ),
  language: 'c',
)
if get_option('b_sanitize') != 'none'
  add_project_arguments('-fno-sanitize-recover=all', language: 'c')
endif

curl = dependency('libcurl')
inih = dependency('inih')
jansson = dependency('jansson')
libm = cc.find_library('m')
microhttpd = dependency('libmicrohttpd')
sodium = dependency('libsodium')
sqlite = dependency('sqlite3')
systemd = dependency('libsystemd')
threads = dependency('threads')
utf8proc = dependency('libutf8proc')
zlib = dependency('zlib')

root_includes = include_directories('.')
embed = find_program('scripts/embed.py')

subdir('proto')
subdir('sql')
subdir('daemon')
subdir('client')
subdir('man')

doc_dir = get_option('datadir') / 'doc/hushpick'
subdir('deploy')
install_data('README.md', install_dir: doc_dir)
install_subdir('docs', install_dir: doc_dir)

if get_option('tests')
  subdir('tests')
  subdir('bench')
endif
