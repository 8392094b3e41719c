/** A module that is fetched when first read. Until it is there, or if it never comes, it is `undefined`. */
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
