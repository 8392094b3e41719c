import { createContext } from 'svelte';

interface OfferedFiles {
  files: File[];
  /** Attaches the files to the message instead. Present when the files were given to a chat. */
  attach?: () => void;
}

/** Holds the files that the import dialog reviews, whether they were chosen, dropped or pasted. */
export class ImportOffers {
  #current = $state.raw<OfferedFiles>();

  get current(): OfferedFiles | undefined {
    return this.#current;
  }

  offer(offered: OfferedFiles): void {
    this.#current = offered;
  }

  dismiss(): void {
    this.#current = undefined;
  }
}

export const [useImportOffers, provideImportOffers] = createContext<ImportOffers>();

export const toPastedFile = (text: string): File => new File([text], 'Pasted text.txt');
