import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { formatQuantity } from "../../src/core/index.ts";
import { formatInstant } from "../drawing/axis.ts";
import { useCanvas } from "../drawing/canvas.ts";
import { centred, lengthOf } from "../drawing/span.ts";
import { drag } from "../drawing/viewport.ts";
import { type Tip, Tooltip } from "../parts/Tooltip.tsx";
import { type Moment, momentNear } from "./lane.ts";
import { Names } from "./Names.tsx";
import { drawTimeline, layOut, leastHeight, OVERVIEW_HEIGHT, RIGHT_MARGIN } from "./picture.ts";
import type { Scope } from "./scope.ts";
import { Readout, TimelineTools } from "./Tools.tsx";

/** Pixels within which the pointer takes hold of a cursor or snaps to an edge. */
const REACH = 7;

interface Pointing {
  readonly share: number;
  readonly width: number;
  readonly time: number;
  readonly inOverview: boolean;
  readonly moment: Moment | undefined;
  readonly cursor: Scope["mark"] | undefined;
}

function pointing(scope: Scope, event: MouseEvent): Pointing {
  const box = (event.currentTarget as HTMLElement).getBoundingClientRect();
  const width = box.width - scope.margin.value - RIGHT_MARGIN;
  const share = (event.clientX - box.left - scope.margin.value) / width;
  const y = event.clientY - box.top;
  const time = scope.viewport.at(share);
  const reach = (REACH * lengthOf(scope.viewport.span.value)) / width;
  const under = layOut(scope.lanes.value, box.height).filter(({ top, height }) => y >= top && y < top + height);
  const lanes = under.map(({ lane }) => lane);
  return {
    share,
    width,
    time,
    inOverview: y < OVERVIEW_HEIGHT,
    moment: share < 0 ? undefined : momentNear(lanes, time, reach),
    cursor: [scope.mark, scope.cursor].find(({ value }) => value !== undefined && Math.abs(value - time) < reach),
  };
}

function press(scope: Scope, event: PointerEvent): void {
  const { viewport } = scope;
  const pressed = pointing(scope, event);
  const put = (cursor: Scope["mark"], { moment, time }: Pointing): void => scope.place(cursor, moment?.time ?? time);
  const jump = ({ share }: Pointing): void =>
    viewport.show(centred(viewport.span.value, viewport.bounds.from + share * lengthOf(viewport.bounds)));
  if (pressed.share < -REACH / pressed.width) return;
  if (pressed.inOverview) jump(pressed);
  drag(
    event,
    (moved, dx) => {
      if (pressed.inOverview) jump(pointing(scope, moved));
      else if (pressed.cursor) put(pressed.cursor, pointing(scope, moved));
      else viewport.pan(-dx / pressed.width);
    },
    () => pressed.inOverview || put(event.shiftKey ? scope.mark : scope.cursor, pressed),
  );
}

function type(scope: Scope, event: KeyboardEvent): void {
  const actions = new Map<string, () => void>([
    [",", () => scope.step(scope.cursor, -1)],
    [".", () => scope.step(scope.cursor, 1)],
    ["<", () => scope.step(scope.mark, -1)],
    [">", () => scope.step(scope.mark, 1)],
    ["PageUp", () => scope.skip(-1)],
    ["PageDown", () => scope.skip(1)],
    ["t", () => scope.frame("Triggers")],
    ["s", () => scope.frame("Sequence")],
    ["w", () => scope.frame("Window")],
    ["f", () => scope.fill(scope.filling.value === undefined ? "" : undefined)],
  ]);
  const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions.get(event.key);
  action?.();
  if (action || scope.viewport.key(event, scope.focus())) event.preventDefault();
}

/** `children` are controls for adding a curve. */
export function Timeline({ scope, children }: { scope: Scope; children?: ComponentChildren }): JSX.Element {
  const height = useSignal(0);
  const canvas = useCanvas((surface) => {
    height.value = surface.height;
    drawTimeline(surface, scope);
  });
  const tip = useSignal<Tip | undefined>(undefined);
  const span = scope.viewport.span.value;

  const hover = (event: PointerEvent): void => {
    const { moment, cursor, inOverview } = pointing(scope, event);
    (event.currentTarget as HTMLElement).style.cursor = inOverview ? "pointer" : cursor ? "col-resize" : "crosshair";
    const shown = moment && event.buttons === 0;
    tip.value = shown ? { event, heading: formatInstant(moment.time), text: moment.text } : undefined;
  };

  return (
    <section
      class={scope.filling.value === undefined ? "timeline" : "timeline fills"}
      aria-label="Timeline"
      onKeyDown={({ key }) => key === "Escape" && !document.querySelector(":popover-open") && scope.fill(undefined)}
    >
      <TimelineTools scope={scope}>{children}</TimelineTools>
      <div class="timeline-lanes">
        <canvas
          ref={canvas}
          tabIndex={0}
          style={{ minHeight: `${leastHeight(scope.lanes.value)}px` }}
          aria-label={`Timeline of ${formatQuantity(lengthOf(span), "s")} from ${formatInstant(span.from)}`}
          aria-keyshortcuts="ArrowLeft ArrowRight ArrowUp ArrowDown Home PageUp PageDown , . < > t s w f"
          onPointerDown={(event) => press(scope, event)}
          onPointerMove={hover}
          onPointerLeave={() => {
            tip.value = undefined;
          }}
          onDblClick={(event) => scope.viewport.zoom(0.2, pointing(scope, event).time)}
          onKeyDown={(event) => type(scope, event)}
          onWheel={(event) => {
            const { share, width } = pointing(scope, event);
            tip.value = undefined;
            if (share >= 0) scope.viewport.wheel(event, share, width);
          }}
        />
        <Names scope={scope} placed={layOut(scope.lanes.value, height.value)} />
      </div>
      <Readout scope={scope} />
      <Tooltip tip={tip} />
    </section>
  );
}
