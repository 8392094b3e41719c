import { isAnyTurnRunning } from '../../store/turn-lock';
import type { Chats } from '../state/chat/chats.svelte';
import type { Notices } from '../state/notices/notices.svelte';

interface UpdateDependencies {
  notices: Notices;
  chats: Chats;
}

/**
 * Installs the service worker that caches the app for offline use. A new version waits until the
 * user asks for it and no tab has a turn running, because activating it deletes the old version's
 * files.
 */
export async function installServiceWorker({ notices, chats }: UpdateDependencies): Promise<void> {
  const workers = navigator.serviceWorker as ServiceWorkerContainer | undefined;
  const registration = await workers?.register('./sw.js').catch(() => undefined);
  if (!workers || !registration) return;

  function offer(text = 'A new version of Paddock is ready.'): void {
    notices.show({ text, action: { label: 'Update', run: update } });
  }

  async function update(): Promise<void> {
    if (!chats.areIdle || (await isAnyTurnRunning()))
      offer('The update has to wait: a turn is running, or something is not saved.');
    else if (registration?.waiting) registration.waiting.postMessage({ type: 'SKIP_WAITING' });
    else location.reload();
  }

  const offerIfWaiting = (): void => {
    if (registration.waiting && registration.active && workers.controller) offer();
  };
  const watchInstall = (): void =>
    registration.installing?.addEventListener('statechange', offerIfWaiting);
  offerIfWaiting();
  watchInstall();
  registration.onupdatefound = watchInstall;

  let previous = workers.controller;
  workers.oncontrollerchange = () => {
    if (previous && chats.areIdle) location.reload();
    else if (previous) offer();
    previous = workers.controller;
  };
}
