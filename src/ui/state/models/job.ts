import type { PullProgress } from '../../../models/ollama/manage';

/** A slow operation on a model, such as a download. */
export interface ModelJob {
  kind: 'add' | 'pull' | 'load' | 'unload' | 'delete';
  progress?: PullProgress;
  /** Set once the job has failed. */
  error?: string;
  /** Stops the job, or dismisses it if it has failed. */
  cancel: () => void;
}
