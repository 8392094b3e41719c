/** Special tokens after a name, and the namespaces that chat templates put before it. */
const DECORATION = /<\|.*$|\(\)$|^(?:functions?|tools?|default_api)[.:/]/gs;

const simplify = (name: string): string => name.toLowerCase().replace(/[\s._-]/g, '');

/**
 * The offered tool that a model meant by a name, if there is exactly one. Only decoration, case and
 * separators may differ. A misspelt name is never guessed at, because it could mean another tool.
 */
export function resolveToolName(name: string, offered: readonly string[]): string | undefined {
  if (offered.includes(name)) return name;
  const bare = name.trim().replace(DECORATION, '');
  if (offered.includes(bare)) return bare;
  const alike = offered.filter((tool) => simplify(tool) === simplify(bare));
  return alike.length === 1 ? alike[0] : undefined;
}
