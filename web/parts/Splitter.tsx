import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { clamp } from "../../src/core/index.ts";
import { drag } from "../drawing/viewport.ts";

const KEY_STEPS = new Map([
  ["ArrowLeft", -24],
  ["ArrowUp", -24],
  ["ArrowRight", 24],
  ["ArrowDown", 24],
]);

/** Sits between two panes, and sets the `--split` of their parent: the first pane's share, in per cent. */
export function Splitter({ label, upright }: { label: string; upright: boolean }): JSX.Element {
  const line = useRef<HTMLHRElement>(null);
  const moveTo = (position: (now: DOMRect) => [x: number, y: number]): void => {
    const parent = line.current?.parentElement;
    if (!line.current || !parent) return;
    const [x, y] = position(line.current.getBoundingClientRect());
    const { left, top, width, height } = parent.getBoundingClientRect();
    const share = clamp(100 * (upright ? (x - left) / width : (y - top) / height), 20, 85);
    parent.style.setProperty(upright ? "--split-x" : "--split-y", `${share}%`);
    line.current.ariaValueNow = share.toFixed(0);
  };
  return (
    <hr
      ref={line}
      class="splitter"
      tabIndex={0}
      aria-label={label}
      aria-orientation={upright ? "vertical" : "horizontal"}
      onPointerDown={(press) => drag(press, (event) => moveTo(() => [event.clientX, event.clientY]))}
      onKeyDown={({ key }) => {
        const step = KEY_STEPS.get(key);
        if (step) moveTo(({ x, y }) => [x + step, y + step]);
      }}
    />
  );
}
