import { compileGuest } from './compile';
import clone from './guest/clone.ts?raw';
import console from './guest/console.ts?raw';
import encoding from './guest/encoding.ts?raw';
import locale from './guest/locale.ts?raw';
import prelude from './guest/prelude.ts?raw';
import random from './guest/random.ts?raw';
import timers from './guest/timers.ts?raw';
import url from './guest/url.ts?raw';

const SOURCES = { prelude, clone, console, encoding, locale, random, timers, url };

export type GuestPart = keyof typeof SOURCES;

const compiled: Partial<Record<GuestPart, string>> = {};

/** The code of a file in `guest/`. Those files run inside the engine, and import types only. */
export function guestCode(part: GuestPart): string {
  return (compiled[part] ??= compileGuest(SOURCES[part]));
}
