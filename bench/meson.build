executable('kernel', 'kernel.c', dependencies: solve, override_options: ['optimization=3'])
