import { fromBase64, toBase64 } from '../../formats/base64';
import type { Json } from '../../formats/json';
import { decodeText } from '../../formats/text-encoding';
import { writeFiles, writeWithinQuota } from '../folder';
import { argumentsSchema, TEXT, type HostCallContext, type HostFunction } from './host-function';

const KEY = { type: 'string', maxLength: 200 };

/** `host.files` is the chat's folder, and `host.store` holds the tool's own values. */
export const STORAGE: Record<string, HostFunction> = {
  'files.list': {
    schema: argumentsSchema({}),
    async run(_args, { environment, requireGrant }) {
      await requireGrant('files read');
      return [...(await environment.files.all())].map(([name, { size }]) => ({ name, size }));
    },
  },
  'files.read': {
    schema: argumentsSchema({ name: TEXT, binary: { type: 'boolean' } }, ['name']),
    async run(
      { name, binary }: { name: string; binary?: boolean },
      { environment, requireGrant }: HostCallContext,
    ) {
      await requireGrant('files read');
      const file = await environment.files.get(name);
      if (!file)
        throw new Error(
          `There is no file ${name}. The files are: ${[...(await environment.files.all()).keys()].slice(0, 50).join(', ') || 'none'}.`,
        );
      const bytes = new Uint8Array(await file.arrayBuffer());
      if (binary) return toBase64(bytes);
      const text = decodeText(bytes);
      if (!text.ok) throw new Error(`${name}: ${text.message}`);
      return text.value;
    },
  },
  'files.write': {
    schema: argumentsSchema({ name: TEXT, text: TEXT, bytes: TEXT }, ['name']),
    async run(
      { name, text = '', bytes }: { name: string; text?: string; bytes?: string },
      { environment, requireGrant }: HostCallContext,
    ) {
      await requireGrant('files write');
      await writeFiles(
        environment.files,
        new Map([[name, new Blob([bytes === undefined ? text : fromBase64(bytes)])]]),
      );
      return null;
    },
  },
  'files.remove': {
    schema: argumentsSchema({ name: TEXT }, ['name']),
    async run({ name }: { name: string }, { environment, requireGrant }: HostCallContext) {
      await requireGrant('files write');
      await environment.files.change(new Map([[name, undefined]]));
      return null;
    },
  },
  'store.keys': {
    schema: argumentsSchema({}),
    async run(_args, { installed, requireGrant }) {
      await requireGrant('store');
      return [...(await installed.values.all()).keys()];
    },
  },
  'store.get': {
    schema: argumentsSchema({ key: KEY }, ['key']),
    async run({ key }: { key: string }, { installed, requireGrant }: HostCallContext) {
      await requireGrant('store');
      const value = await installed.values.get(key);
      return value ? (JSON.parse(await value.text()) as Json) : null;
    },
  },
  'store.set': {
    schema: argumentsSchema({ key: KEY, value: {} }, ['key']),
    async run(
      { key, value = null }: { key: string; value?: Json },
      { installed, requireGrant }: HostCallContext,
    ) {
      await requireGrant('store');
      await writeWithinQuota(
        installed.values,
        new Map([[key, value === null ? undefined : new Blob([JSON.stringify(value)])]]),
      );
      return null;
    },
  },
};
