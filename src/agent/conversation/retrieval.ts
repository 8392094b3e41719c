/** What Paddock found in a chat's documents for one turn. It is stored on the reply that was first given it. */
export interface Retrieval {
  /** The names of the documents and tables that were too long to give the model whole. */
  withheld: string[];
  /** The best passages for the user's message, the best first. */
  passages: DocumentPassage[];
  /** What the user should know of the search, such as that it could not go by meaning. */
  note?: string;
}

export interface DocumentPassage {
  /** The document's name. */
  document: string;
  /** Counted from 1. Absent for a document without pages. */
  page?: number;
  text: string;
  /** The model has this text already, because it was given the whole attachment. */
  isAttached?: true;
}

/** Separates the pages in the text of a document. */
export const PAGE_BREAK = '\f';
