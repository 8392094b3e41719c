const ENTITIES: Record<string, string> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  nbsp: ' ',
};

function decode(entity: string, name: string): string {
  if (!name.startsWith('#')) return ENTITIES[name] ?? entity;
  const code = Number(name.replace('#', '0'));
  return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
}

function textOf(html: string): string {
  return html
    .replace(/<!--[^]*?-->|<(script|style|svg|template)\b[^]*?<\/\1\s*>/gi, '')
    .replace(/\s+/g, ' ')
    .replace(/<\/?(p|div|br|li|tr|h[1-6]|title|section|article|pre)\b[^<>]*>/gi, '\n')
    .replace(/<\/t[dh]>/gi, ' ')
    .replace(/<[a-z/!][^<>]*>/gi, '')
    .replace(/&(#x?[\da-f]+|[a-z]+);/gi, decode)
    .replace(/ *\n[\n ]*/g, '\n')
    .trim();
}

export default async function ({ url }: { url: string }, host: ToolHost): Promise<string> {
  const reply = await host.fetch(url);
  if (!reply.ok) throw new Error(`The server answered ${reply.status} ${reply.statusText}.`);
  const body = await reply.text();
  const text = reply.headers.get('content-type')?.includes('html') ? textOf(body) : body;
  return text.length > 100_000 || reply.truncated
    ? `${text.slice(0, 100_000)}\n[The page goes on.]`
    : text;
}
