import { createContext } from 'svelte';

/** The files that are up for import, however they were given. */
export class ImportOffer {
  /** `attach` is there if they were given to a chat, and may have been meant for its message. */
  current = $state.raw<{ files: File[]; attach?: () => void }>();
}

export const [useOffers, provideOffers] = createContext<ImportOffer>();

export const toPastedFile = (text: string): File => new File([text], 'Pasted text.txt');
