import { fromBase64, toBase64 } from '../../formats/base64';
import type { Json } from '../../formats/json';
import { decodeText } from '../../formats/text-encoding';
import { writeFiles, writeWithin } from '../folder';
import { named, TEXT, type HostFunction, type Use } from './host-function';

const KEY = { type: 'string', maxLength: 200 };

/** `host.files`, a folder for each chat, and `host.store`, values for each tool. */
export const STORAGE: Record<string, HostFunction> = {
  'files.list': {
    schema: named({}),
    async run(_args, { world, need }) {
      await need('files read');
      return [...(await world.files.all())].map(([name, { size }]) => ({ name, size }));
    },
  },
  'files.read': {
    schema: named({ name: TEXT, binary: { type: 'boolean' } }, ['name']),
    async run({ name, binary }: { name: string; binary?: boolean }, { world, need }: Use) {
      await need('files read');
      const file = await world.files.get(name);
      if (!file)
        throw new Error(
          `There is no file ${name}. The files are: ${[...(await world.files.all()).keys()].slice(0, 50).join(', ') || 'none'}.`,
        );
      const bytes = new Uint8Array(await file.arrayBuffer());
      if (binary) return toBase64(bytes);
      const text = decodeText(bytes);
      if (!text.ok) throw new Error(`${name}: ${text.message}`);
      return text.value;
    },
  },
  'files.write': {
    schema: named({ name: TEXT, text: TEXT, bytes: TEXT }, ['name']),
    async run(
      { name, text = '', bytes }: { name: string; text?: string; bytes?: string },
      { world, need }: Use,
    ) {
      await need('files write');
      await writeFiles(
        world.files,
        new Map([[name, new Blob([bytes === undefined ? text : fromBase64(bytes)])]]),
      );
      return null;
    },
  },
  'files.remove': {
    schema: named({ name: TEXT }, ['name']),
    async run({ name }: { name: string }, { world, need }: Use) {
      await need('files write');
      await world.files.change(new Map([[name, undefined]]));
      return null;
    },
  },
  'store.keys': {
    schema: named({}),
    async run(_args, { installed, need }) {
      await need('store');
      return [...(await installed.values.all()).keys()];
    },
  },
  'store.get': {
    schema: named({ key: KEY }, ['key']),
    async run({ key }: { key: string }, { installed, need }: Use) {
      await need('store');
      const value = await installed.values.get(key);
      return value ? (JSON.parse(await value.text()) as Json) : null;
    },
  },
  'store.set': {
    schema: named({ key: KEY, value: {} }, ['key']),
    async run({ key, value = null }: { key: string; value?: Json }, { installed, need }: Use) {
      await need('store');
      await writeWithin(
        installed.values,
        new Map([[key, value === null ? undefined : new Blob([JSON.stringify(value)])]]),
      );
      return null;
    },
  },
};
