// Made-up customers. The one who is identified is copied into the chat's folder, for the other tools.
const CUSTOMERS = [
  {
    name: 'Sam Sample',
    pin: '1234',
    accounts: { current: 1482.16, savings: 9250 },
    cards: [
      { last4: '4417', kind: 'debit', blocked: false },
      { last4: '8802', kind: 'credit', blocked: false },
    ],
    payments: [
      { id: 'p1', card: '4417', to: 'Corner Bakery', amount: 6.4, city: 'Leeds' },
      { id: 'p2', card: '8802', to: 'Northern Rail', amount: 31.2, city: 'Leeds' },
      { id: 'p3', card: '4417', to: 'Gadget Outlet', amount: 899, city: 'Lisbon' },
    ],
  },
  {
    name: 'Tess Test',
    pin: '9876',
    accounts: { current: -42.5 },
    cards: [{ last4: '1290', kind: 'debit', blocked: false }],
    payments: [{ id: 'p1', card: '1290', to: 'Feed Store', amount: 58, city: 'York' }],
  },
];

export default async function (
  args: { name: string; pin: string },
  { files }: ToolHost,
): Promise<object> {
  const found = CUSTOMERS.find(
    ({ name, pin }) => name.toLowerCase() === args.name.trim().toLowerCase() && pin === args.pin,
  );
  if (!found) throw new Error('That name and PIN do not match. Ask the customer for both again.');
  const { pin, ...customer } = found;
  const isKnown = (await files.list()).some(({ name }) => name === 'customer.json');
  const known = isKnown ? await files.read('customer.json') : '{}';
  // Identifying someone again must not unblock their cards.
  if ((JSON.parse(known) as { name?: string }).name !== customer.name)
    await files.write('customer.json', JSON.stringify(customer, null, 2));
  return {
    identified: customer.name,
    cards: customer.cards.map(({ last4, kind }) => ({ last4, kind })),
  };
}
