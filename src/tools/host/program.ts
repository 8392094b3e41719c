import type { WasiFiles } from '../../sandbox/wasi/disk';
import type { BlobChanges, BlobStore } from '../blob-store';
import { FailureError } from '../failure-error';
import { FOLDER_LIMITS, writeFiles } from '../folder';
import { resolveLimits } from '../tool';
import { argumentsSchema, TEXT, type HostCallContext, type HostFunction } from './host-function';

const readBytes = async (blob: Blob): Promise<Uint8Array> =>
  new Uint8Array(await blob.arrayBuffer());

async function readAllFiles(folder: BlobStore): Promise<WasiFiles> {
  return new Map(
    await Promise.all(
      [...(await folder.all())].map(async ([name, blob]) => [name, await readBytes(blob)] as const),
    ),
  );
}

function findChanges(before: WasiFiles, after: WasiFiles): BlobChanges {
  const changes: BlobChanges = new Map(
    [...before.keys()].filter((name) => !after.has(name)).map((name) => [name, undefined]),
  );
  for (const [name, bytes] of after) {
    const old = before.get(name);
    if (old?.length !== bytes.length || old.some((byte, index) => byte !== bytes[index]))
      changes.set(name, new Blob([bytes.slice()]));
  }
  return changes;
}

/**
 * `host.program` runs the tool's own WASI program. Running it needs no grant, but access to the
 * chat's files does.
 */
export const PROGRAM: HostFunction = {
  schema: argumentsSchema({
    args: { type: 'array', items: TEXT },
    stdin: TEXT,
    files: { type: 'boolean' },
  }),

  async run(
    {
      args = [],
      stdin = '',
      files: wantsFiles,
    }: { args?: string[]; stdin?: string; files?: boolean },
    { environment, installed, scope, requireGrant }: HostCallContext,
  ) {
    const { tool } = installed;
    const program = await installed.program();
    if (!program || !tool.program)
      throw new Error('This tool has no program. Choose a .wasm file in its editor.');
    if (!environment.runCommand) throw new Error('WASI programs cannot be run here.');
    if (wantsFiles) await requireGrant('files read');
    const before = wantsFiles ? await readAllFiles(environment.files) : undefined;

    const command = {
      program: await readBytes(program),
      args: [tool.program.name, ...args],
      stdin,
      files: before,
    };
    const result = await environment.runCommand(
      { ...command, limits: resolveLimits(tool), quota: FOLDER_LIMITS },
      scope.signal,
    );
    if (!result.ok) throw new FailureError(result.error);
    const { files: after, ...exit } = result.value;
    const changes = before && after ? findChanges(before, after) : new Map<string, undefined>();
    if (changes.size > 0) {
      await requireGrant('files write');
      await writeFiles(environment.files, changes);
    }
    return exit;
  },
};
