import { collectSetups, type Message } from '../../agent';
import { EMPTY_BUNDLE, type Bundle } from '../../exchange/paddock/bundle';
import { writeFile } from '../../exchange/paddock/write';
import type { Result } from '../../formats/result';
import type { Chat } from '../library/chat';
import { recordedLibrary } from '../library/setup';
import { describeStep } from './compare';
import { findRecordedTurns } from './steps';

/** A value as TypeScript source. The key `__proto__` is written as a computed key, since it would otherwise set the prototype. */
const literal = (value: unknown, indent = ''): string =>
  JSON.stringify(value, null, 2)
    .replace(/^( *)("__proto__"):/gm, '$1[$2]:')
    .replaceAll('\n', `\n${indent}`);

/** Writes a Playwright test that replays a branch and asserts its calls, decisions and answer. The branch must already be redacted. */
export function writePlaywrightTest(
  { id, title, settings }: Chat,
  branch: Message[],
): Result<string> {
  const steps = [...findRecordedTurns(branch)].flatMap(({ steps }) =>
    steps.map((step) => describeStep(step)),
  );
  if (steps.length === 0)
    return { ok: false, message: 'This branch has no recorded step to make a test of.' };
  const { tools, policies, agents, scenarios } = recordedLibrary(collectSetups(branch));
  const definitions = <T>(entries: readonly { definition: T }[]): T[] =>
    entries.map(({ definition }) => definition);
  const bundle: Bundle = {
    ...EMPTY_BUNDLE,
    // A file may not list a tool with a program unless it includes the binary. The program's output is in the recording.
    tools: definitions(tools).filter(({ program }) => !program),
    policies: definitions(policies),
    agents: definitions(agents),
    scenarios: definitions(scenarios),
    conversations: [{ id, title, settings, messages: branch, extra: {} }],
  };
  const calls = steps.flatMap(({ calls }) => calls);
  const value = `import { expect, test } from 'paddock/testing';

test(${literal(title)}, async ({ paddock }) => {
  await paddock.load(recording());
  // To test today's tools and policies, load them here: await paddock.load('tools.paddock.json');
  const replay = await paddock.replay();

  expect(replay.difference).toBeUndefined();
  expect(replay.verdict).toBe('same');
  expect(replay.calls).toMatchObject(${literal(calls, '  ')});
  expect(replay.decisions).toEqual(${literal(
    steps.flatMap(({ decisions }) => decisions),
    '  ',
  )});
  expect(replay.text).toBe(${literal(steps.at(-1)?.text)});
});

function recording() {
  return ${literal(JSON.parse(writeFile(bundle)), '  ')};
}
`;
  return { ok: true, value };
}
