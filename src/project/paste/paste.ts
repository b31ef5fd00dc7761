// One file on its own may be a paste from a forum, a blog, a chat or a PDF. A project's files are never mended.

import type { SourceFile } from "../../core/index.ts";
import { definesMain } from "../c-text.ts";
import type { Compiled } from "../choices.ts";
import { needsDeviceHeader } from "../failure/causes.ts";
import type { BuildRequest } from "../firmware.ts";
import { type Inventory, projectFileIn } from "../inventory.ts";
import { parentOf } from "../paths.ts";
import { DEVICE_HEADER, SNIPPET } from "../snippet.ts";
import type { Tree } from "../tree.ts";
import type { Units } from "../units.ts";

export function isPaste(tree: Tree, { files, named, projectFile }: Inventory, { sources = [] }: BuildRequest): boolean {
  if (files.length !== 1 || projectFile !== undefined) return false;
  return named.has(files[0]) ? !projectFileIn(tree, parentOf(files[0])) : sources.length === 0;
}

export function compilePaste(source: SourceFile, units: Units, notes: string[]): Compiled {
  if (!definesMain(source.text)) return units.compile(source, SNIPPET);
  const plain = units.compile(source);
  if (!plain.diagnostics.some(needsDeviceHeader)) return plain;
  notes.push(`${source.path} lacks ${DEVICE_HEADER}, so that was read first.`);
  return units.compile(source, { before: DEVICE_HEADER });
}
