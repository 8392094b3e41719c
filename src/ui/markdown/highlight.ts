import { common, createLowlight } from 'lowlight';

export interface ColouredText {
  text: string;
  colour?: string;
}

type HighlightNodes = ReturnType<typeof lowlight.highlight>['children'];

const lowlight = createLowlight();

/** One language at a time, since all together would hold up a reply that streams. */
export async function registerLanguages(): Promise<void> {
  for (const [name, grammar] of Object.entries(common)) {
    lowlight.register(name, grammar);
    await new Promise((resolve) => setTimeout(resolve));
  }
  lowlight.registerAlias({ xml: ['svelte', 'vue'], json: ['jsonl', 'json5'] });
}

/** Beyond this, colouring takes long enough to be felt. */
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
  const runs: ColouredText[] = [];
  function flatten(nodes: HighlightNodes, colour?: string): void {
    for (const node of nodes) {
      const last = runs.at(-1);
      if (node.type === 'element')
        flatten(node.children, COLOURS.get(String(node.properties.className?.[0])) ?? colour);
      else if (node.type !== 'text') continue;
      else if (last && last.colour === colour) last.text += node.value;
      else runs.push({ text: node.value, colour });
    }
  }
  flatten(lowlight.highlight(language, code).children);
  return runs;
}
