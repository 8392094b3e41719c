import { quoteForShell } from '../../formats/shell';

export interface AgentUse {
  /** The name of the agent or the scenario. */
  name: string;
  file: string;
  token: string;
  /** A file holds no grants, so they are given beside it. */
  grants: string[];
  /** The server and the model that the command must be told of. */
  server: { host?: string; api?: 'openai'; model?: string };
}

const ADDRESS = 'http://127.0.0.1:5748/v1';

export function writeCommand({ file, token, server, grants }: AgentUse): string {
  const values = [...Object.entries(server), ...grants.map((grant) => ['grant', grant] as const)];
  const flags = values.map(([flag, value]) => ` --${flag} ${quoteForShell(value)}`);
  return `PADDOCK_TOKEN=${token} npx --no-install paddock api --with ${file}${flags.join('')}`;
}

/** A JSON string is a valid string in Python and in TypeScript too. */
const quote = (text: string): string => JSON.stringify(text);

export const SNIPPETS = {
  curl: ({ name, token }) => `curl ${ADDRESS}/chat/completions \\
  -H 'Authorization: Bearer ${token}' \\
  -H 'Content-Type: application/json' \\
  -d ${quoteForShell(JSON.stringify({ model: name, messages: [{ role: 'user', content: 'Hello' }] }))}`,

  Python: ({ name, token }) => `# pip install openai
from openai import OpenAI

client = OpenAI(base_url="${ADDRESS}", api_key="${token}")
reply = client.chat.completions.create(
    model=${quote(name)},
    messages=[{"role": "user", "content": "Hello"}],
)
print(reply.choices[0].message.content)`,

  TypeScript: ({ name, token }) => `// npm install openai
import OpenAI from "openai";

const client = new OpenAI({ baseURL: "${ADDRESS}", apiKey: "${token}" });
const reply = await client.chat.completions.create({
  model: ${quote(name)},
  messages: [{ role: "user", content: "Hello" }],
});
console.log(reply.choices[0].message.content);`,

  Library: ({
    name,
    file,
    server,
    grants,
  }) => `// This runs the agent inside your program, and needs no paddock api.
import { load } from "paddock";

const paddock = await load(${quote(file)}, ${JSON.stringify({ ...server, grants })});
const { text } = await paddock.chat(${quote(name)}).send("Hello");
console.log(text);
await paddock.close();`,
} satisfies Record<string, (use: AgentUse) => string>;
