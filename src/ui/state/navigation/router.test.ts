import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { AWKWARD } from '../../../formats/arbitrary.fixture';
import { Router, toHref } from './router.svelte';

afterEach(() => vi.unstubAllGlobals());

function routeAt(href) {
  vi.stubGlobal('location', new URL(href, 'http://localhost/'));
  vi.stubGlobal('addEventListener', () => {});
  return new Router().route;
}

test('an address leads back to its screen and its id', () => {
  const id = AWKWARD.map((text) => `${text.toWellFormed()}%`);
  fc.assert(
    fc.property(fc.constantFrom('chat', 'tools', 'evals'), id, (screen, id) => {
      expect(routeAt(toHref({ screen, id }))).toEqual({ screen, id });
    }),
  );
});

test('an address that names no screen leads to a new chat', () => {
  fc.assert(
    fc.property(AWKWARD, (text) => void expect(routeAt(`#/${text}/%`)).toEqual({ screen: 'chat' })),
  );
});
