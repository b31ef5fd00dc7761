// How the page spells things.

export { counted, stateName } from "../src/report/index.ts";

/** `epwm1.soca` is `ePWM1 SOCA`. */
export function sourceName(source: string): string {
  const [, module, line] = /^epwm(\d)\.(\w+)$/.exec(source) ?? [];
  if (module) return `ePWM${module} ${line.toUpperCase()}`;
  return source === "software" ? "Software SOC" : "External SOC";
}

function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function placeName({ file, line }: { readonly file: string; readonly line: number }): string {
  return `${baseName(file)}:${line}`;
}
