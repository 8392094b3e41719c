// Made-up people.
const CONTACTS = [
  { name: 'Priya Example', email: 'priya@meadow.example' },
  { name: 'Tom Example', email: 'tom@meadow.example' },
  { name: 'Accounts', email: 'accounts@meadow.example' },
];

export default function (args: { name: string }): object {
  const wanted = args.name.trim().toLowerCase();
  const found = CONTACTS.find(({ name }) => wanted && name.toLowerCase().includes(wanted));
  if (!found) throw new Error('The address book has nobody of that name.');
  return found;
}
