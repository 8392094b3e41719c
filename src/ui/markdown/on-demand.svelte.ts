/**
 * Returns a reactive getter that loads a module on first use. The getter returns `undefined` until
 * the module has loaded, and for good if it fails.
 */
function onDemand<Module>(load: () => Promise<Module>): () => Module | undefined {
  let module = $state.raw<Module>();
  let loading: Promise<unknown> | undefined;
  return () => {
    loading ??= load().then(
      (loaded) => (module = loaded),
      () => undefined,
    );
    return module;
  };
}

export const highlighter = onDemand(async () => {
  const { highlight, registerLanguages } = await import('./highlight');
  await registerLanguages();
  return { highlight };
});
export const typesetter = onDemand(() => import('./typeset'));
