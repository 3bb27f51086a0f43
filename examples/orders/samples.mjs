export const untidyOrder = {
  customer: '  Example Café ',
  email: ' Orders@Example.COM ',
  placed: '03/04/2025',
  deliverAt: '7 April 2025 at 2:30 pm',
  payment: { last4: ' 4242 ', kind: 'card' },
  lines: [
    { sku: ' tea-1', quantity: '2', price: '4.35' },
    { sku: 'mug-7 ', price: ' 12.50' },
  ],
  isAdmin: true,
}

export const wrongOrder = {
  customer: '   ',
  placed: '31/02/2025',
  payment: { kind: 'cheque' },
  lines: [{ sku: 'tea-1', quantity: 'two', price: '4.3' }],
}
