import type { Result } from '../../formats/result';
import { readWebAddress } from '../../formats/web-address';
import { readMcpConfig, type HttpServer } from '../../tools/mcp/config';

export const BLANK_SERVER = { address: '', token: '', headers: '', clientId: '' };

export function readServerFields(fields: typeof BLANK_SERVER): Result<HttpServer> {
  const url = readWebAddress(fields.address);
  if (!url.ok) return url;
  const lines = fields.headers.split('\n').filter((line) => line.trim());
  const pairs = lines.flatMap((line) => {
    const [, name, value] = /^\s*([\w-]+)\s*:\s*([ -~]+?)\s*$/.exec(line) ?? [];
    return name && value ? [[name, value] as const] : [];
  });
  if (pairs.length < lines.length)
    return { ok: false, message: 'Write each header as Name: value, in plain ASCII.' };
  const clientId = fields.clientId.trim();
  const value = {
    address: url.value.href,
    token: fields.token.trim().replace(/^Bearer\s+/i, '') || undefined,
    ...(pairs.length > 0 && { headers: Object.fromEntries(pairs) }),
    ...(clientId && { clientId }),
  };
  return { ok: true, value };
}

/** A page has no environment, so an entry that needs a variable is left out, as is one that needs a program. */
export function readPastedServers(
  text: string,
): Result<{ servers: HttpServer[]; notes: string[] }> {
  const UNSET = 'unset-variable';
  const config = readMcpConfig(text, () => UNSET);
  if (!config.ok) return config;
  const { notes } = config.value;
  const servers = config.value.servers.flatMap(({ name, ...server }) => {
    const needs =
      'command' in server
        ? 'is a program, which a page cannot start'
        : 'uses a variable, which a page cannot read';
    if (!('command' in server) && !JSON.stringify(server).includes(UNSET)) return server;
    notes.push(
      `${name} ${needs}. Save the list as a file, run paddock serve --mcp FILE, and open the address that it prints.`,
    );
    return [];
  });
  return { ok: true, value: { servers, notes } };
}
