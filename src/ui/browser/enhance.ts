/** Behaviour for the whole page that the first screen can do without, and what older browsers lack. */
import { growTextAreas } from './grow-text-areas';
import { keepFocusAfterRemovals } from './keep-focus';
import { handleMenuKeys } from './menu-keys';
import { placePopovers } from './place-popovers';

export function enhancePage(): void {
  handleMenuKeys();
  keepFocusAfterRemovals();
  if (!CSS.supports('field-sizing', 'content')) growTextAreas();
  if (!CSS.supports('position-area', 'top')) placePopovers();
}
