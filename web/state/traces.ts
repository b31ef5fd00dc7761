// The variables and the plant's quantities that a run is asked to trace.

import { change, scope, workspace } from "./bench.ts";

/** No variable's name has a bracket like that of `v(out)`. */
const settingFor = (name: string): "watch" | "probes" => (name.includes("(") ? "probes" : "watch");

export function isTraced(name: string): boolean {
  return workspace.value.settings[settingFor(name)]?.includes(name) ?? false;
}

export function toggleTrace(name: string): void {
  const setting = settingFor(name);
  const names = workspace.value.settings[setting] ?? [];
  scope.value?.choose(`${setting === "watch" ? "variable" : "plant"} ${name}`, true);
  change({ [setting]: isTraced(name) ? names.filter((other) => other !== name) : [...names, name] });
}
