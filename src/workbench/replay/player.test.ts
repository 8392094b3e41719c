import { describe } from 'vitest';
import { play } from '../../agent/turn.fixture';
import { connectModel } from '../../models/connect';
import { createScriptedServer, MODEL_INFO, testModelContract } from '../../models/contract.fixture';
import { createRecordedModel, StepPlayer } from './player';
import { groupIntoSteps } from './steps';

describe('a recorded model', () =>
  testModelContract(async (reply, { options }) => {
    const server = {
      address: 'http://localhost:1',
      fetch: createScriptedServer(reply).fetch,
      skipRetries: true,
    };
    const { path } = await play({
      model: connectModel(server, MODEL_INFO),
      tools: { feed: () => 'Munch' },
      settings: { options, maxSteps: 1 },
    });
    const [step] = groupIntoSteps(path);
    const player = new StepPlayer(step, path, { remote: new Set(), unrunnable: new Set() });
    return createRecordedModel(step.reply.model, step.reply.simulated, () => player);
  }));
