import { Annotation, EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Line } from "../../src/debugger/index.ts";
import type { Finding } from "../../src/findings/index.ts";
import { annotate } from "./annotations.ts";
import { type DebugLines, debuggingLines, markedLines, showDebugLines } from "./debugging.ts";
import { C_LANGUAGE, EXTENSIONS } from "./extensions.ts";

interface EditorProps {
  readonly path: string;
  readonly text: string;
  readonly findings: readonly Finding[];
  /** Each new object here moves the caret to its line. */
  readonly revealed: Line | undefined;
  readonly debugLines: DebugLines;
  onChange(path: string, text: string): void;
  onToggleMark(line: Line): void;
  /** The marked lines have moved with an edit. */
  onMarksMoved(path: string, lines: readonly number[]): void;
}

/** Marks a change that did not come from typing. It can be undone all the same. */
const fromOutside = Annotation.define<true>();

/** The least stretch whose replacement turns one text into the other, so that the view and the marks stay put. */
function difference(before: string, after: string): { from: number; to: number; insert: string } {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

export function Editor(props: EditorProps): JSX.Element {
  const { path, text, findings, revealed, debugLines, onChange, onToggleMark, onMarksMoved } = props;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  // Each file keeps its caret and its undo history while another is shown.
  const parked = useRef(new Map<string, EditorState>());

  useLayoutEffect(() => {
    const report = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged) onMarksMoved(path, markedLines(state));
      if (docChanged && !transactions.some((t) => t.annotation(fromOutside))) onChange(path, state.doc.toString());
    });
    const extensions = [
      EXTENSIONS,
      /\.(cir|net|sp|asm)$/i.test(path) ? [] : C_LANGUAGE,
      debuggingLines((line) => onToggleMark({ file: path, line })),
      report,
    ];
    const state = parked.current.get(path) ?? EditorState.create({ doc: text, extensions });
    const shown = new EditorView({ state, parent: host.current as HTMLElement });
    shown.dispatch({ effects: EditorView.scrollIntoView(state.selection.main.head, { y: "center" }) });
    view.current = shown;
    return () => {
      parked.current.set(path, shown.state);
      shown.destroy();
    };
  }, [path]);

  useLayoutEffect(() => {
    const doc = view.current?.state.doc;
    if (!doc || doc.toString() === text) return;
    view.current?.dispatch({ changes: difference(doc.toString(), text), annotations: fromOutside.of(true) });
  }, [path, text]);

  useLayoutEffect(() => {
    const here = findings.filter((finding) => finding.file === path);
    view.current?.dispatch(annotate(view.current.state, here));
  }, [path, findings]);

  useLayoutEffect(() => {
    if (!view.current || revealed?.file !== path) return;
    const { doc } = view.current.state;
    const { from, text: line } = doc.line(Math.min(revealed.line, doc.lines));
    const anchor = from + line.length - line.trimStart().length;
    view.current.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: "nearest", yMargin: 160 }),
    });
  }, [revealed]);

  const { running, marked } = debugLines;
  useLayoutEffect(
    () => view.current?.dispatch({ effects: showDebugLines.of(debugLines) }),
    [path, running, marked.join()],
  );

  return <div class={revealed ? "editor revealing" : "editor"} ref={host} />;
}
