// The debugger in the editor: the running line, and lines marked by a click on their numbers.

import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, GutterMarker, gutterLineClass, keymap, lineNumbers } from "@codemirror/view";

export interface DebugLines {
  readonly running: number | undefined;
  readonly marked: readonly number[];
}

class Tint extends GutterMarker {
  constructor(override readonly elementClass: string) {
    super();
  }
}

const [MARKED, RUNNING] = [new Tint("is-marked"), new Tint("is-running")];
const RUNNING_LINE = Decoration.line({ class: "is-running" });

export const showDebugLines = StateEffect.define<DebugLines>();

function startsOf({ doc }: EditorState, lines: readonly (number | undefined)[]): number[] {
  return lines.flatMap((line) => (line !== undefined && line <= doc.lines ? doc.line(line).from : []));
}

/** Marks keep to their lines as the text around them is edited. */
const debugLines = StateField.define<DebugLines>({
  create: () => ({ running: undefined, marked: [] }),
  update(lines, { effects, docChanged, changes, startState, newDoc }) {
    const given = effects.find((effect) => effect.is(showDebugLines));
    if (given || !docChanged) return given?.value ?? lines;
    const moved = startsOf(startState, lines.marked).map((start) => newDoc.lineAt(changes.mapPos(start, 1)).number);
    return { running: undefined, marked: [...new Set(moved)] };
  },
});

export function markedLines(state: EditorState): readonly number[] {
  return state.field(debugLines).marked;
}

export function debuggingLines(onToggle: (line: number) => void): Extension {
  const toggleAt = ({ state }: EditorView, position: number): boolean => {
    onToggle(state.doc.lineAt(position).number);
    return true;
  };
  return [
    debugLines,
    lineNumbers({ domEventHandlers: { click: (view, { from }) => toggleAt(view, from) } }),
    keymap.of([{ key: "F9", run: (view) => toggleAt(view, view.state.selection.main.head) }]),
    EditorView.decorations.compute([debugLines], (state) =>
      Decoration.set(startsOf(state, [state.field(debugLines).running]).map((start) => RUNNING_LINE.range(start))),
    ),
    gutterLineClass.compute([debugLines], (state) => {
      const { running, marked } = state.field(debugLines);
      const ranges = [
        ...startsOf(state, marked).map((start) => MARKED.range(start)),
        ...startsOf(state, [running]).map((start) => RUNNING.range(start)),
      ];
      return RangeSet.of(ranges, true);
    }),
  ];
}
