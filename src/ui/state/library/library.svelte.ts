import { DEFINITION_KINDS, newId } from '../../../agent';
import type { Policy } from '../../../policy/policy';
import type { Store } from '../../../store/store';
import {
  buildLibrary,
  definitionName,
  nextOrder,
  switchInLibrary,
  unusedName,
  type Definition,
  type Entry,
  type Library,
  type ToolEntry,
} from '../../../workbench/library/library';
import { afterPaint } from '../../browser/after-paint';
import type { Notices } from '../notices/notices.svelte';
import type { PreferencesState } from '../preferences/preferences.svelte';

type Kind = keyof Library;

interface LibraryDependencies {
  store: Store;
  notices: Notices;
  preferences: PreferencesState;
}

/** The tools, policies, agents and scenarios. A change shows at once, and is saved in the background. */
export class LibraryState implements Library {
  /** Settles when the library has been read and, on the first visit, filled with the starter entries. */
  readonly ready: Promise<void>;
  #pendingWrites = $state(0);
  #unsavedKeys = $state.raw<string[]>([]);
  #entries = $state.raw<Library>(buildLibrary(() => []));
  readonly #store: Store;
  readonly #notices: Notices;

  constructor({ store, notices, preferences }: LibraryDependencies) {
    this.#store = store;
    this.#notices = notices;
    this.ready = this.#load(preferences);
  }

  /** The number of writes in progress. */
  get pendingWrites(): number {
    return this.#pendingWrites;
  }

  /** The keys of the entries that could not be saved. The next write tries them again. */
  get unsavedKeys(): readonly string[] {
    return this.#unsavedKeys;
  }

  get tools(): readonly ToolEntry[] {
    return this.#entries.tools;
  }

  get policies(): readonly Entry<Policy>[] {
    return this.#entries.policies;
  }

  get agents(): Library['agents'] {
    return this.#entries.agents;
  }

  get scenarios(): Library['scenarios'] {
    return this.#entries.scenarios;
  }

  tool(key: string): ToolEntry | undefined {
    return this.tools.find((entry) => entry.key === key);
  }

  /** Applies a change to the current version of a tool. Does nothing if the tool has been deleted. */
  changeTool(key: string, change: (entry: ToolEntry) => Partial<ToolEntry>): void {
    const entry = this.tool(key);
    if (entry) void this.save('tools', { ...entry, ...change(entry) });
  }

  /** Adds an entry, and returns its key. */
  create(kind: Kind, definition: Definition, enabled: boolean): string {
    const key = newId();
    void this.save(kind, { key, enabled, order: nextOrder(this[kind]), definition });
    return key;
  }

  /** Adds a disabled copy without grants, and returns its key. */
  async duplicate(kind: Kind, { key, definition }: Entry<Definition>): Promise<string> {
    const name = unusedName(this, kind, definitionName(definition, kind));
    const copy = this.create(
      kind,
      { ...definition, [kind === 'policies' ? 'id' : 'name']: name },
      false,
    );
    const { blobStore } = this.#store;
    await this.#notices.saving(
      blobStore(`program ${key}`)
        .all()
        .then((blobs) => blobStore(`program ${copy}`).change(blobs)),
    );
    return copy;
  }

  /** Adds or replaces entries, and returns whether they were saved. */
  async save(kind: Kind, ...changed: Entry<Definition>[]): Promise<boolean> {
    this.#merge(kind, changed);
    const keys = [...this.#unsavedKeys, ...changed.map(({ key }) => key)];
    const needsSaving = ({ key }: Entry<Definition>): boolean => keys.includes(key);
    this.#pendingWrites++;
    const saved = await this.#notices.saving(
      this.#store.saveEntries(buildLibrary((kind) => this[kind].filter(needsSaving))),
    );
    this.#pendingWrites--;
    this.#unsavedKeys = [
      ...this.#unsavedKeys.filter((key) => !keys.includes(key)),
      ...(saved ? [] : keys),
    ];
    return saved;
  }

  setEnabled(kind: Kind, entry: Entry<Definition>, enabled: boolean): void {
    void this.save(kind, ...switchInLibrary<Definition>(this[kind], kind, entry, enabled));
  }

  async remove(kind: Kind, entry: Entry<Definition>): Promise<void> {
    const deleting = this.#store.deleteEntry(kind, entry.key);
    if (!(await this.#notices.saving(deleting))) return;
    const deletedBlobs = await deleting;
    const undo = async (): Promise<boolean> =>
      (await this.#notices.saving(this.#store.add({ blobs: deletedBlobs }))) &&
      this.save(kind, entry);
    this.#entries = { ...this.#entries, [kind]: this[kind].filter(({ key }) => key !== entry.key) };
    this.#notices.show({
      text: `Deleted ${definitionName(entry.definition, kind)}.`,
      action: { label: 'Undo', run: undo },
    });
  }

  /** Reads the library again. Changes that this tab has not saved yet are kept. */
  async reload(): Promise<void> {
    const before = this.#entries;
    const stored = await this.#store.library();
    const now = this.#entries;
    this.#entries = stored;
    for (const kind of DEFINITION_KINDS) {
      const isNewer = (entry: Entry<Definition>): boolean =>
        this.#unsavedKeys.includes(entry.key) || !before[kind].some((old) => old === entry);
      this.#merge(kind, now[kind].filter(isNewer));
    }
  }

  #merge(kind: Kind, changed: Entry<Definition>[]): void {
    // A replaced entry keeps its position, so that entries with equal `order` do not swap on every
    // change.
    const byKey = Object.fromEntries(
      [...this[kind], ...changed].map((entry) => [entry.key, entry]),
    );
    this.#entries = {
      ...this.#entries,
      [kind]: Object.values(byKey).sort((a, b) => a.order - b.order),
    };
  }

  async #load(preferences: PreferencesState): Promise<void> {
    await Promise.all([preferences.ready, this.reload()]);
    if (preferences.values.started) return;
    await afterPaint();
    if (await this.addMissingStarters()) await preferences.set({ started: true });
  }

  /** Adds the starter entries that were deleted, or that are newer than this library. Gives `false` if one could not be saved. */
  async addMissingStarters(): Promise<boolean> {
    const { STARTERS } = await import('../../../workbench/library/starters');
    const listMissing = (kind: Kind): Entry<Definition>[] =>
      STARTERS[kind].filter(({ key }) => !this[kind].some((entry) => entry.key === key));
    const saved = await Promise.all(
      DEFINITION_KINDS.map((kind) => this.save(kind, ...listMissing(kind))),
    );
    return saved.every(Boolean);
  }
}
