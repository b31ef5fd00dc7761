// DWARF's line tables: which line each instruction came from.

import { Bytes, Damaged } from "../file/bytes.ts";

export interface LineRun {
  readonly start: number;
  readonly end: number;
  /** As its author's machine spelt it, but with forward slashes. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface LineTable {
  /** From 1. */
  readonly files: readonly string[];
  readonly runs: readonly LineRun[];
}

export function joinPath(folder: string | undefined, name: string): string {
  const isWhole = !folder || /^([a-z]:)?[\\/]/i.test(name);
  return (isWhole ? name : `${folder}/${name}`).replaceAll("\\", "/");
}

/** `folder` is where the compiler ran. `spend` is told of each byte's worth of work, and may refuse. */
export function readLineTable(section: Bytes, folder: string | undefined, spend: (bytes: number) => void): LineTable {
  const bytes = new Bytes(section.take(section.u32()));
  spend(bytes.data.length);
  const version = bytes.u16();
  const programAt = bytes.u32() + bytes.at;
  // TI's assembler chooses this anew for each table.
  const step = bytes.u8();
  bytes.take(version >= 4 ? 2 : 1);
  const [lineBase, lineRange, firstSpecial] = [(bytes.u8() << 24) >> 24, bytes.u8(), bytes.u8()];
  const operandCounts = bytes.take(firstSpecial - 1);
  if (lineRange === 0) throw new Damaged();
  const folders = [folder];
  for (let name = bytes.text(); name !== ""; name = bytes.text()) folders.push(joinPath(folder, name));
  const files = [""];
  const addFile = (name: string, from: Bytes): void => {
    const [index] = [from.unsigned(), from.unsigned(), from.unsigned()];
    files.push(joinPath(folders[index], name));
  };
  for (let name = bytes.text(); name !== ""; name = bytes.text()) addFile(name, bytes);

  const runs: LineRun[] = [];
  let [address, file, line, column] = [0, 1, 1, 0];
  let last: Omit<LineRun, "end"> | undefined;
  const addRow = (): void => {
    if (last && address > last.start && last.line > 0) runs.push({ ...last, end: address });
    last = { start: address, file: files[file] ?? "", line, column: Math.max(1, column) };
  };
  for (bytes.at = programAt; !bytes.done; ) {
    const code = bytes.u8();
    if (code >= firstSpecial) {
      address += step * Math.floor((code - firstSpecial) / lineRange);
      line += lineBase + ((code - firstSpecial) % lineRange);
      addRow();
    } else if (code === 0) {
      const extended = new Bytes(bytes.take(bytes.unsigned()));
      const kind = extended.u8();
      if (kind === 1) {
        addRow();
        [last, address, file, line, column] = [undefined, 0, 1, 1, 0];
      } else if (kind === 2) address = extended.u32();
      else if (kind === 3) addFile(extended.text(), extended);
    } else if (code === 1) addRow();
    else if (code === 2) address += step * bytes.unsigned();
    else if (code === 3) line += bytes.signed();
    else if (code === 4) file = bytes.unsigned();
    else if (code === 5) column = bytes.unsigned();
    else if (code === 8) address += step * Math.floor((255 - firstSpecial) / lineRange);
    else if (code === 9) address += bytes.u16();
    else for (let i = 0; i < operandCounts[code - 1]; i++) bytes.unsigned();
  }
  return { files, runs };
}
