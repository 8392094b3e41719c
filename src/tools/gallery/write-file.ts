export default async function (
  { name, text }: { name: string; text: string },
  { files }: ToolHost,
): Promise<string> {
  await files.write(name, text);
  return `Wrote ${text.length} characters to ${name}.`;
}
