import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as Esbuild from 'esbuild-wasm';
import { errorMessage, type Result } from '../formats/result';

/** esbuild starts its own program from the files beside it, so the build copies it into the package whole. */
function loadEsbuild(): typeof Esbuild {
  const moduleUrl = import.meta.url;
  const packaged = fileURLToPath(new URL('esbuild/lib/main.js', moduleUrl));
  return createRequire(moduleUrl)(
    existsSync(packaged) ? packaged : 'esbuild-wasm',
  ) as typeof Esbuild;
}

/** Joins a tool and everything that it imports into one source. None of the code is run. `inputs` are the files that were read. */
export async function bundleTool(
  file: string,
): Promise<Result<{ source: string; inputs: string[] }>> {
  const folder = path.dirname(path.resolve(file));
  try {
    const { outputFiles, metafile } = await loadEsbuild().build({
      entryPoints: [path.basename(file)],
      absWorkingDir: folder,
      bundle: true,
      write: false,
      metafile: true,
      format: 'esm',
      platform: 'browser',
      target: 'es2023',
      charset: 'utf8',
      legalComments: 'eof',
      logLevel: 'silent',
    });
    const inputs = Object.keys(metafile.inputs).map((input) => path.resolve(folder, input));
    return { ok: true, value: { source: outputFiles[0]?.text ?? '', inputs } };
  } catch (error) {
    const { errors = [] } = error as Partial<Esbuild.BuildFailure>;
    return {
      ok: false,
      message: errors.slice(0, 5).map(describeError).join('\n') || errorMessage(error),
    };
  }
}

function describeError({ text, location, notes }: Esbuild.Message): string {
  const needsNode = notes.some((note) => note.text.includes('built into node'));
  const advice = needsNode
    ? ". The sandbox has none of Node's modules, so only pure JavaScript can be imported"
    : '';
  return `${location ? `${location.file}, line ${location.line}: ` : ''}${text}${advice}.`;
}
