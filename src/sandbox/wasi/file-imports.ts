import { OpenDirectory, OpenFile, wasi, type Inode, type WASI } from '@bjorn3/browser_wasi_shim';
import { BoundedFile, type Disk } from './disk';

export type Import = (...args: never[]) => unknown;

type Path = [directory: number, address: number, length: number];
type FlaggedPath = [directory: number, lookupFlags: number, address: number, length: number];
type TimesChange = [accessed: bigint, modified: bigint, flags: number];
type OpenParameters = [
  ...path: FlaggedPath,
  openFlags: number,
  rights: bigint,
  inheritedRights: bigint,
  fdFlags: number,
  fdAddress: number,
];

const MAX_OPENS = 100_000;

/** The WASI imports for files whose versions in the shim lack limits, append mode or times. */
export function buildFileImports(
  { wasiImport, fds }: WASI,
  disk: Disk,
  view: () => DataView,
): Record<string, Import> {
  const { times } = disk;
  const callShim = (name: string, params: unknown[]): number =>
    (wasiImport[name] as (...params: unknown[]) => number)(...params);
  let opens = 0;

  function findOpened(fd: number): Inode | undefined {
    const opened = fds[fd];
    if (opened instanceof OpenDirectory) return opened.dir;
    return opened instanceof OpenFile ? opened.file : undefined;
  }

  /** `suffix` is added to the path that stands in memory. */
  function lookUp(fd: number, address: number, length: number, suffix = ''): Inode | undefined {
    const path = new TextDecoder().decode(new Uint8Array(view().buffer, address, length));
    return fds[fd]?.path_lookup(path + suffix, 0).inode_obj ?? undefined;
  }

  function markParentModified(fd: number, address: number, length: number): void {
    const parent = lookUp(fd, address, length, '/..');
    if (parent) times.markModified(parent);
  }

  function markCreated(fd: number, address: number, length: number): void {
    const created = lookUp(fd, address, length);
    if (created) times.markCreated(created);
    markParentModified(fd, address, length);
  }

  /** The last parameter is where the `filestat` goes. */
  const getStatWithTimes =
    (name: string) =>
    (...params: number[]): number => {
      const errno = callShim(name, params);
      if (!errno) times.writeInto(view(), params.at(-1) ?? 0);
      return errno;
    };

  const remove =
    (name: string) =>
    (...path: Path): number => {
      const errno = callShim(name, path);
      if (!errno) markParentModified(...path);
      return errno;
    };

  return {
    fd_filestat_get: getStatWithTimes('fd_filestat_get'),
    path_filestat_get: getStatWithTimes('path_filestat_get'),
    path_unlink_file: remove('path_unlink_file'),
    path_remove_directory: remove('path_remove_directory'),

    fd_filestat_set_times(fd: number, ...change: TimesChange) {
      const inode = findOpened(fd);
      return inode ? times.set(inode, ...change) : wasi.ERRNO_BADF;
    },

    path_filestat_set_times(
      ...[fd, , address, length, ...change]: [...FlaggedPath, ...TimesChange]
    ) {
      const inode = lookUp(fd, address, length);
      return inode ? times.set(inode, ...change) : wasi.ERRNO_NOENT;
    },

    path_rename(...params: [...Path, ...Path]) {
      const errno = callShim('path_rename', params);
      if (!errno)
        for (const path of [params.slice(0, 3), params.slice(3)])
          markParentModified(...(path as Path));
      return errno;
    },

    path_create_directory(...path: Path) {
      if (++opens > MAX_OPENS) return wasi.ERRNO_NOSPC;
      if (lookUp(...path)) return wasi.ERRNO_EXIST;
      const errno = callShim('path_create_directory', path);
      if (!errno) markCreated(...path);
      return errno;
    },

    path_open(...params: OpenParameters) {
      const [directory, , address, length, openFlags, , , fdFlags, fdAddress] = params;
      if (++opens > MAX_OPENS) return wasi.ERRNO_MFILE;
      const existing = lookUp(directory, address, length);
      const errno = callShim('path_open', params);
      if (errno) return errno;
      if (!existing) markCreated(directory, address, length);
      else if (openFlags & wasi.OFLAGS_TRUNC) times.markModified(existing);
      const fd = view().getUint32(fdAddress, true);
      const opened = fds[fd];
      if (opened instanceof OpenFile) fds[fd] = new BoundedFile(opened.file, disk, fdFlags);
      return errno;
    },
  };
}
