import { DEFINITION_KINDS } from '../../agent';
import { definitionName, NOUNS } from '../../workbench/library/library';
import type { App } from '../state/app';
import type { Session } from '../state/chat/session.svelte';
import type { PageRoute } from '../state/navigation/router.svelte';

export interface PaletteCommand {
  name: string;
  /** The key is pressed with Ctrl, or with Command on a Mac. */
  shortcut?: { key: string; shift?: true };
  run: () => unknown;
}

/** Lists the commands of a chat's menu. `inPalette` is a longer name for the palette. */
export function listChatCommands(
  app: App,
  session: Session,
): (PaletteCommand & { inPalette?: string })[] {
  const pinned = session.chat.pinnedAt !== undefined;
  return [
    { name: 'Replay', run: () => app.router.openOverlay('replay') },
    {
      name: 'Copy as Playwright test',
      inPalette: 'Copy this chat as a Playwright test',
      run: async () => (await import('../sharing/write-chat')).copyAsTest(app, session),
    },
    { name: 'Rename', run: () => app.router.openOverlay('rename') },
    {
      name: pinned ? 'Unpin' : 'Pin',
      run: () => session.setPinned(!pinned),
    },
    { name: 'Delete', run: () => app.chats.remove(session) },
  ];
}

/** Lists the commands that apply now, for the palette and for keyboard shortcuts. */
export function listCommands(app: App): PaletteCommand[] {
  const { chats, router } = app;
  const session = router.route.screen === 'chat' ? chats.current : undefined;
  const go = (screen: PageRoute['screen']) => () => router.go({ screen });
  const listPaneCommands = (session: Session): PaletteCommand[] => [
    { name: 'Go to the composer', shortcut: { key: '/' }, run: () => session.focus() },
    {
      name: 'Show or hide the editor',
      shortcut: { key: '.' },
      run: () => chats.pane.toggle(),
    },
    { name: 'Write a tool', run: () => app.chats.addExampleTool(session) },
    { name: 'Compare models or agents', run: () => router.openOverlay('compare') },
    { name: 'Show the latest request', run: () => chats.pane.inspect('Request') },
    { name: 'Show the latest trace', run: () => chats.pane.inspect('Trace') },
    { name: "Show the chat's files", run: () => chats.pane.show('Files') },
    { name: "Change the chat's options", run: () => chats.pane.show('Options') },
  ];
  const listStoredChatCommands = (session: Session): PaletteCommand[] => [
    ...listChatCommands(app, session).map(({ name, inPalette = `${name} this chat`, run }) => ({
      name: inPalette,
      run,
    })),
    { name: 'Export this chat', run: () => router.openOverlay('export') },
  ];
  return [
    { name: 'New chat', shortcut: { key: 'o', shift: true }, run: () => chats.startNew() },
    ...(session ? listPaneCommands(session) : []),
    ...(session && !session.isNew ? listStoredChatCommands(session) : []),
    { name: 'Go to Tools', run: go('tools') },
    { name: 'Go to Policies', run: go('policies') },
    { name: 'Go to Agents', run: go('agents') },
    { name: 'Go to Scenarios', run: go('scenarios') },
    { name: 'Go to Evals', run: go('evals') },
    { name: 'Go to Models', run: go('models') },
    { name: 'Go to Monitor', run: go('monitor') },
    { name: 'Go to Settings', shortcut: { key: ',' }, run: go('settings') },
    {
      name: 'Save a backup of everything',
      run: async () => (await import('../sharing/export')).backUp(app),
    },
  ];
}

/** Returns a command to edit each tool, policy, agent and scenario whose name contains the query. */
export function findEntryCommands({ library, router }: App, query: string): PaletteCommand[] {
  return DEFINITION_KINDS.flatMap((kind) =>
    library[kind]
      .map(({ key, definition }) => ({ key, name: definitionName(definition, kind) }))
      .filter(({ name }) => name.toLowerCase().includes(query))
      .map(({ key, name }) => ({
        name: `Edit the ${NOUNS[kind]} ${name}`,
        run: () => router.go({ screen: kind, id: key }),
      })),
  );
}

export function onShortcut(app: App, event: KeyboardEvent): void {
  const { key, ctrlKey, metaKey, shiftKey, altKey, isComposing, defaultPrevented } = event;
  if (isComposing || defaultPrevented || altKey || document.querySelector('dialog[open]')) return;
  if (!ctrlKey && !metaKey) return;
  const palette: PaletteCommand = {
    name: '',
    shortcut: { key: 'k' },
    run: () => app.router.openOverlay('palette'),
  };
  // Shift is ignored for punctuation, because some keyboard layouts need Shift to type it.
  const command = [palette, ...listCommands(app)].find(
    ({ shortcut }) =>
      shortcut?.key === key.toLowerCase() && (!!shortcut.shift === shiftKey || /\W/.test(key)),
  );
  if (!command) return;
  event.preventDefault();
  command.run();
}
