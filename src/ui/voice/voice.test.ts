import { MicVAD } from '@ricky0123/vad-web/dist/real-time-vad';
import { afterEach, expect, test, vi } from 'vitest';
import { VoiceState } from './voice.svelte';

vi.mock('@ricky0123/vad-web/dist/real-time-vad', () => ({ MicVAD: {} }));

afterEach(() => vi.unstubAllGlobals());

const settle = () => new Promise(setImmediate);

/** Creates a step that resolves `reached` when it is entered, and waits until the test calls `pass`. */
function gate() {
  const step = {};
  const passed = new Promise((resolve) => (step.pass = resolve));
  step.reached = new Promise((resolve) => {
    step.enter = (given) => {
      resolve(given);
      return passed;
    };
  });
  return step;
}

function setUp(mode, session = {}) {
  const permission = gate();
  const detector = gate();
  const open = new Set();
  const uploads = [];
  const toasts = [];
  const track = { stop: () => open.delete(track) };
  async function getUserMedia() {
    await permission.enter();
    open.add(track);
    return { getTracks: () => [track] };
  }
  class AudioContext {
    constructor() {
      open.add(this);
    }
    close = async () => open.delete(this);
    resume = async () => {};
  }
  const globals = {
    AudioContext,
    isSecureContext: true,
    location: { href: 'http://localhost/' },
    navigator: { language: 'en', mediaDevices: { getUserMedia } },
    fetch: () => new Promise((resolve) => uploads.push(resolve)),
  };
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  MicVAD.new = detector.enter;
  const settings = { recogniser: { address: 'http://localhost:1' }, speaker: { kind: 'server' } };
  const deps = {
    preferences: { values: { voice: settings } },
    notices: { show: ({ text }) => toasts.push(text) },
  };
  const voice = new VoiceState(
    deps,
    Object.assign(session, { turns: { setDialogue() {}, send: session.send } }),
    mode,
  );
  /** Opens the microphone, and returns a function that speaks an utterance. */
  async function listening(destroy = async () => {}) {
    permission.pass();
    detector.pass({ destroy });
    const { onSpeechEnd } = await detector.reached;
    await settle();
    return () => onSpeechEnd(new Float32Array(16));
  }
  return { voice, permission, detector, open, track, uploads, toasts, listening };
}

test('closing does not wait for the permission, and one that comes later opens nothing', async () => {
  const { voice, permission, open } = setUp('dictation');
  await permission.reached;
  const closed = voice.close();
  expect(voice.phase).toBe('off');
  permission.pass();
  await closed;
  expect([open.size, voice.error]).toEqual([0, undefined]);
});

test('the microphone goes off at once while the detector loads', async () => {
  const { voice, permission, detector, open, track } = setUp('dictation');
  permission.pass();
  await detector.reached;
  const closed = voice.close();
  expect(open.has(track)).toBe(false);
  const destroy = vi.fn(async () => {});
  detector.pass({ destroy });
  await closed;
  expect([open.size, destroy.mock.calls.length, voice.phase]).toEqual([0, 1, 'off']);
});

test('all is closed even if the detector fails to end', async () => {
  const { voice, open, listening } = setUp('dictation');
  await listening(() => Promise.reject(new Error('Boom')));
  await voice.close();
  expect([open.size, voice.phase]).toEqual([0, 'off']);
});

test('an utterance that fails once the bar has gone is still reported', async () => {
  const { voice, uploads, toasts, listening } = setUp('dictation');
  (await listening())();
  const left = voice.dispose();
  uploads[0](new Response('Boom', { status: 500 }));
  await left;
  expect(toasts).toEqual([expect.stringContaining('was not recognised')]);
});

test('the message of a lost utterance outlasts the sending of the next', async () => {
  const sent = gate();
  const { voice, uploads, listening } = setUp('talk', { send: sent.enter });
  const speak = await listening();
  speak();
  speak();
  uploads[0](new Response('Boom', { status: 500 }));
  uploads[1](Response.json({ text: 'Two' }));
  expect(await sent.reached).toEqual({ content: 'Two' });
  expect(voice.error).toContain('was not recognised');
});

test('a turn that began before the microphone opened shows as thinking', async () => {
  const session = { busy: true };
  const { voice, listening } = setUp('talk', session);
  await listening();
  expect(voice.phase).toBe('thinking');
  session.busy = false;
  expect(voice.phase).toBe('listening');
});
