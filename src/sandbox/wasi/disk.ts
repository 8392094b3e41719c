import { Directory, File, OpenFile, PreopenDirectory, wasi } from '@bjorn3/browser_wasi_shim';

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

/**
 * An open file that respects the quota and grows by doubling. The shim's own copies the whole file
 * at every append, and has no limit.
 */
export class BoundedFile extends OpenFile {
  readonly #quota: DiskQuota;

  constructor({ file, file_pos }: OpenFile, quota: DiskQuota) {
    super(file);
    this.file_pos = file_pos;
    this.#quota = quota;
  }

  override fd_write(data: Uint8Array): { ret: number; nwritten: number } {
    const ret = this.#growTo(Number(this.file_pos) + data.length);
    return ret ? { ret, nwritten: 0 } : super.fd_write(data);
  }

  override fd_pwrite(data: Uint8Array, offset: bigint): { ret: number; nwritten: number } {
    const ret = this.#growTo(Number(offset) + data.length);
    return ret ? { ret, nwritten: 0 } : super.fd_pwrite(data, offset);
  }

  override fd_allocate(offset: bigint, length: bigint): number {
    return this.#growTo(Number(offset + length));
  }

  override fd_filestat_set_size(size: bigint): number {
    if (size < this.file.size) this.file.data = this.file.data.slice(0, Number(size));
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
