import { type Signal, signal } from "@preact/signals";
import { confined, lengthOf, type Span, scaled, shifted } from "./span.ts";

const KEY_ZOOM = 1.6;
const KEY_PAN = 0.15;

/** The part of an axis that is in view, moved alike by wheel, drag and keys in the timeline and in every plot. */
export class Viewport {
  readonly span: Signal<Span>;

  constructor(
    public bounds: Span,
    private readonly shortest: number,
  ) {
    this.span = signal(bounds);
  }

  show(span: Span): void {
    this.span.value = confined(span, this.bounds);
  }

  /** The value at a share of the width. */
  at(share: number): number {
    return this.span.value.from + share * lengthOf(this.span.value);
  }

  zoom(factor: number, about: number = this.at(0.5)): void {
    this.show(scaled(this.span.value, factor, about, this.shortest));
  }

  pan(share: number): void {
    this.show(shifted(this.span.value, share * lengthOf(this.span.value)));
  }

  /** On a page that scrolls, the wheel zooms only what has been clicked, or with Ctrl. */
  wheel(event: WheelEvent, share: number, width: number): void {
    const pageScrolls = document.documentElement.scrollHeight > innerHeight;
    if (pageScrolls && !event.ctrlKey && document.activeElement !== event.currentTarget) return;
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    const sideways = event.shiftKey ? event.deltaX + event.deltaY : event.deltaX;
    if (Math.abs(sideways) >= Math.abs(event.deltaY)) this.pan((sideways * pixels) / width);
    else this.zoom(Math.exp(event.deltaY * pixels * (event.ctrlKey ? 0.01 : 0.004)), this.at(share));
  }

  /** Whether the key was one of ours. */
  key({ key, ctrlKey, metaKey, altKey }: KeyboardEvent, about?: number): boolean {
    if (ctrlKey || metaKey || altKey) return false;
    if (key === "+" || key === "=" || key === "ArrowUp") this.zoom(1 / KEY_ZOOM, about);
    else if (key === "-" || key === "ArrowDown") this.zoom(KEY_ZOOM, about);
    else if (key === "ArrowLeft") this.pan(-KEY_PAN);
    else if (key === "ArrowRight") this.pan(KEY_PAN);
    else if (key === "0" || key === "Home") this.show(this.bounds);
    else return false;
    return true;
  }
}

/** Follows a press until its release. `onClick` is called if the pointer never really moved. */
export function drag(
  press: PointerEvent,
  onMove: (event: PointerEvent, dx: number) => void,
  onClick?: () => void,
): void {
  if (press.button !== 0) return;
  const target = press.currentTarget as HTMLElement;
  const pressed = new AbortController();
  const { signal: until } = pressed;
  let lastX = press.clientX;
  let moved = false;
  const move = (event: PointerEvent): void => {
    moved ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > 3;
    if (!moved) return;
    onMove(event, event.clientX - lastX);
    lastX = event.clientX;
  };
  target.setPointerCapture(press.pointerId);
  target.addEventListener("pointermove", move, { signal: until });
  target.addEventListener("pointerup", () => moved || onClick?.(), { signal: until });
  target.addEventListener("lostpointercapture", () => pressed.abort(), { signal: until });
}
