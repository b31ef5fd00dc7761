// One file on its own may be a paste from a forum, a blog, a chat or a PDF. What is plain is mended, and each repair is
// listed. A project's files are never mended, and no value is ever guessed.

import type { Diagnostic, SourceFile } from "../../core/index.ts";
import { familyWith } from "../../core/index.ts";
import { codeOf, definesMain } from "../c-text.ts";
import { type Compiled, isBroken } from "../choices.ts";
import { needsDeviceHeader } from "../failure/causes.ts";
import type { BuildRequest } from "../firmware.ts";
import { type Inventory, projectFileIn } from "../inventory.ts";
import { parentOf } from "../paths.ts";
import { DEVICE_HEADER } from "../snippet/main.ts";
import { libraryWith } from "../ti/libraries.ts";
import type { Tree } from "../tree.ts";
import type { Units } from "../units.ts";
import { listed } from "../wording.ts";
import { Draft } from "./draft.ts";
import { closeBraces, closeComments, closeConditions } from "./ends.ts";
import { restoreLineEnds } from "./line-ends.ts";
import { dropMarkup, retype } from "./markup.ts";
import { dropGaps, dropProse } from "./prose.ts";
import { Undeclared } from "./undeclared.ts";

/** Nobody pastes more than this, and mending takes several passes. */
const LONGEST_PASTE = 60_000;
/** The compiler stops a statement at its first unknown name, so the names come out a few at a time. */
const MOST_ATTEMPTS = 12;

export function isPaste(tree: Tree, { files, named, projectFile }: Inventory, { sources = [] }: BuildRequest): boolean {
  if (files.length !== 1 || projectFile !== undefined) return false;
  return named.has(files[0]) ? !projectFileIn(tree, parentOf(files[0])) : sources.length === 0;
}

class Paste {
  readonly notes: string[] = [];
  private draft: Draft;
  private addsHeader: boolean = false;
  private undeclared: Undeclared | undefined;

  constructor(
    private readonly source: SourceFile,
    private readonly units: Units,
  ) {
    this.draft = new Draft(source.text);
  }

  get repairs(): string[] {
    const header = this.addsHeader ? ["included DSP28x_Project.h"] : [];
    return [...this.draft.repairs, ...header, ...(this.undeclared?.repairs ?? [])];
  }

  mend(): Compiled {
    // Lost line ends alone may leave a paste that compiles.
    let doubts = restoreLineEnds(this.draft);
    let file = this.compile();
    if (isBroken(file)) {
      this.draft = new Draft(this.source.text);
      dropMarkup(this.draft);
      doubts = restoreLineEnds(this.draft);
      for (const step of [closeComments, dropGaps, retype, dropProse, closeConditions]) step(this.draft);
      file = this.compile();
    }
    // A count of braces can be wrong where macros and conditions hold some, so the compiler has to agree.
    if (file.diagnostics.some(({ severity, missing }) => severity === "error" && missing?.kind !== "identifier")) {
      closeBraces(this.draft);
      file = this.compile();
    }
    this.notes.push(...doubts);
    // Without a sign of pasting, an error in a whole program is the author's own.
    const isPart = (): boolean => !definesMain(this.draft.text) || this.repairs.length > 0;
    if (isPart()) file = this.withoutLostHeaders(file);
    const lacksDelay = isPart() && file.unit.imports.some(({ name }) => name === "DELAY_US");
    if (!file.snippet && (lacksDelay || file.diagnostics.some(needsDeviceHeader))) {
      this.addsHeader = true;
      file = this.compile();
    }
    return isBroken(file) && isPart() ? this.withDeclarations(file) : file;
  }

  private compile(): Compiled {
    const { source, draft, undeclared } = this;
    const { text } = draft;
    const snippet = !definesMain(text);
    const before = [
      snippet || this.addsHeader || undeclared?.declarations ? DEVICE_HEADER : "",
      undeclared?.declarations ?? "",
    ]
      .join("\n")
      .trim();
    const isMended = text !== source.text;
    const file = this.units.compile(isMended ? { ...source, text } : source, { before, snippet });
    return { ...file, source, mended: isMended ? text : undefined };
  }

  /** The author's own headers are seldom pasted. Whatever the code needs of them then comes up by name. */
  private withoutLostHeaders(file: Compiled): Compiled {
    const { draft } = this;
    // An unknown macro would silently count as 0 in a condition.
    if (/#\s*(if|elif)(?!.*CPU_FRQ_)/.test(codeOf(draft.text))) return file;
    const lost = file.diagnostics.filter(({ missing }) => missing?.kind === "header");
    if (
      lost.some(
        ({ missing }) =>
          /\/|^(DSP|F)2\d/i.test(missing?.name ?? "") ||
          libraryWith(missing?.name ?? "") ||
          familyWith(missing?.name ?? ""),
      )
    )
      return file;
    const { text } = draft;
    // A web page takes `<math.h>` for a tag.
    draft.eraseAll("skipped an #include that has lost its name", /^\s*#\s*include(?=\s*$)/g);
    for (const { missing, place } of lost) {
      if (place?.file !== this.source.path || !missing) continue;
      const line = draft.lines[place.line - 1];
      const without = line.replace(/#\s*include\s*["<]([^">]*)[">]/g, (all, name) =>
        name === missing.name ? "" : all,
      );
      draft.set(place.line - 1, without, `skipped ${missing.name}, which is not here`);
    }
    return draft.text === text ? file : this.compile();
  }

  private withDeclarations(broken: Compiled): Compiled {
    const undeclared = new Undeclared(codeOf(this.draft.text));
    this.undeclared = undeclared;
    const firstUses = new Map<string, Diagnostic>();
    let file = broken;
    for (let attempt = 0; attempt < MOST_ATTEMPTS && undeclared.learnFrom(file); attempt++) {
      for (const each of file.diagnostics) if (each.missing) firstUses.set(each.missing.name, each);
      file = this.compile();
    }
    const names = [...undeclared.values];
    if (names.length === 0) return file;
    const [have, them] = names.length > 1 ? ["have no values", "them"] : ["has no value", "it"];
    const wanted: Diagnostic = {
      ...firstUses.get(names[0]),
      severity: "error",
      message: `${listed(names, 20)} ${have}: the code reads ${them}, and nothing here declares ${them}`,
      fix: `Give ${them} with ${names.map((name) => `-D ${name}=VALUE`).join(" ")}, or paste the lines that define ${them}.`,
    };
    return { ...file, diagnostics: [wanted, ...file.diagnostics.filter(({ severity }) => severity === "error")] };
  }
}

export function compilePaste(source: SourceFile, units: Units, notes: string[]): Compiled {
  if (source.text.length > LONGEST_PASTE)
    return units.compile(source, definesMain(source.text) ? {} : { before: DEVICE_HEADER, snippet: true });
  const paste = new Paste(source, units);
  const file = paste.mend();
  notes.push(...paste.repairs.map((repair) => `Mended as a paste: ${repair}.`), ...paste.notes);
  return file;
}
