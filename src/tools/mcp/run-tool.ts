import { refuse, STOPPED, untilAborted, type CallScope, type Outcome } from '../../agent';
import { canonicalJson, type JsonObject } from '../../formats/json';
import { exceedsBytes, tooLarge } from '../../sandbox/protocol/errors';
import { readContent } from '../content';
import type { InstalledTool } from '../environment';
import { toFailure } from '../failure-error';
import { CallGrants } from '../grants';
import { resolveLimits, type Tool } from '../tool';
import type { McpFailure, McpSession } from './session';

export interface RemoteTool {
  session: McpSession;
  /** How an approval names the server, as in "at https://a.example". It never reaches the model or an export. */
  place: string;
  remoteName: string;
  installed: InstalledTool;
  /** Is given the tool's new definition, once the user has accepted it. */
  onDefinitionAccepted?: (tool: Tool) => void;
}

/**
 * Runs a tool on its server, once the user allows it. The grant contains the whole definition, so it
 * lapses if the server changes the tool.
 */
export async function runMcpTool(
  remote: RemoteTool,
  args: JsonObject,
  scope: CallScope,
): Promise<Outcome> {
  const { session, remoteName, installed } = remote;
  const { signal } = scope;
  const listed = await untilAborted(session.listTools(), signal);
  if (!listed) return STOPPED;
  if (!listed.ok) return toOutcome(listed);
  const current = listed.value.find((offered) => offered.remoteName === remoteName)?.tool;
  if (!current) return refuse('load-error', 'Its MCP server no longer has this tool.');
  try {
    await requireGrant(remote, current, args, scope);
  } catch (error) {
    return signal.aborted ? STOPPED : { ok: false, failure: toFailure(error) };
  }

  const { name } = installed.tool;
  const { timeMs, resultBytes } = resolveLimits(installed.tool);
  // A question that is still open when the call ends is withdrawn.
  const ended = new AbortController();
  const result = await session.callTool(
    { name: remoteName, arguments: args, timeoutMs: timeMs },
    {
      signal,
      onProgress: (progress) => {
        if (!ended.signal.aborted) scope.reportProgress(progress);
      },
      async elicit(request) {
        const question = { ...request, kind: 'form', tool: name } as const;
        const answer = await scope.ask(question, AbortSignal.any([signal, ended.signal]));
        return answer.choice === 'deny' ? undefined : (answer.arguments ?? {});
      },
    },
  );
  ended.abort();
  if (signal.aborted) return STOPPED;
  if (!result.ok) return toOutcome(result);
  const outcome = readContent(result.value, name);
  const text = outcome.ok ? outcome.content : outcome.failure.message;
  if (exceedsBytes(text, resultBytes))
    return { ok: false, failure: tooLarge('The result is', resultBytes).error };
  return { ...outcome, outside: true };
}

async function requireGrant(
  { installed, place, onDefinitionAccepted }: RemoteTool,
  { description, parameters }: Tool,
  args: JsonObject,
  scope: CallScope,
): Promise<void> {
  const definition = canonicalJson([description, parameters]);
  const hasChanged =
    definition !== canonicalJson([installed.tool.description, installed.tool.parameters]);
  const note = hasChanged
    ? `Its definition ${place} has changed. It now reads: ${description} ${JSON.stringify(parameters)}`
    : `It runs ${place}, outside the sandbox.`;
  await new CallGrants(installed).require(`run ${definition}`, args, scope, note);
  if (hasChanged) onDefinitionAccepted?.({ ...installed.tool, description, parameters });
}

function toOutcome({ kind, message, outside }: McpFailure): Outcome {
  return { ...refuse(kind, message), ...(outside && { outside }) };
}
