import type { ErrorMark } from '../../kit/code-editor';

export const PANE_TABS = ['Tool', 'Options', 'Trace', 'Request', 'Files'] as const;
type PaneTab = (typeof PANE_TABS)[number];

/** A call from the transcript, for the editor to start from. */
export interface SampleCall {
  args: string;
  mark?: ErrorMark;
}

/** The pane beside the chat. */
export class Pane {
  isOpen = $state(false);
  tab = $state<PaneTab>('Tool');
  /** The key of the tool in the editor. */
  tool = $state<string>();
  sample = $state.raw<SampleCall>();

  /** The id of the reply whose request and trace are on show. Without one, or off the branch, it is the latest. */
  step = $state<string>();

  inspect(tab: 'Trace' | 'Request', step?: string): void {
    this.step = step;
    this.show(tab);
  }

  show(tab: PaneTab): void {
    this.isOpen = true;
    this.tab = tab;
  }

  edit(key: string, sample?: SampleCall): void {
    this.tool = key;
    this.sample = sample;
    this.show('Tool');
  }
}
