import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { expect, type Locator, type Page } from '@playwright/test';
import { describeStep } from '../workbench/replay/compare';
import type { ReplayReport, ReportedStep } from '../workbench/replay/report';
import { groupIntoSteps } from '../workbench/replay/steps';
import { isPath, paddockFile, readShownBranch, type FileSource, type PaddockFile } from './file';

/** The calls and decisions of a conversation. `text` is the last reply. */
export type Run = Pick<ReportedStep, 'calls' | 'decisions' | 'text'>;

const mergeSteps = (steps: Run[]): Run => ({
  calls: steps.flatMap(({ calls }) => calls),
  decisions: steps.flatMap(({ decisions }) => decisions),
  text: steps.at(-1)?.text ?? '',
});

/** Drives a tab of Paddock by its accessible names, as a user would. */
export class Paddock {
  readonly page: Page;
  /** The address of the model's server. */
  readonly host: string;
  readonly composer: Locator;
  readonly log: Locator;
  readonly dialog: Locator;
  readonly #site: string;

  constructor(page: Page, host: string, site: string) {
    this.page = page;
    this.host = host;
    this.#site = site;
    this.composer = page.getByRole('textbox', { name: 'Message', exact: true });
    this.log = page.getByRole('log');
    this.dialog = page.getByRole('dialog');
  }

  /** A button, or an item of an open menu. */
  readonly button = (name: string): Locator =>
    this.page
      .getByRole('button', { name, exact: true })
      .or(this.page.getByRole('menuitem', { name, exact: true }));
  readonly field = (name: string): Locator => this.page.getByLabel(name, { exact: true });
  readonly articles = (role?: 'user' | 'assistant' | 'tool'): Locator =>
    this.log.locator(role ? `article[data-role="${role}"]` : 'article');

  /** `query` may have `host`, `model` and `scenario`. The default `host` is the scripted model's. */
  async open(query: Record<string, string> = {}, hash = ''): Promise<this> {
    const parameters = Object.entries({ host: this.host, ...query }).filter(([, value]) => value);
    await this.page.goto(`${this.#site}?${new URLSearchParams(parameters).toString()}${hash}`);
    return this;
  }

  /** Imports any file that Paddock reads, and switches on what it holds. */
  async load(file: FileSource): Promise<void> {
    const input = this.field('Import');
    if (isPath(file)) await input.setInputFiles(file instanceof URL ? fileURLToPath(file) : file);
    else
      await input.setInputFiles({
        name: 'file.json',
        mimeType: 'application/json',
        buffer: Buffer.from(JSON.stringify(paddockFile(file))),
      });
    await this.#waitForDialogButton('Import and enable');
    await this.button('Import and enable').click();
    await expect(this.dialog).toBeHidden();
  }

  /** Sends a message, and returns without waiting for the turn to end. */
  async begin(message: string): Promise<void> {
    await this.composer.fill(message);
    await this.button('Send').click();
    await expect(this.composer).toHaveValue('');
  }

  /** Sends a message, answers these approvals in order, and waits for the turn's end. */
  async send(message: string, ...answers: Parameters<Paddock['approve']>[0][]): Promise<void> {
    await this.begin(message);
    for (const answer of answers) await this.approve(answer);
    await this.settled();
  }

  /** Waits for an approval, and answers it. */
  async approve(answer: 'Allow once' | 'Always allow' | 'Deny' = 'Allow once'): Promise<void> {
    await this.button(answer).click();
  }

  readonly settled = (): Promise<void> => expect(this.log).toHaveAttribute('aria-busy', 'false');

  /** The calls, decisions and last reply of the shown branch. */
  async run(): Promise<Run> {
    return mergeSteps(
      groupIntoSteps(readShownBranch(await this.exportChat())).map((step) => describeStep(step)),
    );
  }

  async exportChat(): Promise<PaddockFile> {
    await this.button('Export').click();
    return JSON.parse(String(await this.download('Save the file'))) as PaddockFile;
  }

  /** Replays the shown branch, with any tool, policy or agent that has been edited or loaded since. */
  async replay(): Promise<ReplayReport & Run> {
    await this.button('This chat').click();
    await this.button('Replay').click();
    await this.#waitForDialogButton('Save the report');
    const report = JSON.parse(String(await this.download('Save the report'))) as ReplayReport;
    await this.button('Close').click();
    return { ...report, ...mergeSteps(report.steps) };
  }

  /** Presses a button, and returns the file that it saves. */
  async download(button: string): Promise<Buffer> {
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      this.button(button).click(),
    ]);
    return readFile(await download.path());
  }

  /** Waits for a button, and throws the dialog's error message if that appears instead. */
  async #waitForDialogButton(button: string): Promise<void> {
    const failure = this.dialog.getByRole('alert');
    await this.button(button).or(failure).first().waitFor();
    if (await failure.isVisible()) throw new Error(await failure.innerText());
  }
}
