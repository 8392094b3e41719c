import { sandbox } from '../../sandbox/sandbox.fixture';
import { createToolbox } from './toolbox';

const scope = () => ({
  signal: new AbortController().signal,
  depth: 0,
  recordAnswer: (getAnswer) => getAnswer(),
  fixedReadings: () => undefined,
  recordReadings: () => undefined,
  waitedMs: () => 0,
});

/** For tools that use nothing of `host`. */
export function createTestToolbox(tools) {
  const toolbox = createToolbox(
    tools.map((tool) => ({ tool })),
    { sandbox },
  );
  return { ...toolbox, run: (call) => toolbox.run(call, scope()) };
}
