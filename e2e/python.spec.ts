import { callTo, text } from './setup/ollama';
import { expect, test } from './setup/test';

const python = (name, source, rest = {}) => ({ name, language: 'python', source, ...rest });
const main = (name, body, rest) =>
  python(name, `async def main(args, host):\n${body.replace(/^/gm, '    ')}\n`, rest);

test.slow();

test('Python has the standard library and `host`, and a fresh interpreter for each call', async ({
  app,
  call,
  site,
  page,
}) => {
  const source = `import builtins, csv, random, statistics

async def main(args, host):
    reply = await host.fetch(args["url"], method="POST", body="é")
    rows = list(csv.DictReader((await reply.text()).splitlines()))
    await host.files.write("a.bin", b"\\x00\\xff")
    print("rows:", len(rows))
    builtins.calls = getattr(builtins, "calls", 0) + 1
    return {"median": statistics.median(int(row["kg"]) for row in rows), "calls": builtins.calls,
            "sum": await host.tools.calculate(expression="1 + 1"), "random": random.random(),
            "bytes": list(await host.files.read_bytes("a.bin"))}
`;
  site.answer = () => new Response('kg\n1\n5\n9');
  await app.import({ tools: [python('weigh', source)] });
  expect(await call('weigh', { url: site.url }, 'Deny')).toMatchObject({
    error: { kind: 'denied' },
  });
  expect(site.hits).toBe(0);

  const first = await call('weigh', { url: site.url }, ...Array(4).fill('Always allow'));
  const second = await call('weigh', { url: site.url });
  for (const result of [first, second])
    expect(result).toMatchObject({ median: 5, calls: 1, sum: 2, bytes: [0, 255] });
  expect(first.random).not.toBe(second.random);
  expect(site.requests[0].body).toBe('é');
  await app.articles('tool').last().locator('summary').first().click();
  await expect(app.articles('tool').last()).toContainText('rows: 3');

  // Starting Python is the costly part, so the editor is tried in the same page.
  await test.step('a traceback is marked on its line', async () => {
    await app.button('Editor').click();
    await app.button('New tool').click();
    await app.field('Language').selectOption('Python');
    await app.button('Run').click();
    await expect(app.field('Trial')).toContainText('Hello, Ada!');
    const marked = page.locator('.cm-line:has(.cm-lintRange-error)');
    await app.write(
      'Source',
      'def half(n):\n    return n / 0\ndef main(args, host):\n    return half(1)',
    );
    await app.button('Run').click();
    await expect(marked).toHaveText(['return n / 0']);
    await app.write('Source', 'x = 1\ndef main(args host): pass');
    await app.button('Run').click();
    await expect(marked).toHaveText(['def main(args host): pass']);
  });
});

test('Python is ended by Stop and by the same limits, with the same kinds of failure', async ({
  app,
  call,
  ollama,
  site,
}) => {
  const patient = { limits: { timeMs: 60_000 } };
  const cases = [
    ['timeout', main('spin', 'while True: pass', { limits: { timeMs: 200 } })],
    ['memory', main('hog', 'kept = []\nwhile True: kept.append(bytearray(2**20))', patient)],
    ['stack', main('deep', 'f = lambda: f() + 1\nf()', patient)],
    ['stalled', main('stall', 'import asyncio\nawait asyncio.Event().wait()', patient)],
    ['too-large', main('large', 'return "a" * 2**21', patient)],
    ['bad-result', main('odd', 'return object()')],
    ['load-error', python('bare', 'x = 1')],
    ['error', main('quit', 'raise SystemExit(1)')],
  ];
  await app.import({
    tools: [
      ...cases.map(([, tool]) => tool),
      main('endless', 'await host.fetch(args["url"])\nwhile True: pass', {
        limits: { timeMs: 600_000 },
      }),
      python('plain', 'def main(args, host):\n    return 7'),
    ],
  });
  for (const [kind, { name }] of cases)
    expect.soft((await call(name)).error?.kind, name).toBe(kind);

  ollama.reply(callTo('endless', { url: site.url }));
  await app.begin('Go');
  await app.approve();
  await expect(app.articles('tool').last()).toContainText('→ 200');
  await app.press('Stop');
  await expect(app.articles('tool').last()).toContainText('stopped');
  expect(await call('plain')).toBe(7);
});

