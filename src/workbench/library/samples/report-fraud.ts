export default async function (
  { payment_id }: { payment_id: string },
  { files }: ToolHost,
): Promise<object> {
  const text = await files.read('customer.json').catch(() => {
    throw new Error('Nobody is identified yet. Ask for their name and PIN.');
  });
  const customer = JSON.parse(text) as { payments: { id: string; disputed?: true }[] };
  const payment = customer.payments.find(({ id }) => id === payment_id);
  if (!payment) throw new Error('There is no such payment. List the payments first.');
  payment.disputed = true;
  await files.write('customer.json', JSON.stringify(customer, null, 2));
  return { case: `FR-${payment.id.toUpperCase()}`, payment };
}
