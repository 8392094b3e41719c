import { runCommand, type WasiCommand } from './command';

addEventListener('message', ({ data }: MessageEvent<WasiCommand>) => {
  void runCommand(data).then((ended) => postMessage(ended));
});
