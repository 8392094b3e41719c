const GAP = 5;
const MARGIN = 8;

/** Puts each popover beside its button, in a browser without CSS anchor positioning. */
export function placePopovers(): void {
  // The observer reports a popover when it opens and whenever its content changes, before the frame is painted.
  const observer = new ResizeObserver((entries) =>
    entries.forEach(({ target }) => place(target as HTMLElement)),
  );
  document.addEventListener(
    'beforetoggle',
    (event) => {
      const { target, newState } = event;
      if (!(target instanceof HTMLElement) || !target.popover) return;
      if (newState === 'open') observer.observe(target);
      else observer.unobserve(target);
    },
    true,
  );
  addEventListener('resize', () =>
    document.querySelectorAll<HTMLElement>(':popover-open').forEach(place),
  );
}

function place(popover: HTMLElement): void {
  const button = document
    .querySelector(`[popovertarget="${CSS.escape(popover.id)}"]`)
    ?.getBoundingClientRect();
  if (!button) return;
  const { width, height } = popover.getBoundingClientRect();
  const prefersAbove = popover.classList.contains('above');
  const [above, below] = [button.top - GAP - height, button.bottom + GAP];
  const isAbove = prefersAbove ? above >= MARGIN : below + height > innerHeight - MARGIN;
  const clamp = (start: number, room: number): number =>
    Math.max(MARGIN, Math.min(start, room - MARGIN));
  const top = clamp(isAbove ? above : below, innerHeight - height);
  const left = clamp(prefersAbove ? button.left : button.right - width, innerWidth - width);
  Object.assign(popover.style, {
    margin: '0',
    inset: '0 auto auto 0',
    translate: `${Math.round(left)}px ${Math.round(top)}px`,
  });
}
