// Findings and the compiler's messages, on their lines.

import { type Diagnostic, forEachDiagnostic, setDiagnostics } from "@codemirror/lint";
import type { EditorState, Extension, Range, TransactionSpec } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import type { Finding } from "../../src/findings/index.ts";

function diagnosticOf(state: EditorState, { code, severity, message, line, column }: Finding): Diagnostic[] {
  if (line === null || line > state.doc.lines) return [];
  const { from, to, text } = state.doc.line(line);
  const word = code === "compile-error" && column !== null ? state.wordAt(Math.min(to, from + column - 1)) : null;
  const statement = /^(\s*)(.*?)\s*(?:\/[/*].*)?$/.exec(text) ?? ["", "", text];
  const start = from + statement[1].length;
  const range = word ?? { from: start, to: start + statement[2].length };
  return [{ from: range.from, to: range.to, severity: severity === "note" ? "info" : severity, source: code, message }];
}

export function annotate(state: EditorState, findings: readonly Finding[]): TransactionSpec {
  const diagnostics = findings.flatMap((finding) => diagnosticOf(state, finding));
  return setDiagnostics(state, diagnostics);
}

/** Tints each line with a finding. The style sheet prints its code at the end of the line. */
export const findingLines: Extension = EditorView.decorations.of(({ state }) => {
  const lines = new Map<number, Range<Decoration>>();
  forEachDiagnostic(state, ({ severity, source = "" }, from) => {
    const start = state.doc.lineAt(from).from;
    const decoration = Decoration.line({ class: `has-${severity}`, attributes: { "data-finding": source } });
    if (severity === "error" || !lines.has(start)) lines.set(start, decoration.range(start));
  });
  return Decoration.set([...lines.values()], true);
});
