interface Args {
  action: 'list' | 'read' | 'save' | 'delete';
  title?: string;
  text?: string;
}

export default async function (
  { action, title, text }: Args,
  { store }: ToolHost,
): Promise<unknown> {
  const titles = await store.keys();
  if (action === 'list') return titles;
  if (!title) throw new Error(`To ${action} a note, give its title.`);
  if (action === 'save') {
    if (text === undefined) throw new Error('To save a note, give its text.');
    await store.set(title, text);
    return `Saved ${title}.`;
  }
  if (!titles.includes(title)) {
    // Hints go to the model with the error.
    const hints = [`The notes are: ${titles.join(', ') || 'none'}.`];
    throw Object.assign(new Error(`There is no note ${title}.`), { hints });
  }
  if (action === 'read') return store.get(title);
  await store.remove(title);
  return `Deleted ${title}.`;
}
