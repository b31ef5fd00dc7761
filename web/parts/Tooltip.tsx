import type { ReadonlySignal } from "@preact/signals";
import type { JSX } from "preact";

export interface Tip {
  readonly event: MouseEvent;
  readonly heading: string;
  readonly text: string;
}

export function Tooltip({ tip }: { tip: ReadonlySignal<Tip | undefined> }): JSX.Element | null {
  if (!tip.value) return null;
  const { event, heading, text } = tip.value;
  const { clientX: x, clientY: y } = event;
  const across = x > innerWidth - 320 ? { right: `${innerWidth - x + 12}px` } : { left: `${x + 12}px` };
  const down = y > innerHeight - 140 ? { bottom: `${innerHeight - y + 12}px` } : { top: `${y + 14}px` };
  return (
    <div class="tooltip" role="tooltip" style={{ ...across, ...down }}>
      <b>{heading}</b>
      {text}
    </div>
  );
}
