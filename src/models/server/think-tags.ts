import type { Chunk } from '../../agent';

const OPENING_TAGS = ['<think>', '<thinking>'];

/**
 * Turns reasoning that a model wrote between tags, at the start of its text, into thinking. Tags
 * anywhere else are text: the model may be writing about them.
 */
export async function* splitThinkTags(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk, void> {
  let state = 'start' as 'start' | 'thinking' | 'after-thinking' | 'text';
  let closingTag = '';
  let buffer = '';

  /** Yields the text that is certain, and keeps what may yet turn out to be part of a tag. */
  function* flush(isFinal: boolean): Generator<Chunk, void> {
    if (state === 'start') {
      const start = buffer.trimStart();
      const openingTag = OPENING_TAGS.find((tag) => start.startsWith(tag));
      if (!openingTag && !isFinal && OPENING_TAGS.some((tag) => tag.startsWith(start))) return;
      if (openingTag) {
        closingTag = openingTag.replace('<', '</');
        buffer = start.slice(openingTag.length);
      }
      state = openingTag ? 'thinking' : 'text';
    }
    if (state === 'thinking') {
      const end = buffer.indexOf(closingTag);
      const lastTagStart = buffer.lastIndexOf('<');
      const mayClose =
        !isFinal && lastTagStart >= 0 && closingTag.startsWith(buffer.slice(lastTagStart));
      const certainLength = mayClose ? lastTagStart : buffer.length;
      const text = buffer.slice(0, end >= 0 ? end : certainLength);
      if (text) yield { type: 'thinking', text };
      buffer = buffer.slice(text.length + (end >= 0 ? closingTag.length : 0));
      if (end < 0) return;
      state = 'after-thinking';
    }
    if (state === 'after-thinking') buffer = buffer.trimStart();
    if (!buffer) return;
    state = 'text';
    yield { type: 'text', text: buffer };
    buffer = '';
  }

  for await (const chunk of chunks) {
    // Once the text has begun, no tag matters, and every chunk is passed on as it is.
    const isBuffered = chunk.type === 'text' && state !== 'text';
    if (isBuffered) buffer += chunk.text;
    if (buffer) yield* flush(chunk.type === 'done' || chunk.type === 'failed');
    if (!isBuffered) yield chunk;
  }
}
