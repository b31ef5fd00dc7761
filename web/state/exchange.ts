// What enters the page: chosen files and shared links.

import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { fromBase64, toBase64 } from "../../src/analysis/index.ts";
import { PINS } from "../../src/core/index.ts";
import { USEFUL_FILE } from "../../src/project/index.ts";
import type { Workspace } from "../../src/simulation/index.ts";
import { change, keep, message, open, outcome, workspace } from "./bench.ts";
import { engine } from "./engine.ts";
import { playRecording } from "./inputs.ts";
import { chooseNetlist, NETLIST } from "./plant.ts";

/** A link is this, then a scenario that holds its files, deflated and in URL-safe base 64. */
const LINK_PREFIX = "#v1=";
const LONGEST_LINK = 16_000;
const LARGEST_DROP = 128 * 2 ** 20;
const RECORDING = /\.(csv|tsv|txt|dat|wav|raw)$/i;
export const OWN_SLOT = "own:";

/** Under a name of its own, so that it never replaces something else that was opened. */
export function openOwn(opened: Workspace): void {
  open(`${OWN_SLOT}${new Date().toISOString()} ${opened.title}`, opened);
  keep();
}

export async function share(): Promise<void> {
  const { text, omitted } = await engine.toScenario(workspace.value);
  const fragment =
    LINK_PREFIX +
    toBase64(deflateSync(strToU8(text), { level: 9 }))
      .replaceAll("+", "-")
      .replaceAll("/", "_");
  if (omitted.length > 0) throw new Error(`A link cannot hold ${omitted.join(", ")}.`);
  if (fragment.length > LONGEST_LINK)
    throw new Error("This is too much for a link. Download the scenario and send that.");
  const link = new URL(fragment, location.href).href;
  history.replaceState(null, "", link);
  const copied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  message.value = `The link is ${copied ? "on the clipboard" : "in the address bar"}. It holds the code itself, which no server sees.`;
}

/** Returns whether the address has a link. */
export async function followLink(): Promise<boolean> {
  const { hash } = location;
  if (!/^#v\d+=/.test(hash)) return false;
  // From here on the stored copy counts, so that a reload keeps any edits.
  history.replaceState(null, "", location.pathname);
  if (!hash.startsWith(LINK_PREFIX)) throw new Error("This link was made by a later version of the workbench.");
  let text: string;
  try {
    if (hash.length > LONGEST_LINK) throw new Error("too long");
    text = strFromU8(inflateSync(fromBase64(hash.slice(LINK_PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"))));
  } catch {
    throw new Error("This link is damaged, or was cut short on its way.");
  }
  openOwn(await engine.fromScenario(text, "link.yaml"));
  return true;
}

/** Asks the user for some. Gives none if they cancel. */
export function pickFiles(folder: boolean = false): Promise<Map<string, File>> {
  const picker = Object.assign(document.createElement("input"), {
    type: "file",
    multiple: true,
    webkitdirectory: folder,
  });
  return new Promise((resolve) => {
    picker.onchange = picker.oncancel = () => resolve(chosenFiles(picker.files));
    picker.click();
  });
}

function chosenFiles(files: FileList | null): Map<string, File> {
  return new Map([...(files ?? [])].map((file) => [file.webkitRelativePath || file.name, file]));
}

export async function contents(files: readonly [string, File][]): Promise<Record<string, Uint8Array>> {
  if (files.reduce((sum, [, file]) => sum + file.size, 0) > LARGEST_DROP)
    throw new Error("That is more than 128 MiB, which is the limit.");
  return Object.fromEntries(
    await Promise.all(files.map(async ([path, file]) => [path, new Uint8Array(await file.arrayBuffer())])),
  );
}

/** Of a folder, only what a build may read. At its top, also a scenario and what that may name. */
export function isWanted([path]: readonly [string, File]): boolean {
  return USEFUL_FILE.test(path) || (!path.includes("/") && /\.(zip|ya?ml|csv|tsv|wav|raw)$/i.test(path));
}

/** For settings to name, as `--serial A=file:PATH` does. */
export async function keepBeside(files: ReadonlyMap<string, File>): Promise<void> {
  change({}, await contents([...files]));
  message.value = `A setting can now name ${[...files.keys()].join(", ")}.`;
}

/**
 * A lone recording goes to `pin`, or else to the first pin that is converted. A lone netlist becomes the plant.
 * Anything else is opened.
 */
export async function take(files: ReadonlyMap<string, File>, pin?: string): Promise<void> {
  const all = [...files];
  if (all.length === 0) return;
  const [[name]] = all;
  if (all.length === 1 && (pin !== undefined || RECORDING.test(name))) {
    const target = pin ?? outcome.value?.run.report.results[0]?.pin ?? PINS[0];
    await playRecording(name, (await contents(all))[name], target);
    return;
  }
  if (all.length === 1 && NETLIST.test(name)) {
    chooseNetlist(name, await contents(all));
    message.value = `${name} is now the plant.`;
    return;
  }
  openOwn(await engine.openFiles(await contents(all.filter(isWanted))));
}
