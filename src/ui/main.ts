import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './theme.css';
import { mount, unmount } from 'svelte';
import { afterPaint } from './browser/after-paint';
import { anySignal } from './browser/any-signal';
import Shell from './shell/Shell.svelte';
import StartFailure from './shell/StartFailure.svelte';
import { createApp } from './state/app';
import { takeTokenFromAddress } from './state/runtime/command-token';

// Under the C locale Chromium reports `en-US@posix`, which is not a valid language tag and makes
// uPlot throw when it loads.
if (navigator.language.includes('@'))
  Object.defineProperty(navigator, 'language', { value: navigator.language.split('@')[0] });

(AbortSignal as Partial<typeof AbortSignal>).any ??= anySignal;

function start(): void {
  // The screen is drawn while the database is still opening. Code that needs the database waits for
  // it.
  const app = createApp();
  const shell = mount(Shell, { target: document.body, props: { app } });

  app.preferences.ready.catch(async (error: unknown) => {
    await unmount(shell);
    mount(StartFailure, { target: document.body, props: { error } });
  });

  afterPaint()
    .then(() => import('./shell/after-start'))
    .then(({ finishStart }) => finishStart(app))
    // A screen that needs code which cannot be loaded reports that itself.
    .catch(() => undefined);
}

const query = new URLSearchParams(location.search);
if (query.has('state') && (query.has('code') || query.has('error'))) {
  void import('./shell/SignInReturn.svelte').then((page) =>
    mount(page.default, { target: document.body }),
  );
} else {
  takeTokenFromAddress();
  // A tab that is already open does not load again for an address that differs only in its fragment.
  addEventListener('hashchange', () => takeTokenFromAddress() && location.reload());
  start();
}
