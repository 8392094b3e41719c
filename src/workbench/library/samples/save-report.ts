export default async function (
  { title, markdown }: { title: string; markdown: string },
  { files }: ToolHost,
): Promise<object> {
  await files.write('report.md', `# ${title}\n\n${markdown.trim()}\n`);
  return { saved: 'report.md' };
}
