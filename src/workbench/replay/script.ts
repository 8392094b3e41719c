import type { Message } from '../../agent';
import type { Part } from '../../simulator/script';
import { groupIntoSteps } from './steps';

/** The replies of a branch, for the simulator to give again. */
export function toSimulatorReplies(path: readonly Message[]): Part[][] {
  return groupIntoSteps(path).flatMap(
    ({ reply: { content, thinking, calls = [], written, ending }, results }): Part[][] => {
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
