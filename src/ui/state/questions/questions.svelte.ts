import type { Answer, Ask, Question } from '../../../agent';

export interface PendingQuestion {
  question: Question;
  settle: (answer: Answer) => void;
}

const hasInvalidEdit = ({ question }: PendingQuestion): boolean =>
  question.kind === 'approval' && !!question.invalidEdit;

/** The questions of one turn or trial. They are put to the user one at a time. */
export class Questions {
  #open = $state.raw<PendingQuestion[]>([]);
  readonly #announce: (text: string) => void;

  constructor(announce: (text: string) => void) {
    this.#announce = announce;
  }

  get current(): PendingQuestion | undefined {
    return this.#open[0];
  }

  get count(): number {
    return this.#open.length;
  }

  readonly ask: Ask = (question, signal) =>
    new Promise((settle) => {
      if (signal.aborted) return settle({ choice: 'deny' });
      const open = { question, settle };
      signal.addEventListener('abort', () => this.#close([open], { choice: 'deny' }));
      // An edit that did not fit is mended at once, and is never settled along with others.
      this.#set(hasInvalidEdit(open) ? [open, ...this.#open] : [...this.#open, open]);
    });

  answer(open: PendingQuestion, answer: Answer): void {
    const keyOf = ({ question }: PendingQuestion): string | undefined =>
      question.kind === 'approval' ? question.key : undefined;
    const alike = this.#open.filter(
      (other) => other === open || (keyOf(other) === keyOf(open) && !hasInvalidEdit(other)),
    );
    // An edit is for the one call that was shown.
    open.settle(answer);
    this.#close(answer.choice === 'always' ? alike : [open], { choice: answer.choice });
  }

  #close(closed: PendingQuestion[], answer: Answer): void {
    this.#set(this.#open.filter((open) => !closed.includes(open)));
    for (const { settle } of closed) settle(answer);
  }

  #set(open: PendingQuestion[]): void {
    const isAnother = open[0] !== this.current;
    this.#open = open;
    const question = open[0]?.question;
    if (!isAnother || !question) return;
    this.#announce(
      question.kind === 'text' ? `${question.tool} asks: ${question.title}` : question.title,
    );
  }
}
