export interface Once<T> {
  (): Promise<T>;
  /** Absent until it is first asked for. */
  loading?: Promise<T>;
}

/** Loads something when it is first asked for. A load that failed is tried again at the next use. */
export function once<T>(load: () => Promise<T>): Once<T> {
  const get: Once<T> = () =>
    (get.loading ??= load().catch((error: unknown) => {
      get.loading = undefined;
      throw error;
    }));
  return get;
}
