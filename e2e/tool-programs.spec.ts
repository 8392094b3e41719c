import programs from './cases/tool-programs.json' with { type: 'json' };
import { expect, test } from './setup/test';

/** Runs in the page. */
async function runProgram({ source, args, host: stubs = {}, limits }) {
  const hostCalls = [];
  const stub = ([name, replies]) => [
    name,
    async (args) => {
      hostCalls.push([name, ...args]);
      const { returns, throws, never, delayMs = 0 } = replies.shift();
      await new Promise((resolve) => never || setTimeout(resolve, delayMs));
      if (throws) throw new Error(throws);
      return returns;
    },
  ];
  const host = Object.fromEntries(Object.entries(stubs).map(stub));
  const ran = await sandbox.run({ source, argsJson: JSON.stringify(args), limits }, host);
  return ran.ok
    ? { outcome: 'ok', value: JSON.parse(ran.value), hostCalls }
    : { outcome: ran.error.kind, ...ran.error, hostCalls };
}

const body = (code) => `export default async function (args, host) { ${code} }`;

/** Further members of the same kinds, which need a real worker. */
const KIN = [
  ['host-never-answers', 'await host.wait()', 'timeout', { host: { wait: [{ never: true }] } }],
  ['timers-for-ever', 'await new Promise(() => setInterval(() => {}))', 'timeout'],
  ['loop-in-to-json', 'return { toJSON() { for (;;); } }', 'timeout'],
  ['loop-in-thrown-getter', 'throw { get a() { for (;;); } }', 'timeout'],
  ['console-flood', 'for (;;) console.log("x")', 'timeout'],
  ['hog-strings', 'const a = []; for (;;) a.push("x".repeat(2 ** 20) + a.length)', 'memory'],
  ['hog-after-await', 'const a = []; for (;;) a.push(await new Array(1e4).fill(0))', 'memory'],
  ['deep-result', 'let a = []; for (let i = 0; i < 1e5; i++) a = [a]; return a', 'stack'],
  ['recursion-in-getter', 'const o = { get a() { return [1].map(() => o.a) } }; o.a', 'stack'],
].map(([id, code, outcome, rest]) => ({
  id,
  source: body(code),
  args: {},
  expect: { outcome },
  ...rest,
}));

/** Runs a program, and then an ordinary one, which must come to no harm from it. */
async function check(page, program) {
  // Only a program that should run out of time is given little, so a slow machine fails none.
  const ample = { ...programs.limits, timeMs: 60_000 };
  const limits = program.expect.outcome === 'timeout' ? programs.limits : ample;
  const { value, ...outcome } = program.expect;
  for (let run = 0; run < (program.runs ?? 1); run++) {
    const result = await page.evaluate(runProgram, { ...program, limits });
    expect(result).toMatchObject(outcome);
    expect(result.value).toEqual(value);
  }
  const ordinary = { source: body('return args.a + 1'), args: { a: 1 }, limits: ample };
  expect(await page.evaluate(runProgram, ordinary)).toMatchObject({ value: 2 });
}

test.beforeEach(({ page }) => page.goto(process.env.SANDBOX_URL));

for (const [which, cases] of [
  ['the recorded programs', programs.cases],
  ['their kin', KIN],
])
  test(`${which} each end as they should, one after another`, async ({ page }) => {
    for (const program of cases) await test.step(program.id, () => check(page, program));
  });

test('a pattern that backtracks for ever does not hang the check', async ({ page }) => {
  const checked = await page.evaluate(() =>
    sandbox.validate({ pattern: '^(a+)+$' }, `${'a'.repeat(60)}!`),
  );
  expect(checked.error.kind).toBe('timeout');
});

test("the page's CSP binds the worker", async ({ page }) => {
  const [worker] = await Promise.all([
    page.waitForEvent('worker'),
    page.evaluate(() => sandbox.parse('')),
  ]);
  // A debugger's own evaluation is exempt, so the attempt is made in a later task.
  const attempt = () =>
    new Promise((resolve) => setTimeout(resolve))
      .then(() => new Function(''))
      .then(
        () => 'allowed',
        ({ name }) => name,
      );
  expect(await worker.evaluate(attempt)).toBe('EvalError');
});
