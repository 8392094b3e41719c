import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import { keepForOffline } from './shell/updates';
import './theme.css';
import { mount } from 'svelte';
import { openApp } from './app';
import Shell from './shell/Shell.svelte';
import StartFailure from './shell/StartFailure.svelte';

openApp().then(
  (app) => {
    mount(Shell, { target: document.body, props: { app } });
    if (import.meta.env.PROD) void keepForOffline(app);
  },
  (error: unknown) => mount(StartFailure, { target: document.body, props: { error } }),
);
