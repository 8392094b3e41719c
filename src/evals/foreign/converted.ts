import type { RawCase } from '../inputs/raw-case';

/** Cases that were read from a file of another format. */
export interface ConvertedCases {
  name?: string;
  cases: RawCase[];
  /** How the file was understood, and what was left out. */
  notes: string[];
}
