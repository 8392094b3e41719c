import { describe } from 'vitest';
import { play } from '../../agent/turn.fixture';
import { modelOn } from '../../models/connect';
import { INFO, serverOf, testTheContract } from '../../models/contract.fixture';
import { createRecordedModel, StepPlayer } from './player';
import { groupIntoSteps } from './steps';

describe('a recorded model', () =>
  testTheContract(async (reply, { options }) => {
    const server = { address: 'http://localhost:1', fetch: serverOf(reply).fetch, impatient: true };
    const { path } = await play({
      model: modelOn(server, INFO),
      tools: { feed: () => 'Munch' },
      settings: { options, maxSteps: 1 },
    });
    const [step] = groupIntoSteps(path);
    const player = new StepPlayer(step, path, { remote: new Set(), unrunnable: new Set() });
    return createRecordedModel(step.reply.model, step.reply.simulated, () => player);
  }));
