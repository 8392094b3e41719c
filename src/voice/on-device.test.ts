import { afterEach, expect, test, vi } from 'vitest';
import { createOnDeviceRecogniser } from './on-device';

const settle = () => new Promise(setImmediate);

afterEach(() => vi.unstubAllGlobals());

test('the browser is given one utterance at a time, and the next after one that failed', async () => {
  const started = [];
  class Recognition {
    static available = async () => 'available';
    start = () => started.push(this);
  }
  Recognition.prototype.processLocally = false;
  vi.stubGlobal('SpeechRecognition', Recognition);
  vi.stubGlobal(
    'AudioBufferSourceNode',
    class {
      connect() {}
      start() {}
    },
  );
  const recognise = await createOnDeviceRecogniser('en', {
    createBuffer: () => ({ getChannelData: () => new Float32Array(1) }),
    createMediaStreamDestination: () => ({ stream: { getAudioTracks: () => [] } }),
  });
  const { signal } = new AbortController();
  const [first, second] = [1, 2].map(() => recognise(new Float32Array(1), signal));
  await settle();
  expect(started).toMatchObject([{ processLocally: true }]);

  started[0].onerror({ error: 'audio-capture' });
  await expect(first).rejects.toThrow('audio-capture');
  await settle();
  started[1].onresult({ results: [[{ transcript: 'Two' }]] });
  started[1].onend();
  expect(await second).toBe('Two');
});
