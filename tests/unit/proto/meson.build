test('amount', executable('amount', 'amount.c', dependencies: unit), suite: 'unit')
