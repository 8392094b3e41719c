import { text } from '../setup/ollama';
import { expect, test } from '../setup/test';
import { openForVoice, say, startVoice } from '../setup/voice';
import { median } from './measures';

const ROUNDS = 7;
const LONG = `Horses ${'walk and trot and canter and gallop and '.repeat(12)}rest.`;

/** Takes down how long after the first loud sample the sound is really off. */
function timePauses() {
  const { suspend } = AudioContext.prototype;
  window.pauses = [];
  AudioContext.prototype.suspend = function () {
    return suspend
      .call(this)
      .then(() => void window.pauses.push(performance.now() - window.microphone.wordAt));
  };
}

test('barge-in', async ({ unopened: app, ollama, audio, page }) => {
  await page.addInitScript(timePauses);
  audio.recognise = () => 'Again';
  ollama.reply(...Array(ROUNDS + 1).fill(text(LONG)));
  await openForVoice(app, audio);
  await startVoice(app, 'Talk hands-free');
  await app.send('Go');
  for (let round = 1; round <= ROUNDS; round++) {
    await expect.poll(() => page.evaluate(() => window.microphone.sounds.length)).toBe(round);
    await say(page, 'Please stop talking now');
  }
  const fromDetection = async () =>
    (await app.stored()).turns.flatMap(({ bargeMs }) => bargeMs ?? []);
  await expect.poll(fromDetection).toHaveLength(ROUNDS);
  const line = (title, all, must) =>
    `Barge-in, from ${title}: median ${median(all).toFixed(1)} ms, longest ${Math.max(...all).toFixed(1)} ms, ${Math.max(...all) < must ? 'met' : 'MISSED'} (must reach ${must} ms)`;
  console.log(line('detection', await fromDetection(), 50));
  console.log(line('the first loud sample', await page.evaluate(() => window.pauses), 500));
});
