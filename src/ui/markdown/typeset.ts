import katex from 'katex';
import 'katex/dist/katex.min.css';

interface KatexNode {
  children?: KatexNode[];
  attributes?: { style?: string };
  toNode(): Node;
}

const OPTIONS = { trust: false, strict: 'ignore', maxSize: 20, maxExpand: 500 };

/** KaTeX sets most styles through the DOM. The few that it writes as attributes would break the CSP. */
function stripStyleAttributes({ attributes, children = [] }: KatexNode): void {
  delete attributes?.style;
  children.forEach(stripStyleAttributes);
}

/**
 * Renders a formula, or returns nothing if it is not valid TeX. With `trust: false`, KaTeX refuses
 * the commands that load or link.
 */
export function typeset(tex: string, displayMode: boolean): Node | undefined {
  try {
    const { __renderToDomTree: build } = katex as unknown as {
      __renderToDomTree: (tex: string, options: object) => KatexNode;
    };
    // In TeX, `%` hides the rest of the line, but a model means per cent.
    const tree = build(
      tex.replace(/\\.|%/g, (match) => (match === '%' ? '\\%' : match)),
      { ...OPTIONS, displayMode },
    );
    stripStyleAttributes(tree);
    return tree.toNode();
  } catch {
    return undefined;
  }
}
