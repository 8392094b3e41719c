const section = (n) => `## Field ${n}

The **north field** was mown on day ${n}, and the hay was turned twice before the rain. Keep the \`gate\` shut, and see that the *trough* is full.

- Walk the fence from the lane to the brook
- Count the bales, and note any that are damp
- Order oats if fewer than ${n} sacks are left

| Field | Bales | State |
| --- | ---: | --- |
| North | ${n * 3} | dry |
| South | ${n * 2} | damp |

\`\`\`js
function bales(field) {
  return field.rows.reduce((sum, row) => sum + row.count, ${n});
}
\`\`\`

`;

/** Markdown with headings, lists, tables and code. */
function markdown(length) {
  let text = '';
  for (let n = 1; text.length < length; n++) text += section(n);
  return text.slice(0, length);
}

export const messagesOf = (length) =>
  Array.from({ length }, (_, n) =>
    n % 2
      ? { role: 'assistant', content: `${section(n)}End of ${n + 1}.` }
      : { role: 'user', content: `How is field ${n}?` },
  );

/** A streamed reply in tokens of 4 characters, at 500 a second. */
export function pacedReply(tokens) {
  const text = markdown(tokens * 4);
  const started = performance.now();
  const line = (content, done) =>
    new TextEncoder().encode(
      `${JSON.stringify({ message: { role: 'assistant', content }, done })}\n`,
    );
  let sent = 0;
  const body = new ReadableStream({
    async pull(controller) {
      const early = started + sent * 2 - performance.now();
      if (early > 0) await new Promise((resolve) => setTimeout(resolve, early));
      controller.enqueue(line(text.slice(sent * 4, ++sent * 4), sent === tokens));
      if (sent === tokens) controller.close();
    },
  });
  return new Response(body, { headers: { 'access-control-allow-origin': '*' } });
}

const WORDS = `password secret confidential salary diagnosis passport invoice lawsuit merger firearm
  token private address insurance medical payroll credit licence internal classified`.split(/\s+/);

/** Rules for input, none of which matches, so that each must look at all that it names. */
export function rulesOf(count, patterns = 0) {
  function conditionOf(n) {
    const [one, other] = [WORDS[n % 20], WORDS[(n + 1 + Math.floor(n / 20)) % 20]];
    if (n >= count - patterns)
      return { field: 'messages.*.content', matches: `\\b${one}-\\d{3,}\\b` };
    return (
      [
        { field: 'messages.*.role', equals: one },
        { field: 'messages.*.role', not_in: ['user', 'assistant', one] },
        { field: 'messages.*.content.length', greater_than: 10_000 + n },
        { field: 'messages.-1.content', contains: [one, other] },
      ][n % 10] ?? { field: 'messages.*.content', contains: [one, `the ${other}`] }
    );
  }
  return Array.from({ length: count }, (_, n) => ({
    id: `rule-${n}`,
    action: 'deny',
    condition: conditionOf(n),
  }));
}

/** A branch in which each turn is a question, a call, a JSON result and an answer. Every other result is outside content. */
export function branchWithCalls(length) {
  const answers = messagesOf(length);
  return Array.from({ length }, (_, index) => {
    const rows = [1, 2, 3, 4, 5].map((row) => ({
      email: `p${index}.${row}@a.example`,
      owes: index * row,
    }));
    const message = [
      { role: 'user', content: `What does group ${index} owe?` },
      {
        role: 'assistant',
        content: '',
        calls: [{ id: 'c', name: 'look_up', arguments: { group: index - 1 } }],
      },
      {
        role: 'tool',
        name: 'look_up',
        callId: 'c',
        content: JSON.stringify(rows),
        outside: index % 8 === 2,
      },
      { role: 'assistant', content: answers[index].content },
    ][index % 4];
    return { id: `m${index}`, parent: index ? `m${index - 1}` : null, ...message };
  });
}
