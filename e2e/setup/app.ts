import { readFile } from 'node:fs/promises';
import { expect } from '@playwright/test';

export const paddockFile = (contents) => ({ format: 'paddock', version: 1, ...contents });

export const tool = (name, code, rest = {}) => ({
  name,
  description: `The ${name} tool`,
  parameters: { type: 'object' },
  source: `export default async function (args, host) {\n${code}\n}`,
  ...rest,
});

/** Drives a tab by accessible names, as a user would. */
export class App {
  constructor(page, host) {
    this.page = page;
    this.host = host;
    this.composer = page.getByRole('textbox', { name: 'Message', exact: true });
    this.log = page.getByRole('log');
    this.dialog = page.getByRole('dialog');
  }

  async open(query = { host: this.host }, hash = '') {
    await this.page.goto(`${process.env.APP_URL}?${new URLSearchParams(query)}${hash}`);
    return this;
  }

  /** Another tab of the same browser, at the same address. */
  async inNewTab() {
    const other = new App(await this.page.context().newPage(), this.host);
    await other.page.goto(this.page.url());
    return other;
  }

  button = (name) => this.page.getByRole('button', { name, exact: true });
  link = (name) => this.page.getByRole('link', { name, exact: true });
  field = (name) => this.page.getByLabel(name, { exact: true });
  tab = (name) => this.page.getByRole('tab', { name, exact: true });
  toggle = (name) => this.page.getByRole('switch', { name, exact: true });
  articles = (role) => this.log.locator(role ? `article[data-role="${role}"]` : 'article');

  /** Sends, and returns while the turn runs. */
  async begin(message) {
    await this.composer.fill(message);
    await this.button('Send').click();
    await expect(this.composer).toHaveValue('');
  }

  async send(message) {
    await this.begin(message);
    await this.settled();
  }

  /** Presses a button that starts or ends a turn, and waits for the turn's end. */
  async press(name) {
    await this.button(name).last().click();
    await this.settled();
  }

  settled = () => expect(this.log).toHaveAttribute('aria-busy', 'false');

  async choose(contents, name = 'file.json') {
    const isRaw = typeof contents === 'string' || Buffer.isBuffer(contents);
    const buffer = Buffer.from(isRaw ? contents : JSON.stringify(contents));
    await this.field('Import').setInputFiles({ name, mimeType: 'application/json', buffer });
  }

  import = (contents, button) => this.importFile(paddockFile(contents), undefined, button);

  async importFile(contents, name, button = 'Import and enable') {
    await this.choose(contents, name);
    await this.dialog.getByRole('button', { name: button, exact: true }).click();
    await expect(this.dialog).toBeHidden();
  }

  async export(button = 'Export') {
    return JSON.parse(await this.download(button));
  }

  async download(button) {
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      this.button(button).click(),
    ]);
    return readFile(await download.path());
  }

  /** Puts a file in the chat's folder. */
  async upload(name, content) {
    if (await this.button('Editor').isVisible()) await this.button('Editor').click();
    await this.tab('Files').click();
    await this.field('Upload files').setInputFiles({
      name,
      mimeType: 'text/plain',
      buffer: Buffer.from(content),
    });
    await expect(this.files().filter({ hasText: name })).toBeVisible();
  }

  files = () => this.page.getByRole('tabpanel', { name: 'Files' }).locator('summary code');

  /** Picks a command from the menu of a screen. */
  async inMenuOf(screen, command) {
    await this.link(screen).click();
    await this.button(`More for ${screen.toLowerCase()}`).click();
    await this.button(command).click();
  }

  inTools = (command) => this.inMenuOf('Tools', command);
  inPolicies = (command) => this.inMenuOf('Policies', command);

  /** Replaces the text of a code editor. */
  async write(name, text) {
    await this.field(name).click();
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
  }

  /** Gathers what live regions are given to say. */
  listen = () =>
    this.page.evaluateHandle(() => {
      const said = [];
      new MutationObserver((records) => {
        for (const { target, addedNodes, type } of records) {
          const region = (target.closest ? target : target.parentElement)?.closest(
            '[aria-live], [role=status], [role=alert], [role=log]',
          );
          if (!region || region.ariaLive === 'off') continue;
          const nodes = type === 'characterData' ? [target] : [...addedNodes];
          said.push(...nodes.map(({ textContent }) => textContent.trim()).filter(Boolean));
        }
      }).observe(document.body, { subtree: true, childList: true, characterData: true });
      return said;
    });

  /** All that is in IndexedDB, by store. */
  stored() {
    return this.page.evaluate(async () => {
      const done = (request) =>
        new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await done(indexedDB.open('paddock'));
      const read = async (name) => [
        name,
        await done(database.transaction(name).objectStore(name).getAll()),
      ];
      const stores = await Promise.all([...database.objectStoreNames].map(read));
      database.close();
      return Object.fromEntries(stores);
    });
  }
}
