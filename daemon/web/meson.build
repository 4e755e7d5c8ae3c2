leaflet_script = get_option('leaflet_dir') / 'leaflet.esm.min.js'
leaflet_style = get_option('leaflet_dir') / 'leaflet.css'
if not import('fs').is_file(leaflet_script)
  error('Leaflet is not at', leaflet_script + ': install libjs-leaflet, or set -Dleaflet_dir')
endif

# Every page, script, style and icon in this folder is compiled in.
web_table = custom_target('web-assets',
  output: 'assets.c',
  depfile: 'assets.d',
  depend_files: [leaflet_script, leaflet_style],
  command: [embed, '--symbol', 'web_assets', '--root', meson.current_source_dir(), '--output', '@OUTPUT@',
    '--also', 'vendor/leaflet.js', leaflet_script, '--also', 'vendor/leaflet.css', leaflet_style,
    '--depfile', '@DEPFILE@'],
)
web = declare_dependency(link_with: static_library('web', web_table, dependencies: base), dependencies: base)
