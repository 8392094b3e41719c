export const GREETING = { messages: [{ role: 'user', content: 'Hi' }], tools: [] };

/**
 * Reads a whole reply, and joins its text. `last` is the final chunk. Throws if any chunk follows
 * that one.
 */
export async function collectReply(
  model,
  request = GREETING,
  signal = new AbortController().signal,
) {
  const reply = { text: '', thinking: '', calls: [], pieces: 0 };
  for await (const chunk of model.reply(request, signal)) {
    if (reply.last) throw new Error('A chunk came after the end.');
    if (chunk.text) reply[chunk.type] += chunk.text;
    else if (chunk.call) reply.calls.push(chunk.call);
    else if (chunk.type !== 'next-request') reply.last = chunk;
    reply.pieces += Number(chunk.type === 'text');
  }
  return reply;
}

/** Creates a `fetch` that always gives this response. */
export const respondWith =
  ({ status, headers, body }) =>
  async () =>
    new Response(body || null, { status, headers });
