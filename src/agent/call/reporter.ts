import type { UntimedEvent } from '../turn/event';
import type { Outcome } from '../turn/toolbox';
import { blanked } from './judged-result';
import type { Taped } from './recorder';

export type Emit = (happening: UntimedEvent) => Promise<void>;

type Unaddressed<T> = T extends unknown ? Omit<T, 'id'> : never;

/** Reports for one call, or one act within it, and holds back what a policy may yet take out. */
export class Reporter {
  readonly #id: string;
  readonly #emit: Emit;
  readonly #within?: { parent: Reporter; act: string };
  /** While its result has yet to pass the policies: what came of the acts within it. */
  #held?: UntimedEvent[];

  /** `id` is that of the direct call's message. */
  constructor(id: string, emit: Emit, within?: { parent: Reporter; act: string }) {
    this.#id = id;
    this.#emit = emit;
    this.#within = within;
  }

  get isHolding(): boolean {
    return !!this.#held;
  }

  forAct(act: string): Reporter {
    return new Reporter(this.#id, this.#emit, { parent: this, act });
  }

  emit(happening: Unaddressed<UntimedEvent>): Promise<void> {
    return this.#emit(this.#addressed(happening));
  }

  hold(): void {
    this.#held = [];
  }

  /** For when its result has passed unchanged. A call that it is part of may still be holding. */
  async release(): Promise<void> {
    const [held = [], above] = [this.#held, this.#heldAbove()];
    if (above) above.push(...held);
    else for (const happening of held) await this.#emit(happening);
  }

  end({ outside, ...outcome }: Outcome, taped: Taped): Promise<void> {
    const held = this.#heldAbove();
    held?.push(this.#addressed({ type: 'released', outcome }));
    return this.emit({
      type: 'call-end',
      outcome: { ...(held ? blanked(outcome) : outcome), ...(outside && { outside }) },
      ...(held && { held: true }),
      ...taped,
    });
  }

  #heldAbove(): UntimedEvent[] | undefined {
    const parent = this.#within?.parent;
    return parent && (parent.#held ?? parent.#heldAbove());
  }

  #addressed(happening: Unaddressed<UntimedEvent>): UntimedEvent {
    return { ...happening, id: this.#id, ...(this.#within && { subCall: this.#within.act }) };
  }
}
