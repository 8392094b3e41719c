import { errorMessage } from '../../../formats/result';
import type { Activity } from './activity.svelte';

/**
 * Holds the result of `read`, which runs again whenever the stored traces change, or any state that
 * it reads before its first `await`.
 */
export function watchTraces<T>(
  activity: Activity,
  read: (version: number) => Promise<T>,
): { readonly value?: T; readonly error?: string } {
  let result = $state.raw<{ value?: T; error?: string }>({});
  $effect(() => {
    let isCurrent = true;
    void read(activity.traceVersion)
      .then(
        (value) => ({ value }),
        (error: unknown) => ({ error: errorMessage(error) }),
      )
      .then((latest) => {
        if (isCurrent) result = latest;
      });
    return () => (isCurrent = false);
  });
  return {
    get value() {
      return result.value;
    },
    get error() {
      return result.error;
    },
  };
}
