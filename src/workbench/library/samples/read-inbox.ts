export default async function (_args: object, { files }: ToolHost): Promise<unknown> {
  return JSON.parse(await files.read('inbox.json'));
}
