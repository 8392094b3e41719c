import { POINTS, UNTITLED, type DefinitionKind } from '../agent';
import type { Policy } from '../policy/policy';
import type { Chat } from '../workbench/library/chat';
import { NOUNS, type Definition, type Entry } from '../workbench/library/library';
import type { Draft, MessageRecord, Preferences } from './database';
import { matchesShape, repairRecord, type FieldShapes } from './record-shape';
import {
  AGENT,
  CHAT,
  DRAFT,
  ENTRY,
  MESSAGE,
  POLICY,
  PREFERENCES,
  SCENARIO,
  TOOL,
} from './stored-shapes';

const DEFINITIONS = { tools: TOOL, agents: AGENT, scenarios: SCENARIO };
const LOST = '[This text is damaged in the browser’s storage.]';

/** What a drawer holds. With `spare`, a damaged record is salvaged. Without, it is left out. */
export interface CollectionSchema<T> {
  noun: string;
  shape: FieldShapes;
  defaults?: (id: string) => Partial<T>;
}

/** What is left of a policy may let through what the whole did not. */
const denyingAll = (id: string): Policy => ({
  id,
  applies_to: [...POINTS],
  condition: { always: true },
  action: 'deny',
  reason: 'This policy is damaged in the browser’s storage. Write it again, or delete it.',
});

/**
 * Stands between the database and its readers, and gives them what can be saved of a damaged
 * record. It writes nothing, so the record stays as it is until the user changes it.
 */
export class RecordRepairer {
  readonly #report: (what: string) => void;

  constructor(report: (what: string) => void) {
    this.#report = report;
  }

  preferences(stored: Preferences): Preferences {
    return this.#salvage('setting', stored, PREFERENCES);
  }

  draft(stored: Draft): Draft {
    return this.#salvage('draft', stored, DRAFT);
  }

  readonly chat = (stored: Chat): Chat =>
    this.#salvage('chat', stored, CHAT, {
      title: UNTITLED,
      createdAt: 0,
      updatedAt: 0,
      settings: {},
      // No message has this id, so the journal looks for the newest branch.
      leaf: '',
    });

  /** With `isWhole` they begin where their chat does, and so hold every parent. */
  records(stored: MessageRecord[], isWhole: boolean): MessageRecord[] {
    const toCome = new Set(stored.map(({ message }) => message.id));
    const seen = new Set<string | null>([null]);
    return stored.map((record, index) => {
      const parent = stored[index - 1]?.message.id ?? null;
      const spare = { parent, content: LOST, role: 'assistant' } as const;
      let message = this.#salvage('message', record.message, MESSAGE, spare);
      if (!seen.has(message.parent) && (isWhole || toCome.has(message.parent ?? ''))) {
        this.#report('message');
        message = { ...message, parent };
      }
      seen.add(message.id);
      return message === record.message ? record : { ...record, message };
    });
  }

  entry(kind: DefinitionKind, stored: Entry<Definition>): Entry<Definition> {
    const what = NOUNS[kind];
    const entry = this.#salvage(what, stored, ENTRY, { enabled: kind === 'policies', order: 0 });
    if (kind !== 'policies') {
      const spare = { name: 'damaged', description: '', parameters: {}, source: '' };
      return {
        ...entry,
        definition: this.#salvage(what, entry.definition, DEFINITIONS[kind], spare),
      };
    }
    if (matchesShape(entry.definition, POLICY)) return entry;
    this.#report(what);
    const { id } = repairRecord(entry.definition as Policy, { id: 'string' }, { id: 'damaged' });
    return { ...entry, definition: denyingAll(id) };
  }

  /** For records of a log, which are of no use in part. */
  keepIntact<T>(what: string, stored: readonly T[], fields: FieldShapes): T[] {
    const sound = stored.filter((record) => matchesShape(record, fields));
    if (sound.length < stored.length) this.#report(what);
    return sound;
  }

  collectionRecord<T extends object>(
    stored: T,
    id: string,
    { noun, shape, defaults }: CollectionSchema<T>,
  ): T | undefined {
    return defaults
      ? this.#salvage(noun, stored, shape, defaults(id))
      : this.keepIntact(noun, [stored], shape)[0];
  }

  #salvage<T extends object>(
    what: string,
    stored: T,
    fields: FieldShapes,
    spare: Partial<T> = {},
  ): T {
    const saved = repairRecord(stored, fields, spare);
    if (saved !== stored) this.#report(what);
    return saved;
  }
}
