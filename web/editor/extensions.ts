import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { cpp } from "@codemirror/lang-cpp";
import { bracketMatching, HighlightStyle, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightActiveLine, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { findingLines } from "./annotations.ts";
import { chainAtEnd, namesAfter } from "./completion.ts";

function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const path = chainAtEnd(state.sliceDoc(state.doc.lineAt(pos).from, pos));
  const typed = path.pop() as string;
  // Outside a chain, keep quiet for the user's own names.
  const wanted = (label: string): boolean =>
    explicit || path.length > 0 || (typed.length > 1 && label.startsWith(typed));
  const options = namesAfter(path)
    .filter(({ label }) => wanted(label))
    .map(({ label, detail, meaning }) => ({ label, detail, info: meaning || undefined }));
  return options.length > 0 ? { from: pos - typed.length, options, validFor: /^\w*$/ } : null;
}

function explain({ state }: EditorView, pos: number): Tooltip | null {
  const word = state.wordAt(pos);
  if (!word) return null;
  const path = chainAtEnd(state.sliceDoc(state.doc.lineAt(pos).from, word.to));
  const last = path.pop();
  const name = namesAfter(path).find(({ label }) => label === last);
  if (!name?.meaning) return null;
  const dom = document.createElement("div");
  dom.className = "explanation";
  dom.textContent = name.detail ? `${name.meaning} (${name.detail})` : name.meaning;
  return { pos: word.from, end: word.to, above: true, create: () => ({ dom }) };
}

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--code-comment)" },
  { tag: [tags.keyword, tags.typeName, tags.processingInstruction], color: "var(--code-keyword)" },
  { tag: [tags.number, tags.string, tags.character], color: "var(--code-literal)" },
]);

export const C_LANGUAGE: Extension = [
  cpp(),
  autocompletion({ override: [complete], icons: false }),
  hoverTooltip(explain),
];

// Tab is left to move the focus, so that the keyboard is never trapped.
export const EXTENSIONS: Extension = [
  findingLines,
  EditorView.lineWrapping,
  history(),
  highlightActiveLine(),
  highlightSelectionMatches(),
  bracketMatching(),
  indentOnInput(),
  indentUnit.of("    "),
  syntaxHighlighting(colours),
  keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
  EditorView.contentAttributes.of({ "aria-label": "Firmware source" }),
];
