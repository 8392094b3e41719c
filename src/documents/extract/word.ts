import mammoth from 'mammoth';
import { errorMessage, InputError } from '../../formats/result';
import { extractHtml } from './html';

/** Goes by way of HTML, which keeps headings, lists, tables and footnotes. */
export async function extractWord(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  // The library's browser build reads `arrayBuffer`, and its Node build `buffer`.
  const input = { arrayBuffer: bytes.buffer, buffer: bytes };
  const convertImage = mammoth.images.imgElement(() => Promise.resolve({ src: '' }));
  try {
    return extractHtml((await mammoth.convertToHtml(input, { convertImage })).value);
  } catch (error) {
    throw new InputError(`It is a damaged Word document: ${errorMessage(error)}`);
  }
}
