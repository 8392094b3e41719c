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

/** The tools, policies, agents and scenarios. A change shows at once, and is written behind. */
export class LibraryState implements Library {
  /** Settles when it has been read, and, if it is new, given its starters. */
  readonly ready: Promise<void>;
  /** The number of writes under way. */
  pendingWrites = $state(0);
  /** The entries that could not be written, by key. They go with the next write. */
  unsavedKeys = $state.raw<string[]>([]);
  #entries = $state.raw<Library>(buildLibrary(() => []));
  readonly #store: Store;
  readonly #notices: Notices;

  constructor(store: Store, notices: Notices, preferences: PreferencesState) {
    this.#store = store;
    this.#notices = notices;
    this.ready = this.#start(preferences);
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

  /** Changes a tool as it is now, if it is still there. */
  changeTool(key: string, change: (entry: ToolEntry) => Partial<ToolEntry>): void {
    const entry = this.tool(key);
    if (entry) void this.save('tools', { ...entry, ...change(entry) });
  }

  /** Adds an entry, and gives its key. */
  create(kind: Kind, definition: Definition, enabled: boolean): string {
    const key = newId();
    void this.save(kind, { key, enabled, order: nextOrder(this[kind]), definition });
    return key;
  }

  /** Adds a copy that is switched off and has no grants, and gives its key. */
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

  async save(kind: Kind, ...changed: Entry<Definition>[]): Promise<boolean> {
    this.#merge(kind, changed);
    const keys = [...this.unsavedKeys, ...changed.map(({ key }) => key)];
    const due = ({ key }: Entry<Definition>): boolean => keys.includes(key);
    this.pendingWrites++;
    const saved = await this.#notices.saving(
      this.#store.saveEntries(buildLibrary((kind) => this[kind].filter(due))),
    );
    this.pendingWrites--;
    this.unsavedKeys = [
      ...this.unsavedKeys.filter((key) => !keys.includes(key)),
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
    const shelved = await deleting;
    const undo = async (): Promise<boolean> =>
      (await this.#notices.saving(this.#store.add({ blobs: shelved }))) && this.save(kind, entry);
    this.#entries = { ...this.#entries, [kind]: this[kind].filter(({ key }) => key !== entry.key) };
    this.#notices.show({
      text: `Deleted ${definitionName(entry.definition, kind)}.`,
      action: { label: 'Undo', run: undo },
    });
  }

  /** Takes in what was written from elsewhere. */
  async reload(): Promise<void> {
    const before = this.#entries;
    const stored = await this.#store.library();
    const now = this.#entries;
    this.#entries = stored;
    for (const kind of DEFINITION_KINDS) {
      const isNewer = (entry: Entry<Definition>): boolean =>
        this.unsavedKeys.includes(entry.key) || !before[kind].some((old) => old === entry);
      this.#merge(kind, now[kind].filter(isNewer));
    }
  }

  #merge(kind: Kind, changed: Entry<Definition>[]): void {
    // Each keeps its place, so that two with the same number do not trade theirs at every change.
    const byKey = Object.fromEntries(
      [...this[kind], ...changed].map((entry) => [entry.key, entry]),
    );
    this.#entries = {
      ...this.#entries,
      [kind]: Object.values(byKey).sort((a, b) => a.order - b.order),
    };
  }

  async #start(preferences: PreferencesState): Promise<void> {
    await Promise.all([preferences.ready, this.reload()]);
    if (preferences.values.started) return;
    await afterPaint();
    const { STARTERS } = await import('../../../workbench/library/starters');
    const lacking = (kind: Kind): Entry<Definition>[] =>
      STARTERS[kind].filter(({ key }) => !this[kind].some((entry) => entry.key === key));
    const saved = await Promise.all(
      DEFINITION_KINDS.map((kind) => this.save(kind, ...lacking(kind))),
    );
    if (saved.every(Boolean)) await preferences.set({ started: true });
  }
}
