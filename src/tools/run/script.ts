import { parser } from '@lezer/javascript';

type SyntaxNode = ReturnType<typeof parser.parse>['topNode'];

const TYPESCRIPT = parser.configure({ dialect: 'ts' });
const FENCED = /^([^`]*)```[\w-]*[ \t]*(\n[^]*?)\n?```[^`]*$/;

/** A model's script as the body of an async function. Every line keeps its number. */
export interface FunctionBody {
  body: string;
  /** The script has no `return` of its own at the end, and one was added. */
  hasAddedReturn: boolean;
}

/**
 * Turns a script in any usual wrapping into a function body that returns the script's value: a
 * fenced block, a function that is only written down or exported, or a last expression.
 */
export function toFunctionBody(code: string): FunctionBody {
  const script = stripWrapping(code);
  const statements = listStatements(script);
  const last = statements.at(-1);
  if (!last) return { body: script, hasAddedReturn: false };

  if (last.name === 'ExpressionStatement') {
    const expression = script.slice(last.from, last.to).replace(/;$/, '');
    return { body: `${script.slice(0, last.from)}return (${expression}\n);`, hasAddedReturn: true };
  }
  const name = findDeclaredFunction(script, last);
  // The wrapper calls a function that the body returns.
  return name
    ? { body: `${script}\nreturn ${name};`, hasAddedReturn: true }
    : { body: script, hasAddedReturn: false };
}

function stripWrapping(code: string): string {
  const [, before = '', fenced] = FENCED.exec(code) ?? [];
  // Text before the fence is prose only if the fence is not inside a string of the script itself.
  const script =
    fenced && !/['"(=;]\s*$/.test(before) ? before.replace(/[^\n]/g, '') + fenced : code;
  return script
    .replace(/^\s*<script[^>]*>([^]*)<\/script>\s*$/, '$1')
    .replace(/^(\s*)(?:export\s+default\s+|module\.exports\s*=\s*)([^]*?);?\s*$/m, '$1$2')
    .replace(/^(\s*)export\s+(?=async|function|const)/gm, '$1')
    .replace(/^(\s*)((?:async\s+)?function\s*\([^]*\})\s*;?\s*$/, '$1($2)');
}

function listStatements(script: string): SyntaxNode[] {
  const statements: SyntaxNode[] = [];
  for (let node = TYPESCRIPT.parse(script).topNode.firstChild; node; node = node.nextSibling)
    if (!node.name.endsWith('Comment') && node.name !== ';') statements.push(node);
  return statements;
}

/** The name of a function that the last statement declares, if nothing in the script refers to it. */
function findDeclaredFunction(script: string, statement: SyntaxNode): string | undefined {
  const isFunction =
    statement.name === 'FunctionDeclaration' ||
    !!(statement.getChild('ArrowFunction') ?? statement.getChild('FunctionExpression'));
  const definition = isFunction && statement.getChild('VariableDefinition');
  if (!definition) return undefined;
  const name = script.slice(definition.from, definition.to);
  const wordsBefore: string[] = script.slice(0, statement.from).match(/[\w$]+/g) ?? [];
  return wordsBefore.includes(name) ? undefined : name;
}
