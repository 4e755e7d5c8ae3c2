check = dependency('check')

subdir('unit')
subdir('privacy')
subdir('fuzz')
subdir('api')
subdir('browser')
