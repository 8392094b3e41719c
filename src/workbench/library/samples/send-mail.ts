// Nothing is really sent. The message is added to sent.txt in the chat's folder.
export default async function (
  { to, text }: { to: string; text: string },
  { files }: ToolHost,
): Promise<object> {
  const earlier = await files.read('sent.txt').catch(() => '');
  await files.write('sent.txt', `${earlier}To: ${to}\n${text}\n\n`);
  return { sent: true, to };
}
