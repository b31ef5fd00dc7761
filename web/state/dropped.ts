// Files dropped on the page. A browser lets the page read those again, so a linked program is followed as it is rebuilt.

import { keep, message, rerun, slot, workspace } from "./bench.ts";
import { contents, isWanted, keepBeside, take } from "./exchange.ts";

const POLL_MS = 700;

type Entries = ReadonlyMap<string, FileSystemFileEntry>;

async function entriesUnder(entry: FileSystemEntry, into: Map<string, FileSystemFileEntry>): Promise<void> {
  if (entry.isFile) into.set(entry.fullPath.slice(1), entry as FileSystemFileEntry);
  else if (!entry.name.startsWith(".")) {
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const next = (): Promise<FileSystemEntry[]> =>
      new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    for (let batch = await next(); batch.length > 0; batch = await next())
      for (const inner of batch) await entriesUnder(inner, into);
  }
}

/** As they are now. One that has gone is left out. */
async function filesOf(entries: Entries): Promise<Map<string, File>> {
  const files = new Map<string, File>();
  for (const [path, entry] of entries) {
    const file = await new Promise<File | undefined>((resolve) => entry.file(resolve, () => resolve(undefined)));
    if (file) files.set(path, file);
  }
  return files;
}

/** Empty while any is missing, as it is in the middle of a build. */
async function stampOf(entries: Entries): Promise<string> {
  const files = [...(await filesOf(entries)).values()];
  return files.length < entries.size ? "" : files.map(({ lastModified, size }) => `${lastModified} ${size}`).join();
}

/** The sources that came with the program are read again too, since its lines are theirs. */
async function follow(entries: Entries, programs: Entries, loaded: string): Promise<void> {
  const followed = slot.value;
  for (let [shown, before] = [loaded, loaded]; ; ) {
    await new Promise((resume) => setTimeout(resume, POLL_MS));
    if (slot.value !== followed) return;
    const stamp = await stampOf(programs);
    // The linker must have finished writing it.
    const isReady = stamp !== "" && stamp !== shown && stamp === before;
    before = stamp;
    const files = isReady && (await contents([...(await filesOf(entries))].filter(isWanted)).catch(() => undefined));
    if (!files || slot.value !== followed) continue;
    shown = stamp;
    workspace.value = { ...workspace.value, files: { ...workspace.value.files, ...files } };
    keep();
    rerun();
    message.value = "The program was rebuilt, and has been loaded again.";
  }
}

/** What they are for depends on where they fall: on a pin's row, on a setting's field, or anywhere else. */
export async function takeDrop({ items, files }: DataTransfer, target: Element): Promise<void> {
  const pin = target.closest<HTMLElement>("[data-pin]")?.dataset.pin;
  const use = target.closest(".entries") ? keepBeside : (found: ReadonlyMap<string, File>) => take(found, pin);
  const tops = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (tops.length === 0) return use(new Map([...files].map((file) => [file.name, file])));
  const entries = new Map<string, FileSystemFileEntry>();
  for (const top of tops) await entriesUnder(top, entries);
  if (entries.size === 0) throw new Error("There is no file in that, or only hidden ones.");
  const programs = new Map([...entries].filter(([path]) => /\.out$/i.test(path)));
  const loaded = await stampOf(programs);
  await use(await filesOf(entries));
  if (programs.size > 0) follow(entries, programs, loaded);
}
