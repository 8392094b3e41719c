/** Makes each text area as tall as its text, in a browser without the CSS property `field-sizing`. */
export function growTextAreas(): void {
  const areas = document.getElementsByTagName('textarea');
  const fitted = new WeakMap<HTMLTextAreaElement, string>();

  function fitAll(): void {
    for (const area of areas) if (fitted.get(area) !== area.value) fit(area);
  }

  function fit(area: HTMLTextAreaElement): void {
    if (!area.offsetParent) return;
    fitted.set(area, area.value);
    area.rows = 1;
    area.style.height = 'auto';
    area.style.height = `${area.scrollHeight + area.offsetHeight - area.clientHeight}px`;
  }

  document.addEventListener('input', fitAll);
  addEventListener('resize', () => [...areas].forEach(fit));
  // No event tells of a value that code has set. Such a value comes with some other change to the page.
  new MutationObserver(fitAll).observe(document.body, { subtree: true, childList: true });
  fitAll();
}
