import { Annotation, EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Finding } from "../../src/findings/index.ts";
import type { Line } from "../parts/PlaceLink.tsx";
import { annotate } from "./annotations.ts";
import { EXTENSIONS } from "./extensions.ts";

interface EditorProps {
  readonly path: string;
  readonly text: string;
  readonly findings: readonly Finding[];
  /** Each new object here moves the caret to its line. */
  readonly revealed: Line | undefined;
  onChange(path: string, text: string): void;
}

/** Marks a change that did not come from typing. It can be undone all the same. */
const fromOutside = Annotation.define<true>();

export function Editor({ path, text, findings, revealed, onChange }: EditorProps): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  // Each file keeps its caret and its undo history while another is shown.
  const parked = useRef(new Map<string, EditorState>());

  useLayoutEffect(() => {
    const report = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((t) => t.annotation(fromOutside))) onChange(path, state.doc.toString());
    });
    const state = parked.current.get(path) ?? EditorState.create({ doc: text, extensions: [EXTENSIONS, report] });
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
    view.current?.dispatch({ changes: { from: 0, to: doc.length, insert: text }, annotations: fromOutside.of(true) });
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
    view.current.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
  }, [revealed]);

  return <div class="editor" ref={host} />;
}
