import { expect, Paddock, paddockFile } from '../../src/testing';
import { dumpDatabase } from './database';

export { paddockFile };

export const tool = (name, code, rest = {}) => ({
  name,
  description: `The ${name} tool`,
  parameters: { type: 'object' },
  source: `export default async function (args, host) {\n${code}\n}`,
  ...rest,
});

/** The package's own driver, with what only the project's tests need. */
export class App extends Paddock {
  constructor(page, host, site = process.env.APP_URL) {
    super(page, host, site);
  }

  /** Another tab of the same browser, at the same address. */
  async inNewTab() {
    const other = new App(await this.page.context().newPage(), this.host);
    await other.page.goto(this.page.url());
    return other;
  }

  link = (name) => this.page.getByRole('link', { name, exact: true });
  tab = (name) => this.page.getByRole('tab', { name, exact: true });
  toggle = (name) => this.page.getByRole('switch', { name, exact: true });

  /** Presses a button that starts or ends a turn, and waits for the turn's end. */
  async press(name) {
    await this.button(name).last().click();
    await this.settled();
  }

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

  /** A chat's export goes by way of its preview. */
  async export(button = 'Export') {
    const isChat = button === 'Export' && /#\/chat\//.test(this.page.url());
    return isChat ? this.exportChat() : JSON.parse(await this.download(button));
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

  /** The cells of an eval run's table, one for each case in each column. */
  evalCells = () => this.page.getByRole('region', { name: 'Cases' }).getByRole('button');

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
  async stored() {
    const { stores } = await dumpDatabase(this.page);
    return Object.fromEntries(Object.entries(stores).map(([name, { values }]) => [name, values]));
  }
}
