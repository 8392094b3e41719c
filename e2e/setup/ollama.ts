export { callTo, gate, MODEL, ScriptedModel as Ollama, text } from '../../src/testing';

/** A reply with the figures of a server's own, in nanoseconds. */
export const measured = (message, figures) => ({
  line: JSON.stringify({ message, done: true, done_reason: 'stop', ...figures }),
});
