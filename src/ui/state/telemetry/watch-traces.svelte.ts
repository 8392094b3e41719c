import { errorMessage } from '../../../formats/result';
import type { Activity } from './activity.svelte';

/** What `read` gives, read again whenever the stored traces change, or any state that it starts from. */
export function watchTraces<T>(
  activity: Activity,
  read: (version: number) => Promise<T>,
): { readonly value?: T; readonly error?: string } {
  let result = $state.raw<{ value?: T; error?: string }>({});
  $effect(() => {
    let isWanted = true;
    void read(activity.traceVersion)
      .then(
        (value) => ({ value }),
        (error: unknown) => ({ error: errorMessage(error) }),
      )
      .then((read) => isWanted && (result = read));
    return () => (isWanted = false);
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
