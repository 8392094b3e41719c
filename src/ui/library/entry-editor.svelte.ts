import { errorPath, type ResultWithLine } from '../../formats/yaml';
import type { Definition, Entry } from '../../workbench/library/library';

/** How a definition is shown in the views of an editor. A form's text is its fields, as JSON. */
interface ViewFormat<T extends Definition, View> {
  views: readonly [View, ...View[]];
  write: (definition: T, view: View) => string;
  read: (text: string, view: View) => ResultWithLine<T>;
}

/** The editing of an entry. What is valid takes effect at once, and what is not is kept as a draft. */
export class EntryEditor<T extends Definition, View extends string> {
  #view: View;
  /** What made the definition, which is not to be reformatted under the cursor. */
  #typed = $state.raw<{ view: View; text: string; definition: T }>();
  readonly #entry: () => Entry<T>;
  readonly #save: (entry: Entry<T>) => unknown;
  readonly #notation: ViewFormat<T, View>;

  constructor(
    entry: () => Entry<T>,
    save: (entry: Entry<T>) => unknown,
    notation: ViewFormat<T, View>,
  ) {
    this.#entry = entry;
    this.#save = save;
    this.#notation = notation;
    const { views } = notation;
    this.#view = $state(views.find((view) => entry().draft?.[view] !== undefined) ?? views[0]);
  }

  get view(): View {
    return this.#view;
  }

  get text(): string {
    const { definition, draft } = this.#entry();
    const typed = this.#typed;
    const own =
      typed?.definition === definition && typed.view === this.#view ? typed.text : undefined;
    return draft?.[this.#view] ?? own ?? this.#notation.write(definition, this.#view);
  }

  get error(): { message: string; line?: number } | undefined {
    const draft = this.#entry().draft?.[this.#view];
    const result = draft === undefined ? undefined : this.#notation.read(draft, this.#view);
    return result?.ok === false ? result : undefined;
  }

  /** The fault, in words for its field, if it lies at or under a path. */
  readonly errorAt = (path: string): string | undefined => {
    const message = this.error?.message;
    const isHere = message && `${errorPath(message)}.`.startsWith(`${path}.`);
    return isHere ? message.replace(/^\S+/, 'This') : undefined;
  };

  readonly setText = (text: string): void => {
    const [entry, view] = [this.#entry(), this.#view];
    const result = this.#notation.read(text, view);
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
