test('base', executable('test_base', 'test_base.c', dependencies: unit), suite: 'unit')
