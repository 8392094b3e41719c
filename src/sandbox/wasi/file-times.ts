import { wasi, type Inode } from '@bjorn3/browser_wasi_shim';

const NS_PER_MS = 1_000_000n;
/** Where each time stands in WASI's `filestat`. The shim writes them at the wrong offsets. */
const OFFSETS = { accessed: 40, modified: 48, changed: 56 };
const INODE_OFFSET = 8;

type Times = Record<keyof typeof OFFSETS, bigint>;

const now = (): bigint => BigInt(Date.now()) * NS_PER_MS;

/** The times of a program's files and directories, which the shim does not keep. */
export class FileTimes {
  readonly #byInode = new Map<bigint, Times>();
  /** Files that the program is given are dated at its start. */
  readonly #start = now();

  markCreated({ ino }: Inode): void {
    const time = now();
    this.#byInode.set(ino, { accessed: time, modified: time, changed: time });
  }

  markModified({ ino }: Inode): void {
    const time = now();
    this.#byInode.set(ino, { ...this.#get(ino), modified: time, changed: time });
  }

  /** Sets the times that `flags` choose, as `utimensat` does. Returns an error number. */
  set({ ino }: Inode, accessed: bigint, modified: bigint, flags: number): number {
    const times = { ...this.#get(ino), changed: now() };
    for (const [name, given, useGiven, useNow] of [
      ['accessed', accessed, wasi.FSTFLAGS_ATIM, wasi.FSTFLAGS_ATIM_NOW],
      ['modified', modified, wasi.FSTFLAGS_MTIM, wasi.FSTFLAGS_MTIM_NOW],
    ] as const) {
      if (flags & useGiven && flags & useNow) return wasi.ERRNO_INVAL;
      if (flags & (useGiven | useNow)) times[name] = flags & useNow ? times.changed : given;
    }
    this.#byInode.set(ino, times);
    return wasi.ERRNO_SUCCESS;
  }

  /** Completes a `filestat` that the shim has written at `address`. */
  writeInto(memory: DataView, address: number): void {
    const times = this.#get(memory.getBigUint64(address + INODE_OFFSET, true));
    for (const [name, offset] of Object.entries(OFFSETS))
      memory.setBigUint64(address + offset, times[name as keyof Times], true);
  }

  #get(ino: bigint): Times {
    const start = this.#start;
    return this.#byInode.get(ino) ?? { accessed: start, modified: start, changed: start };
  }
}
