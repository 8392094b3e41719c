import type { Answer, Ask, Question } from '../../../agent';

export interface PendingQuestion {
  question: Question;
  settle: (answer: Answer) => void;
}

const hasInvalidEdit = ({ question }: PendingQuestion): boolean =>
  question.kind === 'approval' && !!question.invalidEdit;

/** The pending questions of a turn or a tool run, which are shown to the user one at a time. */
export class Questions {
  #queue = $state.raw<PendingQuestion[]>([]);
  readonly #announce: (text: string) => void;

  constructor(announce: (text: string) => void) {
    this.#announce = announce;
  }

  get current(): PendingQuestion | undefined {
    return this.#queue[0];
  }

  get count(): number {
    return this.#queue.length;
  }

  readonly ask: Ask = (question, signal) =>
    new Promise((settle) => {
      if (signal.aborted) return settle({ choice: 'deny' });
      const pending = { question, settle };
      signal.addEventListener('abort', () => this.#close([pending], { choice: 'deny' }));
      // A question about an invalid edit goes first, so that the user can fix the edit at once.
      this.#setQueue(
        hasInvalidEdit(pending) ? [pending, ...this.#queue] : [...this.#queue, pending],
      );
    });

  /**
   * Answers a question. "Always allow" also answers the pending questions with the same key, except
   * those about an invalid edit.
   */
  answer(pending: PendingQuestion, answer: Answer): void {
    const readKey = ({ question }: PendingQuestion): string | undefined =>
      question.kind === 'approval' ? question.key : undefined;
    const matching = this.#queue.filter(
      (other) =>
        other === pending || (readKey(other) === readKey(pending) && !hasInvalidEdit(other)),
    );
    // Edited arguments apply only to the call that was shown, so the other questions get the choice
    // alone.
    pending.settle(answer);
    this.#close(answer.choice === 'always' ? matching : [pending], { choice: answer.choice });
  }

  #close(closed: PendingQuestion[], answer: Answer): void {
    this.#setQueue(this.#queue.filter((pending) => !closed.includes(pending)));
    for (const { settle } of closed) settle(answer);
  }

  #setQueue(queue: PendingQuestion[]): void {
    const hasNewCurrent = queue[0] !== this.current;
    this.#queue = queue;
    const question = queue[0]?.question;
    if (!hasNewCurrent || !question) return;
    this.#announce(
      question.kind === 'approval' ? question.title : `${question.tool} asks: ${question.title}`,
    );
  }
}
