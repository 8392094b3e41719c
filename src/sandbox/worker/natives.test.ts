import fc from 'fast-check';
import { expect, test } from 'vitest';
import encoding from '../guest/encoding';
import url from '../guest/url';
import { NATIVES } from './natives';

/** As in the engine, values cross as JSON text. */
const roundTrip = (value) => JSON.parse(JSON.stringify(value));
const api = { native: (name, ...args) => roundTrip(NATIVES[name](...roundTrip(args))) };
const guest = { ...url(api), ...encoding(api) };

function attempt(action) {
  try {
    return action();
  } catch ({ name }) {
    return name;
  }
}

/** Runs the same code with the guest's globals and with the platform's, and compares the results. */
function expectAlike(use) {
  expect(attempt(() => use(guest))).toEqual(attempt(() => use(globalThis)));
}

const text = fc.string({
  unit: fc.constantFrom(...'ab1 &=+?#%/:@.é🐴', '%41', '\ud83d'),
  maxLength: 3,
});
const edits = fc.array(
  fc.tuple(fc.constantFrom('append', 'set', 'delete', 'sort', 'has', 'get', 'getAll'), text, text),
);
const edited = (params, edits) =>
  edits.map(([method, ...args]) => [params[method](...args), String(params), [...params]]);

test("URLSearchParams does what the platform's does", () => {
  const init = fc.oneof(
    text,
    fc.dictionary(text, text, { maxKeys: 1 }),
    fc.array(fc.array(text, { minLength: 1, maxLength: 2 }), { maxLength: 2 }),
  );
  fc.assert(
    fc.property(init, edits, (init, edits) =>
      expectAlike(({ URLSearchParams }) => {
        const params = new URLSearchParams(init);
        return [[...params], edited(params, edits), params.size];
      }),
    ),
  );
});

test("URL does what the platform's does", () => {
  const part = fc.constantFrom('username', 'hostname', 'port', 'pathname', 'search', 'hash');
  fc.assert(
    fc.property(
      text,
      fc.webUrl(),
      fc.array(fc.tuple(part, text)),
      edits,
      (relative, base, changes, edits) =>
        expectAlike(({ URL }) => {
          const url = new URL(relative, base);
          const hrefs = changes.map(([part, value]) => Object.assign(url, { [part]: value }).href);
          return [hrefs, edited(url.searchParams, edits), url.href, url.origin];
        }),
    ),
  );
});

test("text is encoded, and decoded in any pieces, as the platform's is", () => {
  const bytes = fc.uint8Array({ maxLength: 3 });
  const piece = fc.oneof(
    bytes,
    fc
      .constantFrom([0xef, 0xbb], [0xbf], [0xf0, 0x9f], [0x90, 0xb4], [0x3d, 0xd8])
      .map((all) => Uint8Array.from(all)),
  );
  const label = fc.constantFrom('utf-8', 'utf-16le', 'shift_jis');
  const options = fc.record({ fatal: fc.boolean(), ignoreBOM: fc.boolean() });
  fc.assert(
    fc.property(text, label, options, fc.array(piece), (text, label, options, pieces) => {
      expectAlike(({ TextEncoder }) => new TextEncoder().encode(text));
      const whole = attempt(() => new TextDecoder(label, options).decode(Buffer.concat(pieces)));
      const decoder = new guest.TextDecoder(label, options);
      const inPieces = () =>
        pieces.map((piece) => decoder.decode(piece, { stream: true })).join('') + decoder.decode();
      expect(attempt(inPieces)).toBe(whole);
    }),
  );
});

test('a decoder that has refused some bytes starts afresh', () => {
  const decoder = new guest.TextDecoder('utf-8', { fatal: true });
  decoder.decode(Uint8Array.of(0xf0), { stream: true });
  expect(() => decoder.decode()).toThrow(TypeError);
  expect(decoder.decode(Uint8Array.of(97))).toBe('a');
});

test('a query replaces a lone surrogate, and refuses an incomplete pair', () => {
  expect(new guest.URLSearchParams({ a: '\ud83d' }).get('a')).toBe('\uFFFD');
  expect(() => new guest.URLSearchParams([['a']])).toThrow(TypeError);
});
