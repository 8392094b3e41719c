import { errorPath, type ResultWithLine } from '../../formats/yaml';
import type { Definition, Entry } from '../../workbench/library/library';

/**
 * Converts a definition to and from the text of each view. The text of a form view is its fields as
 * JSON.
 */
interface ViewFormat<T extends Definition, View> {
  views: readonly [View, ...View[]];
  write: (definition: T, view: View) => string;
  read: (text: string, view: View) => ResultWithLine<T>;
}

/**
 * Edits a library entry in one of several views. Valid text takes effect at once, and invalid text
 * is saved as a draft.
 */
export class EntryEditor<T extends Definition, View extends string> {
  #view: View;
  /**
   * The text that produced the current definition, kept so that it is not reformatted while the
   * user types.
   */
  #typed = $state.raw<{ view: View; text: string; definition: T }>();
  readonly #entry: () => Entry<T>;
  readonly #save: (entry: Entry<T>) => unknown;
  readonly #format: ViewFormat<T, View>;

  constructor(
    entry: () => Entry<T>,
    save: (entry: Entry<T>) => unknown,
    format: ViewFormat<T, View>,
  ) {
    this.#entry = entry;
    this.#save = save;
    this.#format = format;
    const { views } = format;
    this.#view = $state(views.find((view) => entry().draft?.[view] !== undefined) ?? views[0]);
  }

  get view(): View {
    return this.#view;
  }

  get text(): string {
    const { definition, draft } = this.#entry();
    const typed = this.#typed;
    const typedText =
      typed?.definition === definition && typed.view === this.#view ? typed.text : undefined;
    return draft?.[this.#view] ?? typedText ?? this.#format.write(definition, this.#view);
  }

  get error(): { message: string; line?: number } | undefined {
    const draft = this.#entry().draft?.[this.#view];
    const result = draft === undefined ? undefined : this.#format.read(draft, this.#view);
    return result?.ok === false ? result : undefined;
  }

  /** Returns the error, worded for a form field, if the error is at or under `path`. */
  readonly errorAt = (path: string): string | undefined => {
    const message = this.error?.message;
    const isHere = message && `${errorPath(message)}.`.startsWith(`${path}.`);
    return isHere ? message.replace(/^\S+/, 'This') : undefined;
  };

  readonly setText = (text: string): void => {
    const entry = this.#entry();
    const view = this.#view;
    const result = this.#format.read(text, view);
    if (result.ok) this.#typed = { view, text, definition: result.value };
    this.#save(
      result.ok
        ? { ...entry, definition: result.value, draft: undefined }
        : { ...entry, draft: { ...entry.draft, [view]: text } },
    );
  };

  setView(view: View): void {
    this.#view = view;
  }
}
