export const DOCUMENT_LIMITS = {
  bytes: 50_000_000,
  /** A Word or Excel file is a ZIP, and is unpacked in memory. */
  unpackedBytes: 500_000_000,
  pages: 2000,
  rows: 1_000_000,
  columns: 1000,
};

export const SQL_LIMITS = {
  timeMs: 10_000,
  /** What a query may use beyond the tables themselves. */
  memoryMiB: 256,
  rows: 1000,
  resultCharacters: 500_000,
};

export const formatCount = (count: number): string => count.toLocaleString('en');
