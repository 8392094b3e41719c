// The sandbox alone, under the app's CSP, for tests that hand it host functions of their own.
import { createBrowserSandbox } from '../../src/sandbox/browser';

globalThis.sandbox = createBrowserSandbox();
