export default function ({ name }: { name?: string }, { files }: ToolHost): Promise<unknown> {
  return name ? files.read(name) : files.list();
}
