import type { ComponentChildren, JSX } from "preact";
import { formatQuantity } from "../../src/core/index.ts";
import { formatInstant } from "../drawing/axis.ts";
import { contains, lengthOf } from "../drawing/span.ts";
import { IconButton } from "../parts/Icon.tsx";
import { Menu } from "../parts/Menu.tsx";
import { Chooser } from "./Chooser.tsx";
import { inAdcClocks } from "./framing.ts";
import { momentUpTo, SAME_INSTANT } from "./lane.ts";
import { FRAMINGS, type Framing, type Scope } from "./scope.ts";

const KEYS = [
  ["Wheel, ↑ ↓", "Zoom"],
  ["Drag, ← →", "Pan"],
  ["Home, T, S, W", "Show the run, triggers, a sequence, a window"],
  ["Page Up, Page Down", "Previous or next trigger"],
  ["Click", "Place cursor 1"],
  ["Shift + click", "Place cursor 2"],
  [", and .", "Step cursor 1 through events"],
  ["< and >", "Step cursor 2 through events"],
  ["F, Escape", "Fill the window, or leave it"],
];

function FramingButton({ scope, framing }: { scope: Scope; framing: Framing }): JSX.Element {
  const span = FRAMINGS[framing](scope.trace, scope.focus());
  const inView = lengthOf(scope.viewport.span.value);
  return (
    <button
      type="button"
      disabled={!span}
      aria-pressed={span !== undefined && Math.abs(lengthOf(span) / inView - 1) < 0.02}
      onClick={() => scope.frame(framing)}
    >
      {framing}
    </button>
  );
}

export function TimelineTools({ scope, children }: { scope: Scope; children?: ComponentChildren }): JSX.Element {
  const fills = scope.filling.value !== undefined;
  const toggleMark = (): void => {
    const ahead = scope.focus() + lengthOf(scope.viewport.span.value) / 8;
    const inView = contains(scope.viewport.span.value, ahead) ? ahead : scope.viewport.at(0.5);
    scope.mark.value = scope.mark.value === undefined ? inView : undefined;
  };
  return (
    <div class="tools">
      <fieldset class="segments" aria-label="Zoom to">
        {(Object.keys(FRAMINGS) as Framing[]).map((framing) => (
          <FramingButton key={framing} scope={scope} framing={framing} />
        ))}
      </fieldset>
      <IconButton icon="minus" label="Zoom out" onClick={() => scope.viewport.zoom(2, scope.focus())} />
      <IconButton icon="plus" label="Zoom in" onClick={() => scope.viewport.zoom(0.5, scope.focus())} />
      <IconButton icon="back" label="Previous trigger" onClick={() => scope.skip(-1)} />
      <IconButton icon="forward" label="Next trigger" onClick={() => scope.skip(1)} />
      <span class="spacer" />
      <button type="button" class="quiet" aria-pressed={scope.mark.value !== undefined} onClick={toggleMark}>
        Measure
      </button>
      <Chooser scope={scope}>{children}</Chooser>
      <IconButton
        icon={fills ? "shrink" : "grow"}
        label={fills ? "Leave the full window" : "Fill the window"}
        onClick={() => scope.fill(fills ? undefined : "")}
      />
      <Menu label="Keys" icon="help">
        <dl class="keys">
          {KEYS.map(([keys, action]) => [<dt key={keys}>{keys}</dt>, <dd key={action}>{action}</dd>])}
        </dl>
      </Menu>
    </div>
  );
}

function Interval({ scope, to }: { scope: Scope; to: number }): JSX.Element {
  const from = scope.cursor.value;
  const length = Math.abs(to - from);
  const clocks = inAdcClocks(scope.trace, Math.min(from, to), length);
  return (
    <output class="interval" aria-label="Time between the cursors">
      <b>Δ {formatQuantity(Math.round(length * 1e11) / 1e11, "s", 5)}</b>
      {length > SAME_INSTANT && <span>{formatQuantity(1 / length, "Hz")}</span>}
      {clocks !== undefined && clocks < 1000 && <span>{Number(clocks.toFixed(2))} ADCCLK</span>}
    </output>
  );
}

/** Says in words what last happened at the cursor, so that stepping it reads as a story. */
export function Readout({ scope }: { scope: Scope }): JSX.Element {
  const [time, mark] = [scope.cursor.value, scope.mark.value];
  const moment = momentUpTo(scope.lanes.value, time);
  const ago = moment && time - moment.time > SAME_INSTANT ? `${formatQuantity(time - moment.time, "s", 3)} ago: ` : "";
  return (
    <div class="readout">
      <IconButton icon="left" label="Previous event" onClick={() => scope.step(scope.cursor, -1)} />
      <IconButton icon="right" label="Next event" onClick={() => scope.step(scope.cursor, 1)} />
      <output class="instant" aria-label="Time at cursor 1">
        {formatInstant(time)}
      </output>
      <output class="story" aria-label="Event at cursor 1" title={moment?.text}>
        <span class="muted">{ago}</span>
        {moment?.text}
      </output>
      {mark !== undefined && <Interval scope={scope} to={mark} />}
    </div>
  );
}
