// The variables that a run is asked to trace.

import { change, workspace } from "./bench.ts";

export function traced(): readonly string[] {
  return workspace.value.settings.watch ?? [];
}

export function isTraced(name: string): boolean {
  return traced().includes(name);
}

export function toggleTrace(name: string): void {
  change({ watch: isTraced(name) ? traced().filter((other) => other !== name) : [...traced(), name] });
}
