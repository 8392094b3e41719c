import type { Mark } from '../kit/code-editor';

export const PANE_TABS = ['Tool', 'Options', 'Trace', 'Request', 'Files'] as const;
type Tab = (typeof PANE_TABS)[number];

/** A call from the transcript, for the editor to start from. */
export interface Sample {
  args: string;
  mark?: Mark;
}

/** The pane beside the chat. */
export class Pane {
  open = $state(false);
  tab = $state<Tab>('Tool');
  /** The key of the tool in the editor. */
  tool = $state<string>();
  sample = $state.raw<Sample>();

  /** The id of the reply whose request and trace are on show. Without one, or off the branch, it is the latest. */
  step = $state<string>();

  inspect(tab: 'Trace' | 'Request', step?: string): void {
    this.step = step;
    this.show(tab);
  }

  show(tab: Tab): void {
    this.open = true;
    this.tab = tab;
  }

  edit(key: string, sample?: Sample): void {
    this.tool = key;
    this.sample = sample;
    this.show('Tool');
  }
}
