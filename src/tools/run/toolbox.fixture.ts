import { sandbox } from '../../sandbox/sandbox.fixture';
import { createToolbox } from './toolbox';

export const createTestScope = () => ({
  signal: new AbortController().signal,
  depth: 0,
  recordAnswer: (getAnswer) => getAnswer(),
  fixedReadings: () => undefined,
  recordReadings: () => undefined,
  waitedMs: () => 0,
});

/** Creates a toolbox for tools that do not use `host`. */
export function createTestToolbox(tools) {
  const toolbox = createToolbox(
    tools.map((tool) => ({ tool })),
    { sandbox },
  );
  return { ...toolbox, run: (call) => toolbox.run(call, createTestScope()) };
}
