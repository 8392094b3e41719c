import { strToU8, zipSync } from 'fflate';
import type { EvalArchive } from '../../../evals/archive';
import { detectExtension } from '../../../evals/dataset';
import type { DatasetSource } from '../../../evals/files';
import { writeLoadReport, type LoadReport } from '../../../evals/load/report';
import { writeResults, type EvalResults } from '../../../evals/run-file';
import { toFileName } from '../../../exchange/files/file-name';

type NamedFile = [name: string, text: string];

export const toDatasetFile = ({ name, text }: DatasetSource): NamedFile => [
  toFileName(name, detectExtension(text)),
  text,
];
export const toResultsFile = (results: EvalResults): NamedFile => [
  toFileName(results.run.dataset, 'results.json'),
  writeResults(results),
];
export const toLoadReportFile = (report: LoadReport): NamedFile => [
  toFileName(report.model, 'load.json'),
  writeLoadReport(report),
];

/**
 * Packs every dataset, run and load test into a ZIP that the Evals screen can import. Returns
 * nothing if there are none.
 */
export async function zipArchive(
  archive: EvalArchive,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const files = [
    ...(await archive.datasets.all()).map(toDatasetFile),
    ...(await Promise.all((await archive.runs.all()).map((run) => archive.results(run)))).map(
      toResultsFile,
    ),
    ...(await archive.loads.all()).map(toLoadReportFile),
  ];
  // Each file gets its own folder, because names may repeat.
  const entries = files.map(
    ([name, text], index) => [`${index + 1}/${name}`, strToU8(text)] as const,
  );
  return files.length > 0 ? new Uint8Array(zipSync(Object.fromEntries(entries))) : undefined;
}
