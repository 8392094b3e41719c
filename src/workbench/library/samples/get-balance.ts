export default async function (_args: object, { files }: ToolHost): Promise<object> {
  const text = await files.read('customer.json').catch(() => {
    throw new Error('Nobody is identified yet. Ask for their name and PIN.');
  });
  const { accounts } = JSON.parse(text) as { accounts: object };
  return { currency: 'GBP', ...accounts };
}
