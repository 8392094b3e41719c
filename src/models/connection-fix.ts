import type { ConnectionProblem } from './connection';
import { isLoopback } from './server/address';

export const OPERATING_SYSTEMS = ['macOS', 'Linux', 'Windows'] as const;
export type OperatingSystem = (typeof OPERATING_SYSTEMS)[number];

/** Instructions that tell the user how to fix a connection problem. */
export interface ConnectionFix {
  title: string;
  steps: FixStep[];
}

interface FixStep {
  text: string;
  command?: string;
}

interface FixContext {
  address: string;
  /** The page's origin. */
  origin: string;
  /** The system that Ollama runs on. */
  system: OperatingSystem;
}

const START_OLLAMA: Record<OperatingSystem, FixStep> = {
  macOS: { text: 'Start the Ollama app.', command: 'open -a Ollama' },
  Linux: {
    text: 'Start the service, or run “ollama serve” in a terminal.',
    command: 'sudo systemctl start ollama',
  },
  Windows: { text: 'Start Ollama from the Start menu, or in a terminal.', command: 'ollama serve' },
};

const SET_VARIABLE: Record<OperatingSystem, (name: string, value: string) => FixStep[]> = {
  macOS: (name, value) => [
    { text: `Set ${name}.`, command: `launchctl setenv ${name} "${value}"` },
    { text: 'Quit Ollama from the menu bar, and start it again.' },
  ],
  Linux: (name, value) => [
    { text: "Open the service's settings.", command: 'sudo systemctl edit ollama' },
    { text: 'Add these lines, and save.', command: `[Service]\nEnvironment="${name}=${value}"` },
    { text: 'Restart the service.', command: 'sudo systemctl restart ollama' },
  ],
  Windows: (name, value) => [
    { text: `Set ${name}.`, command: `setx ${name} "${value}"` },
    { text: 'Quit Ollama from the taskbar, and start it again.' },
  ],
};

const RUN_LOCALLY: FixStep = {
  text: 'Or run Paddock on this machine, from its folder.',
  command: 'npm start',
};

/**
 * An address may come from a link, so it is untrusted. Shells quote in different ways, but all of
 * them leave percent-encoding alone.
 */
function quoteForAnyShell(url: string): string {
  const encoded = url.replace(
    /[^\w.:/%@+[\]-]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  return /[[\]]/.test(encoded) ? `"${encoded}"` : encoded;
}

const FIXES: Record<ConnectionProblem, (context: FixContext) => ConnectionFix> = {
  down: ({ address, system }) => ({
    title: `Nothing answers at ${address}`,
    steps: isLoopback(address)
      ? [{ text: 'If Ollama is not installed, get it from ollama.com.' }, START_OLLAMA[system]]
      : [
          {
            text: 'Check the address, and that Ollama runs there. Ollama must also be set to accept connections from other machines.',
          },
          ...SET_VARIABLE[system]('OLLAMA_HOST', '0.0.0.0'),
        ],
  }),
  // The fix never suggests `*`, because an allowed origin can also pull and delete models.
  origin: ({ address, origin, system }) => ({
    title: `The server at ${address} refuses this page's origin`,
    steps: [
      ...SET_VARIABLE[system]('OLLAMA_ORIGINS', origin),
      ...(isLoopback(address)
        ? []
        : [
            {
              text: 'A tunnel or proxy in between must send “Host: localhost:11434”, and let OPTIONS requests through.',
            },
          ]),
    ],
  }),
  permission: () => ({
    title: 'The browser needs your permission to reach the local network',
    steps: [
      {
        text: 'Open the site settings, to the left of the address bar, and allow access to the local network or to apps on this device.',
      },
      RUN_LOCALLY,
    ],
  }),
  'mixed-content': ({ address }) => ({
    title: `The browser will not let an https page call ${address}`,
    steps: [{ text: 'Put the server behind an https proxy, and use that address.' }, RUN_LOCALLY],
  }),
  'wrong-path': ({ address }) => ({
    title: `Something answers at ${address}, but it is not Ollama's API`,
    steps: [
      {
        text: 'Check the port and the path. At the right address, this command prints a version.',
        command: `curl ${quoteForAnyShell(`${address}/api/version`)}`,
      },
    ],
  }),
  unauthorized: ({ address }) => ({
    title: `The server at ${address} wants a valid token`,
    steps: [{ text: "Enter the server's bearer token in Settings." }],
  }),
  'no-model': () => ({
    title: 'Ollama is running, but has no chat model',
    steps: [
      {
        text: 'Pull a model that can use tools, on the Models screen or in a terminal.',
        command: 'ollama pull qwen3:4b',
      },
    ],
  }),
};

export function suggestFix(problem: ConnectionProblem, context: FixContext): ConnectionFix {
  return FIXES[problem](context);
}

export function detectOperatingSystem(userAgent: string): OperatingSystem {
  if (userAgent.includes('Windows')) return 'Windows';
  return userAgent.includes('Mac') ? 'macOS' : 'Linux';
}
