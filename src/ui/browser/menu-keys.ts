const listItems = (menu: Element): HTMLElement[] => [
  ...menu.querySelectorAll<HTMLElement>('[role=menuitem]'),
];

/** Gives every popover with the role `menu` the usual keys. The popover itself closes on Escape. */
export function handleMenuKeys(): void {
  document.addEventListener('toggle', focusOpenedMenu, true);
  document.addEventListener('beforetoggle', returnFocus, true);
  document.addEventListener('keydown', (event) => {
    const { target, key } = event;
    if (!(target instanceof HTMLElement)) return;
    if (key === 'ArrowDown' && target.matches('[aria-haspopup=menu]')) {
      event.preventDefault();
      return target.click();
    }
    const menu = target.closest<HTMLElement>('[role=menu]');
    if (!menu) return;
    if (key === 'Tab') return menu.hidePopover();
    const next = findNextItem(listItems(menu), target, event);
    if (next) event.preventDefault();
    next?.focus();
  });
}

function focusOpenedMenu({ target }: Event): void {
  if (!(target instanceof Element) || !target.matches('[role=menu]:popover-open')) return;
  const items = listItems(target);
  (items.find((item) => item.matches('[aria-current=true]')) ?? items[0])?.focus();
}

/** A popover's content is removed as it closes, before the browser would return the focus to the button. */
function returnFocus({ target, newState }: ToggleEvent): void {
  if (
    newState === 'open' ||
    !(target instanceof Element) ||
    !target.contains(document.activeElement)
  )
    return;
  document.querySelector<HTMLElement>(`[popovertarget="${CSS.escape(target.id)}"]`)?.focus();
}

function findNextItem(
  items: HTMLElement[],
  current: HTMLElement,
  { key, ctrlKey, metaKey }: KeyboardEvent,
): HTMLElement | undefined {
  const position = items.indexOf(current);
  const index = {
    ArrowDown: (position + 1) % items.length,
    ArrowUp: position - 1,
    Home: 0,
    End: -1,
  }[key];
  if (index !== undefined) return items.at(index);
  if (!/^\S$/u.test(key) || ctrlKey || metaKey) return undefined;
  return [...items.slice(position + 1), ...items].find((item) =>
    item.innerText.toLowerCase().startsWith(key.toLowerCase()),
  );
}
