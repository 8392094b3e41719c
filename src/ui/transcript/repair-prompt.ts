/** Builds the message that asks the model to correct a reply that does not fit the required format. */
export function buildRepairPrompt(errors: readonly string[]): string {
  const list = errors.map((error) => `- ${error}`).join('\n');
  return `Your reply does not fit the required format:\n${list}\nReply again with the corrected JSON only.`;
}
