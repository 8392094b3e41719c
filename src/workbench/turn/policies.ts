import type { Guard } from '../../agent/turn/guard';
import { DEFAULT_AGENT } from '../../agent/turn/turn';
import type { JsonObject } from '../../formats/json';
import type { Result } from '../../formats/result';
import { findContextError } from '../../policy/context';
import { createDecider, type Case, type DeciderDependencies } from '../../policy/deciders';
import { evaluate, type Evaluation } from '../../policy/engine';
import { createGuard } from '../../policy/guard';
import { Patterns } from '../../policy/patterns';
import type { Policy, Remote } from '../../policy/policy';
import type { ToolEnvironment } from '../../tools/environment';

/** What policies are asked with. */
export interface PolicyContext {
  environment: Pick<ToolEnvironment, 'sandbox' | 'secrets'>;
  policies: readonly Policy[];
  /** What the user has let policies do for good. No file can add to it. */
  consents: { has(consent: string): boolean; add(consent: string): unknown };
  /** In a replay: the time that it was, and a guard that knows what was decided then. */
  past?: { now: () => number; guard: (live: Guard) => Guard };
}

/** A consent names all that it covers, so that it lapses when a policy names another server or secret. */
function consentFor({ url, secret }: Remote): string {
  return `${new URL(url).origin}${secret ? `, with the secret ${secret}` : ''}`;
}

/** A policy reaches its server only with the user's leave. A single answer holds for as long as these means are used. */
export function createDeciderDependencies({
  environment,
  consents,
}: Omit<PolicyContext, 'policies'>): DeciderDependencies {
  const answers = new Map<string, Promise<boolean>>();
  return {
    sandbox: environment.sandbox,
    async authorizedHeaders(policy, { ask, signal }) {
      const consent = consentFor(policy);
      const { origin } = new URL(policy.url);
      const secret = environment.secrets.find(
        ({ name, origin: own }) => name === policy.secret && own === origin,
      );
      if (policy.secret && !secret)
        throw new Error(
          `There is no secret named ${policy.secret} for ${origin}. Add it in Settings.`,
        );

      async function seek(): Promise<boolean> {
        const title = `May policies send what they judge to ${consent}?`;
        const note = `The policy ${policy.id} has that server decide. It would see your messages, calls or replies.`;
        const { choice } = await ask(
          { kind: 'approval', title, note, arguments: {}, key: consent },
          signal,
        );
        if (choice === 'always') consents.add(consent);
        // A question that ended with its call was not answered.
        if (signal.aborted) answers.delete(consent);
        return choice !== 'deny';
      }
      if (!consents.has(consent)) {
        const answer = answers.get(consent) ?? seek();
        answers.set(consent, answer);
        if (!(await answer)) throw new Error(`You did not let it reach ${origin}.`);
      }
      return secret ? { [secret.header]: secret.value } : {};
    },
  };
}

export function identityMetadata(
  conversation: string,
  at: number,
  agent = DEFAULT_AGENT,
): JsonObject {
  return { agent_id: agent, session_id: conversation, timestamp: new Date(at).toISOString() };
}

export function createChatGuard(
  policing: PolicyContext,
  conversation: string,
  agent?: string,
): Guard {
  const { policies, past } = policing;
  const guard = createGuard(
    policies,
    () => identityMetadata(conversation, past?.now() ?? Date.now(), agent),
    createDeciderDependencies(policing),
  );
  return past?.guard(guard) ?? guard;
}

/** Asks the policies about a context that was typed. */
export async function tryPolicies(
  policing: PolicyContext,
  given: Case,
): Promise<Result<Evaluation>> {
  const fault = findContextError(given.point, given.context);
  if (fault) return { ok: false, message: fault };
  return {
    ok: true,
    value: await evaluate(
      policing.policies,
      given,
      createDecider(createDeciderDependencies(policing)),
      new Patterns(),
    ),
  };
}
