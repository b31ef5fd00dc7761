// The theme, and its colours for canvases, which cannot use the style sheet's variables themselves.

import { computed, effect, signal } from "@preact/signals";

const COLOURS = ["surface", "stripe", "rule", "text", "muted", "faint", "accent", "error", "warning", "mark"] as const;
const HUES = 8;

export type Palette = Readonly<Record<(typeof COLOURS)[number] | "font", string>> & {
  readonly hues: readonly string[];
};

export type Theme = "light" | "dark";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = signal<Theme>(prefersDark.matches ? "dark" : "light");
prefersDark.addEventListener("change", ({ matches }) => {
  systemTheme.value = matches ? "dark" : "light";
});

export const chosenTheme = signal<Theme | undefined>(undefined);
export const theme = computed(() => chosenTheme.value ?? systemTheme.value);

function readPalette(name: Theme): Palette {
  document.documentElement.dataset.theme = name;
  const style = getComputedStyle(document.documentElement);
  const read = (variable: string): string => style.getPropertyValue(`--${variable}`).trim();
  return {
    ...(Object.fromEntries(COLOURS.map((colour) => [colour, read(colour)])) as Record<
      (typeof COLOURS)[number],
      string
    >),
    font: `11px ${read("sans")}`,
    hues: Array.from({ length: HUES }, (_, i) => read(`hue-${i}`)),
  };
}

export const palette = signal<Palette>(readPalette(theme.value));
effect(() => {
  palette.value = readPalette(theme.value);
});

/** An and Bn, which are sampled together, get hues far apart. */
export function hueOfPin(pin: number): number {
  return (pin + 3 * (pin >> 3)) % HUES;
}
