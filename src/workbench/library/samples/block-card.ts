export default async function ({ last4 }: { last4: string }, { files }: ToolHost): Promise<object> {
  const text = await files.read('customer.json').catch(() => {
    throw new Error('Nobody is identified yet. Ask for their name and PIN.');
  });
  const customer = JSON.parse(text) as { cards: { last4: string; blocked: boolean }[] };
  const card = customer.cards.find((card) => card.last4 === last4);
  if (!card)
    throw new Error(`The cards end in ${customer.cards.map((card) => card.last4).join(' and ')}.`);
  card.blocked = true;
  await files.write('customer.json', JSON.stringify(customer, null, 2));
  return card;
}
