import type { Decision, Handoff, ModelRequest, Outcome, ResponseStats } from '../agent';
import { ATTR, DEFAULT_PROVIDER, OPTION_ATTRIBUTES } from './names';
import { omitUnknown, type Attributes } from './trace';

const toSeconds = (ms: number | undefined): number | undefined =>
  ms === undefined ? undefined : ms / 1000;

export interface PeerServer {
  address: string;
  api?: string;
}

/** The conventions name a provider after the API that it speaks. */
export const providerName = (server: PeerServer | undefined): string =>
  server?.api ?? DEFAULT_PROVIDER;

export function serverAttributes(server: PeerServer | undefined): Attributes {
  if (!server) return {};
  const { hostname, port, protocol } = new URL(server.address);
  return {
    [ATTR.address]: hostname,
    [ATTR.port]: Number(port || (protocol === 'https:' ? 443 : 80)),
    [ATTR.peer]: providerName(server),
  };
}

export function requestAttributes({ options = {}, format }: ModelRequest): Attributes {
  const given = Object.entries(OPTION_ATTRIBUTES).map(([option, name]) => {
    const value = options[option];
    const texts = Array.isArray(value)
      ? value.filter((item) => typeof item === 'string')
      : undefined;
    return [name, typeof value === 'number' ? value : texts] as const;
  });
  return omitUnknown({
    ...Object.fromEntries(given),
    [ATTR.stream]: true,
    [ATTR.outputType]: format && 'json',
  });
}

export function responseAttributes(
  { chunks, firstChunkAt, last }: ResponseStats,
  sentAt: number,
  model: string,
): Attributes {
  const done = last?.type === 'done' ? last : undefined;
  const { promptTokens, replyTokens, loadMs, promptMs, replyMs, totalMs } = done?.usage ?? {};
  return omitUnknown({
    [ATTR.error]: last?.type === 'failed' ? last.failure.kind : undefined,
    [ATTR.ending]: last ? undefined : 'stopped',
    [ATTR.responseModel]: done && model,
    [ATTR.finishReasons]: done && [done.reason],
    [ATTR.firstChunk]: toSeconds(firstChunkAt === undefined ? undefined : firstChunkAt - sentAt),
    [ATTR.chunks]: chunks,
    [ATTR.inputTokens]: promptTokens,
    [ATTR.outputTokens]: replyTokens,
    [ATTR.loading]: toSeconds(loadMs),
    [ATTR.reading]: toSeconds(promptMs),
    [ATTR.generating]: toSeconds(replyMs),
    [ATTR.serving]: toSeconds(totalMs),
  });
}

export function outcomeAttributes(outcome: Outcome): Attributes {
  if (outcome.ok) return {};
  const { kind } = outcome.failure;
  return { [kind === 'stopped' ? ATTR.ending : ATTR.error]: kind };
}

export function decisionAttributes({ policy, point, action }: Decision): Attributes {
  return {
    [ATTR.policy]: policy,
    [ATTR.point]: point,
    [ATTR.decision]: action,
    [ATTR.observation]: 'guardrail',
    ...((action === 'deny' || action === 'evaluation_error') && { [ATTR.error]: action }),
  };
}

export function handoffAttributes({ from, announced }: Handoff): Attributes {
  return { [ATTR.handoffFrom]: from, [ATTR.handoffType]: announced ? 'announced' : 'discrete' };
}
