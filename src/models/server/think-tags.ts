import type { Chunk } from '../../agent';

const OPENERS = ['<think>', '<thinking>'];

/**
 * Turns reasoning that a model wrote between tags, at the start of its text, into thinking. Tags
 * anywhere else are text: the model may be writing about them.
 */
export async function* splitThinkTags(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk, void> {
  let state = 'start' as 'start' | 'thinking' | 'gap' | 'text';
  let closer = '';
  let held = '';

  /** Gives out all that is certain, and holds what may yet turn out to be part of a tag. */
  function* release(final: boolean): Generator<Chunk, void> {
    if (state === 'start') {
      const start = held.trimStart();
      const opener = OPENERS.find((tag) => start.startsWith(tag));
      if (!opener && !final && OPENERS.some((tag) => tag.startsWith(start))) return;
      if (opener) [closer, held] = [opener.replace('<', '</'), start.slice(opener.length)];
      state = opener ? 'thinking' : 'text';
    }
    if (state === 'thinking') {
      const end = held.indexOf(closer);
      const tail = held.lastIndexOf('<');
      const mayClose = !final && tail >= 0 && closer.startsWith(held.slice(tail));
      const text = held.slice(0, end >= 0 ? end : mayClose ? tail : undefined);
      if (text) yield { type: 'thinking', text };
      held = held.slice(text.length + (end >= 0 ? closer.length : 0));
      if (end < 0) return;
      state = 'gap';
    }
    if (state === 'gap') held = held.trimStart();
    if (!held) return;
    state = 'text';
    yield { type: 'text', text: held };
    held = '';
  }

  for await (const chunk of chunks) {
    if (chunk.type === 'text') held += chunk.text;
    if (held) yield* release(chunk.type === 'done' || chunk.type === 'failed');
    if (chunk.type !== 'text') yield chunk;
  }
}
