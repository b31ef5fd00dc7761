// Many edit their installed copy of TI's device header, which then does not travel with the project: they add a byte
// type, and includes of their own headers. Where ours stands in for that copy, it gets the same.

import { declaresName } from "../c-text.ts";
import { type Compiled, isBroken } from "../choices.ts";
import type { Inventory } from "../inventory.ts";
import { isInside, nameOf } from "../paths.ts";
import type { Tree } from "../tree.ts";
import { listed } from "../wording.ts";

const BYTE_TYPE = "typedef unsigned char Uint8;";
/** Each header that is added may need others. */
const MOST_ATTEMPTS = 8;

export class Additions {
  private headers: string[] | undefined;

  constructor(
    private readonly tree: Tree,
    private readonly inventory: Inventory,
  ) {}

  /** `attempt` compiles a unit with these lines ahead of it. Headers are added only if the unit then compiles. */
  complete(attempt: (added: readonly string[]) => Compiled, notes: Set<string>): Compiled {
    const plain = attempt([]);
    if (!isBroken(plain) || !this.hasStandIn(plain)) return plain;
    const types: string[] = [];
    let headers: string[] = [];
    let [file, fallback] = [plain, plain];
    for (let tries = 0; tries < MOST_ATTEMPTS && isBroken(file); tries++) {
      const names = file.diagnostics.flatMap(({ missing }) => (missing?.kind === "identifier" ? missing.name : []));
      const wanted = [...new Set(names.flatMap((name) => this.headerWith(name) ?? []))];
      const addsType = types.length === 0 && names.includes("Uint8");
      if (addsType) types.push(BYTE_TYPE);
      // What is still missing was needed by a header that came before it.
      const next = addsType ? headers : [...new Set([...wanted, ...headers])];
      if (!addsType && next.join() === headers.join()) break;
      headers = next;
      const includes = ["DSP28x_Project.h", ...headers].map((path) => `#include "${path}"`);
      file = attempt([...types, ...(headers.length > 0 ? includes : [])]);
      if (headers.length === 0) fallback = file;
    }
    if (isBroken(file)) return fallback;
    if (types.length > 0)
      notes.add("TI's headers have no Uint8. It was taken as unsigned char, as in copies that add it.");
    if (headers.length > 0) {
      const names = listed(headers.map(nameOf).sort(), 8);
      notes.add(
        `${plain.source.path} needs ${names} and has no #include for that. The author's copy of TI's headers, which is not here, was taken to have it.`,
      );
    }
    return file;
  }

  private hasStandIn({ included }: Compiled): boolean {
    const { tree, inventory } = this;
    const device = included.find(({ path }) => /DSP2833x_Device\.h$/i.test(path));
    return device !== undefined && !isInside(tree.pathOf(device) ?? "", inventory.root ?? tree.cwd);
  }

  /** Only in a project that looks for TI's headers in a folder that is not here. */
  private headerWith(name: string): string | undefined {
    const { tree } = this;
    const { root, absentDirs } = this.inventory;
    if (root === undefined || !absentDirs.some((dir) => /DSP28/i.test(dir))) return undefined;
    this.headers ??= tree.filesUnder(root, /\.h$/i).filter((path) => tree.isReadable(path) && !path.includes('"'));
    const found = this.headers.filter((path) => declaresName(tree.source(path).text, name));
    return found.length === 1 ? found[0] : undefined;
  }
}
