// How the page spells things.

export function stateName(state: number): string {
  return `CONV${String(state).padStart(2, "0")}`;
}

/** `epwm1.soca` is `ePWM1 SOCA`. */
export function sourceName(source: string): string {
  const [, module, line] = /^epwm(\d)\.(\w+)$/.exec(source) ?? [];
  if (module) return `ePWM${module} ${line.toUpperCase()}`;
  return source === "software" ? "Software SOC" : "External SOC";
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function placeName({ file, line }: { readonly file: string; readonly line: number }): string {
  return `${baseName(file)}:${line}`;
}

/** `1 conversion`, `12,000 conversions`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
