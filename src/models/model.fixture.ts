export const GREETING = { messages: [{ role: 'user', content: 'Hi' }], tools: [] };

/** All of a reply, with its text joined. It throws if anything follows its end. */
export async function collectReply(
  model,
  request = GREETING,
  signal = new AbortController().signal,
) {
  const heard = { text: '', thinking: '', calls: [], pieces: 0 };
  for await (const chunk of model.reply(request, signal)) {
    if (heard.last) throw new Error('A chunk came after the end.');
    if (chunk.text) heard[chunk.type] += chunk.text;
    else if (chunk.call) heard.calls.push(chunk.call);
    else heard.last = chunk;
    heard.pieces += Number(chunk.type === 'text');
  }
  return heard;
}

export const respondWith =
  ({ status, headers, body }) =>
  async () =>
    new Response(body || null, { status, headers });
