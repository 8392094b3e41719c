import {
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  type Completion,
  type CompletionSource,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { json } from '@codemirror/lang-json';
import { python } from '@codemirror/lang-python';
import { yaml } from '@codemirror/lang-yaml';
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { Annotation, EditorState, type Extension, type Transaction } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const LANGUAGES = {
  typescript: () => javascript({ typescript: true }),
  python: () => [python(), indentUnit.of('    ')],
  json,
  yaml,
};

export interface EditorOptions {
  label: string;
  language: keyof typeof LANGUAGES;
  onchange: (text: string) => void;
  /**
   * Given the line up to the cursor, returns the completions and how many of their characters are
   * already typed.
   */
  suggest?: (before: string) => { typed: number; suggestions: Completion[] } | undefined;
}

/** An error to show in the editor. Lines count from 1. */
export interface ErrorMark {
  line?: number;
  message: string;
}

const HIGHLIGHTS = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--code-keyword)' },
  { tag: [tags.string, tags.regexp], color: 'var(--code-string)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--code-number)' },
  { tag: tags.comment, color: 'var(--muted)' },
  {
    tag: [
      tags.typeName,
      tags.className,
      tags.function(tags.variableName),
      tags.function(tags.propertyName),
      tags.definition(tags.propertyName),
    ],
    color: 'var(--code-name)',
  },
]);

const THEME = EditorView.theme({
  '&': { height: '100%', fontSize: '0.8125rem' },
  '&.cm-focused': { outline: '1px solid var(--accent)', outlineOffset: '-1px' },
  '.cm-scroller': { fontFamily: 'var(--mono)', fontVariantLigatures: 'none', lineHeight: '1.6' },
  '.cm-content': { padding: '10px 0', caretColor: 'var(--text)' },
  '.cm-gutters': { paddingLeft: '6px', border: '0', background: 'none', color: 'var(--muted)' },
  '.cm-lintRange-error': {
    background: 'var(--bad-fill)',
    textDecoration: 'underline wavy var(--bad)',
  },
  '.cm-tooltip': { border: '1px solid var(--edge)', background: 'var(--page)' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': {
    background: 'var(--accent)',
    color: 'var(--on-accent)',
  },
});

/**
 * When text is typed over a selection, Chromium writes style attributes, which the CSP reports.
 * This handler inserts the text itself.
 */
const TYPE_OVER_SELECTION = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    const { from, to, empty } = view.state.selection.main;
    if (inputType !== 'insertText' || empty || data === null) return false;
    const insert = (): Transaction =>
      view.state.update(view.state.replaceSelection(data), { userEvent: 'input.type' });
    const handled = view.state
      .facet(EditorView.inputHandler)
      .some((handle) => handle(view, from, to, data, insert));
    if (!handled) view.dispatch(insert());
    return true;
  },
});

function createCompletion(suggest: EditorOptions['suggest']): Extension {
  const autocomplete: CompletionSource = ({ state, pos }) => {
    const found = suggest?.(state.sliceDoc(state.doc.lineAt(pos).from, pos));
    return found
      ? { from: pos - found.typed, options: found.suggestions, validFor: /^\w*$/ }
      : null;
  };
  return EditorState.languageData.of(() => [{ autocomplete }]);
}

/** Marks a change made by `setText`, so that it is not reported back as typing. */
const fromOutside = Annotation.define<boolean>();

/** A CodeMirror editor with the project's theme, keys and languages. */
export class Editor {
  readonly #view: EditorView;

  constructor(
    host: HTMLElement,
    doc: string,
    { label, language, onchange, suggest }: EditorOptions,
  ) {
    // In a shadow root CodeMirror adopts its style sheet. Elsewhere it adds a style element, which the CSP forbids.
    const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
    this.#view = new EditorView({
      root,
      parent: root,
      doc,
      extensions: [
        [LANGUAGES[language](), syntaxHighlighting(HIGHLIGHTS), THEME, EditorView.lineWrapping],
        [
          lineNumbers(),
          history(),
          indentOnInput(),
          bracketMatching(),
          closeBrackets(),
          autocompletion({ icons: false }),
          createCompletion(suggest),
        ],
        TYPE_OVER_SELECTION,
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, indentWithTab]),
        EditorView.contentAttributes.of({
          'aria-label': label,
          'aria-description': 'Tab indents. To leave, press Escape and then Tab.',
          tabindex: '0',
        }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (
            docChanged &&
            !transactions.some((transaction) => transaction.annotation(fromOutside))
          )
            onchange(state.doc.toString());
        }),
      ],
    });
  }

  setText(text: string): void {
    const { state } = this.#view;
    if (state.doc.eq(state.toText(text))) return;
    this.#view.dispatch({
      changes: { from: 0, to: state.doc.length, insert: text },
      annotations: fromOutside.of(true),
    });
  }

  setMark(mark: ErrorMark | undefined): void {
    const { state } = this.#view;
    const diagnostics = [];
    if (mark?.line) {
      const { from, to, text } = state.doc.line(Math.min(Math.ceil(mark.line), state.doc.lines));
      diagnostics.push({
        from: from + Math.max(0, text.search(/\S/)),
        to,
        severity: 'error' as const,
        message: mark.message,
      });
    }
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  destroy(): void {
    this.#view.destroy();
  }
}