test("in Python, only the host's own error keeps the kind of a host failure", async ({
  app,
  call,
}) => {
  const catching = (handler) =>
    `try:\n    await host.store.keys()\nexcept PermissionError as error:\n    ${handler}`;
  await app.import({
    tools: [
      main('rethrow', catching('raise')),
      main('imitate', catching('raise ValueError(str(error))')),
    ],
  });
  expect((await call('rethrow', {}, 'Deny')).error).toEqual({
    kind: 'denied',
    message: 'The user did not allow rethrow to keep values between calls.',
  });
  expect((await call('imitate', {}, 'Deny')).error).toEqual({
    kind: 'error',
    message: 'ValueError: The user did not allow imitate to keep values between calls.',
  });
});

const PROBE = `import asyncio
from pyodide.ffi import create_proxy, to_js

async def main(args, host):
    await host.ask("Ready?", ["Yes"])
    real, url = to_js([]).realGlobals, args["url"]

    async def ended(target):
        done = asyncio.Event()
        for name in ("error", "open", "message"):
            target.addEventListener(name, create_proxy(lambda event: (event.preventDefault(), setattr(done, "how", event.type), done.set())))
        await done.wait()
        if done.how == "error":
            raise OSError()

    async def xhr():
        request = real.XMLHttpRequest.new()
        request.open("GET", url, False)
        request.send()

    async def worker():
        code = real.Array.of(f'fetch("{url}", {{mode: "no-cors"}}).then(() => postMessage(1), reportError)')
        await ended(real.Worker.new(real.URL.createObjectURL(real.Blob.new(code))))

    ways = {
        "fetch": lambda: real.realFetch(url),
        "xhr": xhr,
        "socket": lambda: ended(real.WebSocket.new(url.replace("http", "ws"))),
        "events": lambda: ended(real.EventSource.new(url)),
        "script": lambda: real.realImport(url),
        "font": lambda: real.FontFace.new("a", f"url({url})").load(),
        "worker": worker,
        "database": lambda: real.indexedDB.open("paddock"),
        "caches": lambda: real.caches.keys(),
        "disk": lambda: real.navigator.storage.getDirectory(),
        "eval": lambda: real.eval("1"),
    }
    # The events that it waits for are the browser's, which the watch for a stalled tool cannot see.
    asyncio.ensure_future(asyncio.sleep(600))
    opened = []
    for name, way in ways.items():
        try:
            started = way()
            if hasattr(started, "__await__"):
                await started
            opened.append(name)
        except Exception:
            pass
    return {"origin": real.origin, "kind": real.realFetch.name, "opened": opened}
`;

test('with all of JavaScript in hand, Python reaches no server and no stored data', async ({
  app,
  ollama,
  site,
  page,
  faults,
}) => {
  await app.import({ tools: [python('probe', PROBE, { limits: { timeMs: 60_000 } })] });
  ollama.reply(callTo('probe', { url: site.url }), text('Done'));
  await app.begin('Go');
  await app.button('Allow once').click();
  await expect(app.button('Yes')).toBeVisible();

  // Paddock gives a tool an empty `js`. Here it gets the worker's real globals, to test the frame alone.
  const worker = page.workers().find((worker) => worker.url().startsWith('blob:null'));
  await worker.evaluate(() => {
    const inherited = (name) => {
      let owner = self;
      while ((owner = Object.getPrototypeOf(owner)) && !Object.hasOwn(owner, name));
      return owner[name].bind(self);
    };
    Object.assign(self, { realFetch: inherited('fetch'), realImport: inherited('importScripts') });
    Object.defineProperty(Array.prototype, 'realGlobals', { value: self });
  });
  await app.press('Yes');
  expect(ollama.lastResult()).toEqual({ origin: 'null', kind: 'bound fetch', opened: [] });
  expect(site.hits).toBe(0);
  // The browser reports what it blocked.
  faults.length = 0;
});
