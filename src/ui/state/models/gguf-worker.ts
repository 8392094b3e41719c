import { readGguf } from '../../../models/tab/gguf';

onmessage = ({ data: { name, file } }: MessageEvent<{ name: string; file: Blob }>) => {
  // An error in a promise would not reach the page.
  readGguf(name, file).then((read) => postMessage(read), reportError);
};
