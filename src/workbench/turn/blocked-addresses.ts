import { DEFAULT_ADDRESS } from '../../models/server/address';

type Service = { address?: string } | undefined;

/** The places that Paddock itself talks to. */
export interface OwnServices {
  /** The page's origin. The command has none. */
  pageOrigin?: string;
  /** Every model server that is configured, whether or not this turn uses it. */
  modelServers: readonly Service[];
  speechServers?: readonly Service[];
}

/**
 * The addresses that no tool may reach, whatever grants it has. A tool that could reach a model
 * server could delete its models, or ask a model with no policy looking on. Ollama's default
 * address is blocked even when another server is in use.
 */
export function listBlockedAddresses({
  pageOrigin,
  modelServers,
  speechServers = [],
}: OwnServices): string[] {
  const servers = [...modelServers, ...speechServers].map((server) => server?.address);
  return [
    ...new Set([pageOrigin, DEFAULT_ADDRESS, ...servers].flatMap((address) => address || [])),
  ];
}
