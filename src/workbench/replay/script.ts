import type { Message } from '../../agent';
import type { ReplyPart } from '../../simulator/script';
import { groupIntoSteps } from './steps';

/** Turns a branch's replies into a script that the simulator can play. */
export function toSimulatorReplies(branch: readonly Message[]): ReplyPart[][] {
  return groupIntoSteps(branch).flatMap(
    ({ reply: { content, thinking, calls = [], written, ending }, results }): ReplyPart[][] => {
      if (ending?.kind === 'denied' && ending.point === 'input') return [];
      if (ending?.kind === 'failed')
        return [[{ error: ending.failure.detail ?? ending.failure.message }]];
      const asked = calls.map((call, index) => ({
        call: call.name,
        arguments: results[index]?.original ?? call.arguments,
      }));
      return [
        [
          ...(thinking ? [{ thinking }] : []),
          ...(content && !written ? [{ text: content }] : []),
          ...asked,
        ],
      ];
    },
  );
}
