export const PANE_TABS = ['Tool', 'Options', 'Trace', 'Request', 'Files'] as const;
type PaneTab = (typeof PANE_TABS)[number];

/** A call from the transcript, which the tool editor opens with. */
export interface SampleCall {
  /** The arguments, as JSON text. */
  args: string;
  /** The error to mark in the source, if the call failed on a known line. */
  mark?: { line?: number; message: string };
}

/** The state of the pane beside the chat. */
export class Pane {
  #isOpen = $state(false);
  #tab = $state<PaneTab>('Tool');
  #tool = $state<string>();
  #sample = $state.raw<SampleCall>();

  get isOpen(): boolean {
    return this.#isOpen;
  }

  get tab(): PaneTab {
    return this.#tab;
  }

  /** The key of the tool in the editor. */
  get tool(): string | undefined {
    return this.#tool;
  }

  get sample(): SampleCall | undefined {
    return this.#sample;
  }

  /**
   * The id of the reply whose request and trace are shown. If that reply is absent or on another
   * branch, the latest is shown.
   */
  get step(): string | undefined {
    return this.#step;
  }

  #step = $state<string>();

  /** Shows the trace or the request of a step, or of the latest step if none is given. */
  inspect(tab: 'Trace' | 'Request', step?: string): void {
    this.#step = step;
    this.show(tab);
  }

  show(tab: PaneTab): void {
    this.#isOpen = true;
    this.#tab = tab;
  }

  /** Opens a tool in the editor. */
  edit(key: string, sample?: SampleCall): void {
    this.#tool = key;
    this.#sample = sample;
    this.show('Tool');
  }

  open(): void {
    this.#isOpen = true;
  }

  close(): void {
    this.#isOpen = false;
  }

  toggle(): void {
    this.#isOpen = !this.#isOpen;
  }
}
