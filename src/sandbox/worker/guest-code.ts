import clone from '../guest/clone.ts?raw';
import console from '../guest/console.ts?raw';
import encoding from '../guest/encoding.ts?raw';
import type { GuestPart } from '../guest/guest-api';
import locale from '../guest/locale.ts?raw';
import prelude from '../guest/prelude.ts?raw';
import random from '../guest/random.ts?raw';
import timers from '../guest/timers.ts?raw';
import url from '../guest/url.ts?raw';
import { compileGuest } from './compile';

const SOURCES: Record<GuestPart, string> = {
  prelude,
  clone,
  console,
  encoding,
  locale,
  random,
  timers,
  url,
};

const compiled = new Map<string, string>();

/**
 * Compiles one of Paddock's own sources for the engine. There are few of them, so every result is
 * cached.
 */
export function compileTrustedSource(source: string): string {
  const code = compiled.get(source) ?? compileGuest(source);
  compiled.set(source, code);
  return code;
}

/** Compiles a file of `guest/` for the engine. */
export function compileGuestPart(part: GuestPart): string {
  return compileTrustedSource(SOURCES[part]);
}
