import { common, createLowlight } from 'lowlight';

export interface ColouredText {
  text: string;
  colour?: string;
}

type HighlightNodes = ReturnType<typeof lowlight.highlight>['children'];

const lowlight = createLowlight();

/** Registers one language in each task, because registering all at once would stall a streaming reply. */
export async function registerLanguages(): Promise<void> {
  for (const [name, grammar] of Object.entries(common)) {
    lowlight.register(name, grammar);
    await new Promise((resolve) => setTimeout(resolve));
  }
  lowlight.registerAlias({ xml: ['svelte', 'vue'], json: ['jsonl', 'json5'] });
}

/** Longer code is not coloured, because the delay would be noticeable. */
const MAX_LENGTH = 20_000;

const COLOURS = new Map<string, string>(
  Object.entries({
    keyword: ['keyword', 'selector-tag', 'meta', 'deletion'],
    string: ['string', 'regexp', 'addition'],
    name: ['title', 'built_in', 'type', 'attr', 'attribute', 'name', 'section'],
    number: ['number', 'literal', 'symbol'],
    comment: ['comment', 'quote'],
  }).flatMap(([colour, scopes]) => scopes.map((scope) => [`hljs-${scope}`, colour] as const)),
);

export function highlight(code: string, language: string): ColouredText[] {
  if (code.length > MAX_LENGTH || !lowlight.registered(language)) return [{ text: code }];
  const parts: ColouredText[] = [];
  function flatten(nodes: HighlightNodes, colour?: string): void {
    for (const node of nodes) {
      const last = parts.at(-1);
      if (node.type === 'element')
        flatten(node.children, COLOURS.get(String(node.properties.className?.[0])) ?? colour);
      else if (node.type !== 'text') continue;
      else if (last && last.colour === colour) last.text += node.value;
      else parts.push({ text: node.value, colour });
    }
  }
  flatten(lowlight.highlight(language, code).children);
  return parts;
}
