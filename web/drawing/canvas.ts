import { effect, signal } from "@preact/signals";
import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Palette, palette } from "./palette.ts";

export interface Surface {
  readonly context: CanvasRenderingContext2D;
  readonly palette: Palette;
  readonly width: number;
  readonly height: number;
}

function prepare(canvas: HTMLCanvasElement): Surface | undefined {
  const { clientWidth: width, clientHeight: height } = canvas;
  const context = canvas.getContext("2d");
  if (!context || width === 0 || height === 0) return undefined;
  const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  context.setTransform(across / width, 0, 0, down / height, 0, 0);
  context.clearRect(0, 0, width, height);
  context.font = palette.value.font;
  context.textBaseline = "middle";
  context.lineJoin = "bevel";
  return { context, palette: palette.value, width, height };
}

/** Keeps a canvas drawn: after each render, each change of size or theme, and each change of a signal it read. */
export function useCanvas(draw: (surface: Surface) => void): RefObject<HTMLCanvasElement | null> {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useRef(signal("")).current;

  useLayoutEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const measure = (): void => {
      size.value = `${element.clientWidth} ${element.clientHeight} ${devicePixelRatio}`;
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, [size]);

  useLayoutEffect(() =>
    effect(() => {
      const surface = size.value && canvas.current && prepare(canvas.current);
      if (surface) draw(surface);
    }),
  );
  return canvas;
}
