/**
 * Whether the key is Enter without Shift. The Enter that ends an input method's composition does
 * not count.
 */
function isSubmit(event: KeyboardEvent): boolean {
  // Safari ends the composition before the key event, and leaves only this code as a sign.
  const composing = event.isComposing || (event as { keyCode: number }).keyCode === 229;
  return event.key === 'Enter' && !event.shiftKey && !composing;
}

/** A `keydown` handler for a box that submits on Enter. */
export function onSubmitKey(submit: () => unknown): (event: KeyboardEvent) => void {
  return (event) => {
    if (!isSubmit(event)) return;
    event.preventDefault();
    submit();
  };
}
