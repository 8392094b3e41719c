import { Directory, File, OpenFile, PreopenDirectory, wasi } from '@bjorn3/browser_wasi_shim';
import type { FileTimes } from './file-times';

export type WasiFiles = Map<string, Uint8Array>;

/** A program's files live outside its memory, so they have limits of their own. */
export interface DiskQuota {
  fileBytes: number;
  /**
   * The bytes that remain. Every growth of a file uses some up, and deleting a file gives none
   * back.
   */
  bytes: number;
}

/** What all the files of one program share. */
export interface Disk {
  quota: DiskQuota;
  times: FileTimes;
}

/**
 * An open file that respects the quota, grows by doubling, and has POSIX's append mode. The shim's
 * own has no limit, copies the whole file at every append, and seeks to the end only on opening.
 */
export class BoundedFile extends OpenFile {
  readonly #quota: DiskQuota;
  readonly #times: FileTimes;
  #flags: number;

  constructor(file: File, { quota, times }: Disk, flags = 0) {
    super(file);
    this.#quota = quota;
    this.#times = times;
    this.#flags = flags;
  }

  override fd_fdstat_get(): { ret: number; fdstat: wasi.Fdstat } {
    const fdstat = new wasi.Fdstat(wasi.FILETYPE_REGULAR_FILE, this.#flags);
    return { ret: wasi.ERRNO_SUCCESS, fdstat };
  }

  /** Only append mode can change. A program that could set non-blocking mode would go on to poll the file. */
  override fd_fdstat_set_flags(flags: number): number {
    if ((flags ^ this.#flags) & ~wasi.FDFLAGS_APPEND) return wasi.ERRNO_NOTSUP;
    this.#flags = flags;
    return wasi.ERRNO_SUCCESS;
  }

  override fd_write(data: Uint8Array): { ret: number; nwritten: number } {
    const offset = this.#flags & wasi.FDFLAGS_APPEND ? this.file.size : this.file_pos;
    const written = this.fd_pwrite(data, offset);
    if (written.nwritten > 0) this.file_pos = offset + BigInt(written.nwritten);
    return written;
  }

  override fd_pwrite(data: Uint8Array, offset: bigint): { ret: number; nwritten: number } {
    if (data.length === 0) return { ret: wasi.ERRNO_SUCCESS, nwritten: 0 };
    const ret = this.#growTo(Number(offset) + data.length);
    if (ret) return { ret, nwritten: 0 };
    this.#times.markModified(this.file);
    return super.fd_pwrite(data, offset);
  }

  override fd_allocate(offset: bigint, length: bigint): number {
    return this.#growTo(Number(offset + length));
  }

  override fd_filestat_set_size(size: bigint): number {
    if (size < this.file.size) this.file.data = this.file.data.slice(0, Number(size));
    this.#times.markModified(this.file);
    return this.#growTo(Number(size));
  }

  #growTo(size: number): number {
    const { data } = this.file;
    if (size <= data.length) return wasi.ERRNO_SUCCESS;
    if (size > this.#quota.fileBytes) return wasi.ERRNO_FBIG;
    if (size - data.length > this.#quota.bytes) return wasi.ERRNO_NOSPC;
    this.#quota.bytes -= size - data.length;
    const fits = size <= data.buffer.byteLength;
    this.file.data = new Uint8Array(fits ? data.buffer : new ArrayBuffer(size * 2), 0, size);
    if (!fits) this.file.data.set(data);
    return wasi.ERRNO_SUCCESS;
  }
}

/** Creates a root directory that holds the files. A `/` in a name makes a subdirectory. */
export function mount(files: WasiFiles): PreopenDirectory {
  const root = new PreopenDirectory('/', new Map());
  for (const [name, bytes] of files) {
    const parts = name.split('/');
    const parent = parts.slice(0, -1).reduce((directory, part) => {
      const found = directory.contents.get(part);
      const child = found instanceof Directory ? found : new Directory(new Map());
      directory.contents.set(part, child);
      return child;
    }, root.dir);
    parent.contents.set(parts.at(-1) ?? name, new File(bytes));
  }
  return root;
}

export function collectFiles(root: PreopenDirectory): WasiFiles {
  const files: WasiFiles = new Map();
  const directories = new Map<Directory, string>([[root.dir, '']]);
  for (const [directory, path] of directories) {
    for (const [name, inode] of directory.contents) {
      if (inode instanceof File) files.set(path + name, inode.data);
      else if (inode instanceof Directory && !directories.has(inode))
        directories.set(inode, `${path}${name}/`);
    }
  }
  return files;
}
