import { runCommand, type Command } from './command';

addEventListener('message', ({ data }: MessageEvent<Command>) => {
  void runCommand(data).then((ended) => postMessage(ended));
});
