import clone from '../guest/clone.ts?raw';
import console from '../guest/console.ts?raw';
import encoding from '../guest/encoding.ts?raw';
import locale from '../guest/locale.ts?raw';
import prelude from '../guest/prelude.ts?raw';
import random from '../guest/random.ts?raw';
import timers from '../guest/timers.ts?raw';
import url from '../guest/url.ts?raw';
import { compileGuest } from './compile';

const SOURCES = { prelude, clone, console, encoding, locale, random, timers, url };

export type GuestPart = keyof typeof SOURCES;

const compiled = new Map<string, string>();

/** For sources of our own, of which there are few. They run inside the engine, and import types only. */
export function compileTrustedSource(source: string): string {
  const code = compiled.get(source) ?? compileGuest(source);
  compiled.set(source, code);
  return code;
}

/** The code of a file in `guest/`. */
export function compileGuestPart(part: GuestPart): string {
  return compileTrustedSource(SOURCES[part]);
}
