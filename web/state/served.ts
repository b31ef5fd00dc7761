// The project that `adc2833x ui SOURCE` serves, kept in step with the disk.

import { unpack } from "../../src/analysis/index.ts";
import { decodeText } from "../../src/core/index.ts";
import { resolvePath } from "../../src/project/index.ts";
import type { Workspace } from "../../src/simulation/index.ts";
import { keep, message, open, rerun, slot, workspace } from "./bench.ts";
import { load, slots } from "./storage.ts";

const POLL_MS = 500;
export const SERVED_SLOT = "served:";
export const isServed: boolean = document.body.hasAttribute("data-project");

let version = "";
let servedSlot = "";

async function fetchProject(): Promise<Workspace> {
  const [number, packed] = (await (await fetch("project")).text()).split(" ");
  version = number;
  return unpack(packed);
}

/** The page's settings, recordings and edits stay, but for edits to a file that has since changed on disk. */
function merged(mine: Workspace, disk: Workspace): Workspace {
  const textIn = ({ files, cwd }: Workspace, path: string): string => decodeText(files[resolvePath(cwd, path)] ?? "");
  const edits = Object.entries(mine.settings.edits ?? {});
  const lost = edits.filter(([path]) => textIn(mine, path) !== textIn(disk, path)).map(([path]) => path);
  if (lost.length > 0)
    message.value = `${lost.join(", ")} changed on disk and was reloaded. Undo in the editor brings your edit back.`;
  const dropped = Object.entries(mine.files).filter(([path]) => !path.includes("/"));
  const settings = { ...mine.settings, edits: Object.fromEntries(edits.filter(([path]) => !lost.includes(path))) };
  return { ...disk, files: { ...disk.files, ...Object.fromEntries(dropped) }, settings };
}

/** What a slot's name says, whatever the order of its settings and however many are listed as empty. */
function setUpOf(name: string): string {
  const [cwd, settings]: [string, object] = JSON.parse(name.slice(SERVED_SLOT.length));
  const chosen = Object.entries(settings).filter(([, value]) => !["[]", "{}"].includes(JSON.stringify(value)));
  return JSON.stringify([cwd, chosen.sort(([a], [b]) => a.localeCompare(b))]);
}

export async function openServed(): Promise<void> {
  const disk = await fetchProject();
  // Other flags on the command line are another set-up.
  const name = SERVED_SLOT + JSON.stringify([disk.cwd, disk.settings]);
  const stored = (await slots()).filter((other) => other.startsWith(SERVED_SLOT));
  servedSlot = stored.find((other) => setUpOf(other) === setUpOf(name)) ?? name;
  const mine = await load(servedSlot);
  open(servedSlot, mine ? merged(mine, disk) : disk);
}

export async function followDisk(): Promise<void> {
  for (;;) {
    await new Promise((resume) => setTimeout(resume, POLL_MS));
    if (slot.value !== servedSlot) continue;
    try {
      if ((await (await fetch("project/version")).text()) === version) continue;
      const disk = await fetchProject();
      workspace.value = merged(workspace.value, disk);
      keep();
      rerun();
    } catch {
      message.value = "The server has stopped, so changes on disk are no longer followed. The page itself works on.";
      return;
    }
  }
}
