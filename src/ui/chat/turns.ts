import type { Result } from '../../agent/result';
import type { ModelInfo } from '../../models/catalog';
import { needsConsent } from '../../workbench/model-choice';
import type { Services } from '../app';
import { DEMO } from '../connection/connection.svelte';
import type { Order } from './run-turn';
import type { Session } from './session.svelte';

/** Waits until it is known whether a chat has a model to ask. */
export async function reachModel(
  { connection, library }: Services,
  session: Session,
): Promise<void> {
  await library.ready;
  if (session.model !== DEMO) await connection.ready(session.casting.wanted);
}

/** The model for a chat, or why there is none to ask. */
export function modelToAsk(
  { connection, preferences }: Services,
  session: Session,
): Result<ModelInfo> {
  const { model, casting } = session;
  if (casting.fault) return { ok: false, message: 'The agents cannot answer yet.' };
  if (!model || !connection.answers(model) || casting.models.some((one) => connection.isHeld(one)))
    return { ok: false, message: 'There is no model to answer yet.' };
  if (casting.models.some((one) => needsConsent(one, preferences.models)))
    return { ok: false, message: 'Agree to the cloud model first, or pick another.' };
  return { ok: true, value: model };
}

/** All that a turn needs is loaded with the first one. */
export async function runInChat(services: Services, session: Session, order: Order): Promise<void> {
  const [{ runTurnIn }] = await Promise.all([
    import('./run-turn'),
    services.sandbox(),
    services.telemetry(),
  ]);
  await runTurnIn(services, session, order);
}
