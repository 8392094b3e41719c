/** One message of gpt-oss's format, on the channel for thinking. */
const ANALYSIS =
  /^\s*(?:<\|start\|>assistant)?<\|channel\|>analysis<\|message\|>([^]*?)(?:<\|end\|>|$)/;
const FINAL_HEADER = /^\s*(?:<\|start\|>assistant)?<\|channel\|>final<\|message\|>/;
const LONE_CLOSING_TAG = /^[ \t]*<\/think(?:ing)?>[ \t]*$/m;

/**
 * Finds thinking that a server has left in a reply's text, in a form that can be recognised only
 * afterwards. Returns nothing for an ordinary reply.
 */
export function splitInlineThinking(reply: string): { thinking: string; text: string } | undefined {
  const analysis = ANALYSIS.exec(reply);
  const rest = reply.slice(analysis?.[0].length ?? 0);
  if (analysis || FINAL_HEADER.test(rest)) {
    const text = rest.replace(FINAL_HEADER, '').replace(/<\|(?:return|end)\|>\s*$/, '');
    return { thinking: analysis?.[1] ?? '', text };
  }

  // Some chat templates put the opening tag in the prompt, so the model writes only the closing one.
  const closing = LONE_CLOSING_TAG.exec(reply);
  if (!closing) return undefined;
  const before = reply.slice(0, closing.index);
  const isQuoted = /<think(?:ing)?>/.test(before) || before.split('```').length % 2 === 0;
  if (isQuoted) return undefined;
  return {
    thinking: before.trim(),
    text: reply.slice(closing.index + closing[0].length).trimStart(),
  };
}
