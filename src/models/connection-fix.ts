import type { ConnectionProblem } from './connection';
import { isLoopback } from './server/address';

export const OPERATING_SYSTEMS = ['macOS', 'Linux', 'Windows'] as const;
export type OperatingSystem = (typeof OPERATING_SYSTEMS)[number];

export interface ConnectionFix {
  title: string;
  steps: Step[];
}

interface Step {
  text: string;
  command?: string;
}

interface Setting {
  address: string;
  /** The page's origin. */
  origin: string;
  /** The system that Ollama runs on. */
  system: OperatingSystem;
}

const START: Record<OperatingSystem, Step> = {
  macOS: { text: 'Start the Ollama app.', command: 'open -a Ollama' },
  Linux: {
    text: 'Start the service, or run “ollama serve” in a terminal.',
    command: 'sudo systemctl start ollama',
  },
  Windows: { text: 'Start Ollama from the Start menu, or in a terminal.', command: 'ollama serve' },
};

const SET_VARIABLE: Record<OperatingSystem, (name: string, value: string) => Step[]> = {
  macOS: (name, value) => [
    { text: `Set ${name}.`, command: `launchctl setenv ${name} "${value}"` },
    { text: 'Quit Ollama from the menu bar, and start it again.' },
  ],
  Linux: (name, value) => [
    { text: "Open the service's settings.", command: 'sudo systemctl edit ollama' },
    { text: 'Add these lines, and save.', command: `[Service]\nEnvironment="${name}=${value}"` },
    { text: 'Restart it.', command: 'sudo systemctl restart ollama' },
  ],
  Windows: (name, value) => [
    { text: `Set ${name}.`, command: `setx ${name} "${value}"` },
    { text: 'Quit Ollama from the taskbar, and start it again.' },
  ],
};

const RUN_LOCALLY: Step = {
  text: 'Or run Paddock on this machine, from its folder.',
  command: 'npm start',
};

/** An address may come from a link. Shells quote in different ways, and all leave percent-encoding alone. */
function inAnyShell(url: string): string {
  const encoded = url.replace(/[^\w.:/%@+[\]-]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return /[[\]]/.test(encoded) ? `"${encoded}"` : encoded;
}

const REMEDIES: Record<ConnectionProblem, (setting: Setting) => ConnectionFix> = {
  down: ({ address, system }) => ({
    title: `Nothing answers at ${address}`,
    steps: isLoopback(address)
      ? [{ text: 'If Ollama is not installed, get it from ollama.com.' }, START[system]]
      : [
          {
            text: 'Check the address, and that Ollama runs there. It must also be told to listen to other machines.',
          },
          ...SET_VARIABLE[system]('OLLAMA_HOST', '0.0.0.0'),
        ],
  }),
  // Never `*`: an origin that is allowed can also pull and delete models.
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
        text: 'Check the port and the path. At the right address, this prints a version.',
        command: `curl ${inAnyShell(`${address}/api/version`)}`,
      },
    ],
  }),
  unauthorized: ({ address }) => ({
    title: `The server at ${address} wants a valid token`,
    steps: [{ text: 'Enter its bearer token in Settings.' }],
  }),
  'no-model': () => ({
    title: 'Ollama is running, but has no chat model',
    steps: [
      {
        text: 'Pull one that can use tools, on the Models screen or in a terminal.',
        command: 'ollama pull qwen3:4b',
      },
    ],
  }),
};

export function suggestFix(problem: ConnectionProblem, setting: Setting): ConnectionFix {
  return REMEDIES[problem](setting);
}

export function detectOperatingSystem(userAgent: string): OperatingSystem {
  if (userAgent.includes('Windows')) return 'Windows';
  return userAgent.includes('Mac') ? 'macOS' : 'Linux';
}
