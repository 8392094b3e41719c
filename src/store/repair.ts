import { POINTS, UNTITLED, type DefinitionKind } from '../agent';
import type { Policy } from '../policy/policy';
import type { Chat } from '../workbench/library/chat';
import { NOUNS, type Definition, type Entry } from '../workbench/library/library';
import type { Draft, MessageRecord, Preferences } from './database';
import { matchesShape, repairRecord, type FieldShapes, type RecordShape } from './record-shape';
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

const DEFINITION_SHAPES = { tools: TOOL, agents: AGENT, scenarios: SCENARIO };
const LOST_TEXT = '[This text is damaged in the browser’s storage.]';

/**
 * Describes the records of a collection. `noun` names one of them to the user. With `defaults`, a
 * damaged record is repaired, and without them it is left out.
 */
export type CollectionSchema<T> =
  | { noun: string; shape: FieldShapes; defaults: (id: string) => Partial<T> }
  | { noun: string; shape: RecordShape; defaults?: undefined };

/**
 * Stands in for a damaged policy, because a partly repaired one might allow what the original
 * denied.
 */
const createDenyAllPolicy = (id: string): Policy => ({
  id,
  applies_to: [...POINTS],
  condition: { always: true },
  action: 'deny',
  reason: 'This policy is damaged in the browser’s storage. Write it again, or delete it.',
});

/**
 * Checks what is read from the database, and returns what can be recovered of a damaged record.
 * Nothing is written, so the stored record stays as it is until the user changes it.
 */
export class RecordRepairer {
  readonly #report: (noun: string) => void;

  constructor(report: (noun: string) => void) {
    this.#report = report;
  }

  preferences(stored: Preferences): Preferences {
    return this.#repair('setting', stored, PREFERENCES);
  }

  draft(stored: Draft): Draft {
    return this.#repair('draft', stored, DRAFT);
  }

  readonly chat = (stored: Chat): Chat =>
    this.#repair('chat', stored, CHAT, {
      title: UNTITLED,
      createdAt: 0,
      updatedAt: 0,
      settings: {},
      // No message has this id, so `ChatWriter` shows the newest branch.
      leaf: '',
    });

  /**
   * Repairs messages and their links. If the records start at the beginning of their chat, every
   * parent must be among them.
   */
  records(stored: MessageRecord[], startsAtBeginning: boolean): MessageRecord[] {
    const loadedIds = new Set(stored.map(({ message }) => message.id));
    const seen = new Set<string | null>([null]);
    return stored.map((record, index) => {
      const parent = stored[index - 1]?.message.id ?? null;
      const defaults = { parent, content: LOST_TEXT, role: 'assistant' } as const;
      let message = this.#repair('message', record.message, MESSAGE, defaults);
      if (!seen.has(message.parent) && (startsAtBeginning || loadedIds.has(message.parent ?? ''))) {
        this.#report('message');
        message = { ...message, parent };
      }
      seen.add(message.id);
      return message === record.message ? record : { ...record, message };
    });
  }

  entry(kind: DefinitionKind, stored: Entry<Definition>): Entry<Definition> {
    const noun = NOUNS[kind];
    const entry = this.#repair(noun, stored, ENTRY, { enabled: kind === 'policies', order: 0 });
    if (kind !== 'policies') {
      const defaults = { name: 'damaged', description: '', parameters: {}, source: '' };
      return {
        ...entry,
        definition: this.#repair(noun, entry.definition, DEFINITION_SHAPES[kind], defaults),
      };
    }
    if (matchesShape(entry.definition, POLICY)) return entry;
    this.#report(noun);
    const { id } = repairRecord(entry.definition as Policy, { id: 'string' }, { id: 'damaged' });
    return { ...entry, definition: createDenyAllPolicy(id) };
  }

  /** Leaves out damaged records, where a part of one would be useless. */
  keepIntact<T>(noun: string, stored: readonly T[], shape: RecordShape): T[] {
    const intact = stored.filter((record) => matchesShape(record, shape));
    if (intact.length < stored.length) this.#report(noun);
    return intact;
  }

  collectionRecord<T extends object>(
    stored: T,
    id: string,
    { noun, shape, defaults }: CollectionSchema<T>,
  ): T | undefined {
    return defaults
      ? this.#repair(noun, stored, shape, defaults(id))
      : this.keepIntact(noun, [stored], shape)[0];
  }

  #repair<T extends object>(
    noun: string,
    stored: T,
    shape: FieldShapes,
    defaults: Partial<T> = {},
  ): T {
    const repaired = repairRecord(stored, shape, defaults);
    if (repaired !== stored) this.#report(noun);
    return repaired;
  }
}
