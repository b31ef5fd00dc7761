import type { JSX } from "preact";
import { PINS } from "../../src/core/index.ts";
import { hueOfPin } from "../drawing/palette.ts";

export function hueStyle(hue: number): Record<string, string> {
  return { "--hue": `var(--hue-${hue})` };
}

/** A pin's name beside the marker that its samples have in every picture. */
export function Pin({ pin }: { pin: number }): JSX.Element {
  return (
    <span class={pin >= 8 ? "pin pin-b" : "pin"} style={hueStyle(hueOfPin(pin))}>
      {PINS[pin]}
    </span>
  );
}
