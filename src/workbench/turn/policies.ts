import { DEFAULT_AGENT, type Guard, type GuardContext } from '../../agent';
import type { JsonObject } from '../../formats/json';
import type { Result } from '../../formats/result';
import { findContextError } from '../../policy/context';
import {
  createDecider,
  type DeciderDependencies,
  type DecisionRequest,
} from '../../policy/deciders';
import { evaluate, type Evaluation } from '../../policy/engine';
import { createGuard } from '../../policy/guard';
import { PatternCache } from '../../policy/patterns';
import type { Policy, RemotePolicy } from '../../policy/policy';
import type { ToolEnvironment } from '../../tools/environment';

/** What policies need in order to run. */
export interface PolicyContext {
  environment: Pick<ToolEnvironment, 'sandbox' | 'secrets'>;
  /** The servers that the user has permanently allowed policies to contact. An imported file cannot add to them. */
  consents: { has(consent: string): boolean; add(consent: string): unknown };
}

/** Whom and when policies are judging. Policies read this in `metadata`. */
export interface GuardIdentity {
  chatId: string;
  /** Absent for the default agent. */
  agent?: string;
  time: number;
}

/** `identify` is called for each judgement. */
export function createChatGuard(
  context: PolicyContext,
  policies: readonly Policy[],
  identify: () => GuardIdentity,
): Guard {
  return createGuard(
    policies,
    () => identityMetadata(identify()),
    createDeciderDependencies(context),
  );
}

export function identityMetadata({ chatId, agent, time }: GuardIdentity): JsonObject {
  return {
    agent_id: agent ?? DEFAULT_AGENT,
    session_id: chatId,
    timestamp: new Date(time).toISOString(),
  };
}

/** Asks policies about an APS context that the user typed. */
export async function tryPolicies(
  context: PolicyContext,
  policies: readonly Policy[],
  given: DecisionRequest,
): Promise<Result<Evaluation>> {
  const error = findContextError(given.point, given.context);
  if (error) return { ok: false, message: error };
  const decider = createDecider(createDeciderDependencies(context));
  return { ok: true, value: await evaluate(policies, given, decider, new PatternCache()) };
}

/** A policy contacts its server only with the user's consent. "Allow once" and "Deny" hold for as long as the returned object is used. */
function createDeciderDependencies({ environment, consents }: PolicyContext): DeciderDependencies {
  const answers = new Map<string, Promise<boolean>>();

  async function askForConsent(policy: RemotePolicy, { ask, signal }: Asker): Promise<boolean> {
    const consent = describeConsent(policy);
    const title = `May policies send what they judge to ${consent}?`;
    const note = `The policy ${policy.id} asks that server for its decisions. The server would see your messages, calls or replies.`;
    const { choice } = await ask(
      { kind: 'approval', title, note, arguments: {}, key: consent },
      signal,
    );
    if (choice === 'always') consents.add(consent);
    // If the call ended first, the user gave no answer and must be asked again.
    if (signal.aborted) answers.delete(consent);
    return choice !== 'deny';
  }

  return {
    sandbox: environment.sandbox,
    async authorizedHeaders(policy, asker) {
      const { origin } = new URL(policy.url);
      const secret = environment.secrets.find(
        (candidate) => candidate.name === policy.secret && candidate.origin === origin,
      );
      if (policy.secret && !secret)
        throw new Error(
          `There is no secret named ${policy.secret} for ${origin}. Add it in Settings.`,
        );

      const consent = describeConsent(policy);
      if (!consents.has(consent)) {
        const answer = answers.get(consent) ?? askForConsent(policy, asker);
        answers.set(consent, answer);
        if (!(await answer)) throw new Error(`You did not let it reach ${origin}.`);
      }
      return secret ? { [secret.header]: secret.value } : {};
    },
  };
}

type Asker = Pick<GuardContext, 'ask' | 'signal'>;

/** The stored text of a consent. It names the server and the secret, so the user is asked again if a policy changes either. */
function describeConsent({ url, secret }: RemotePolicy): string {
  return `${new URL(url).origin}${secret ? `, with the secret ${secret}` : ''}`;
}
