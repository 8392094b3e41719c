/** A text box is left out, because focusing one opens a phone's keyboard. */
const CONTROLS = 'a[href], button:enabled, summary';

/**
 * When a button removes itself, as Delete and Undo do, the browser drops the focus to the top of the
 * page. This moves it to the nearest control that is left, unless the command has moved it itself.
 */
export function keepFocusAfterRemovals(): void {
  let stopWatching: (() => void) | undefined;
  document.addEventListener(
    'click',
    ({ target }) => {
      stopWatching?.();
      const pressed = target instanceof Element && target.closest<HTMLElement>('button');
      if (pressed && pressed === document.activeElement) stopWatching = watch(pressed);
    },
    true,
  );
}

function watch(pressed: HTMLElement): () => void {
  const controls = [
    ...(pressed.closest('dialog, main, nav') ?? document).querySelectorAll<HTMLElement>(CONTROLS),
  ];
  const position = controls.indexOf(pressed);
  const nearestFirst = [...controls.slice(position + 1), ...controls.slice(0, position).reverse()];
  // The control that takes the focus over may be removed by the same command, a moment later.
  let focused = pressed;
  const observer = new MutationObserver(() => {
    if (focused.isConnected) return;
    if (document.activeElement !== document.body) return observer.disconnect();
    for (focused of [...nearestFirst, ...document.querySelectorAll<HTMLElement>(CONTROLS)]) {
      focused.focus({ preventScroll: true });
      if (document.activeElement === focused) return;
    }
  });
  observer.observe(document.body, { subtree: true, childList: true });
  return () => observer.disconnect();
}
