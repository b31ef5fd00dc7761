// Projects of Code Composer Studio 3: sections of `Key=value` lines.

import { InputError } from "../../core/index.ts";
import { parentOf, resolvePath } from "../paths.ts";
import type { Tree } from "../tree.ts";
import { chooseConfiguration, type Description, sizeOption } from "./description.ts";

interface Line {
  /** In lower case, without quotes: `compiler settings: debug`. */
  readonly section: string;
  readonly key: string;
  readonly value: string;
}

function linesOf(text: string): Line[] {
  let section = "";
  return text.split("\n").flatMap((raw): Line[] => {
    const line = raw.trim();
    if (line.startsWith("[") && line.endsWith("]")) section = line.slice(1, -1).replaceAll('"', "").toLowerCase();
    const [, key, value] = /^(\w+)\s*=(.*)$/.exec(line) ?? [];
    return key ? [{ section, key: key.toLowerCase(), value: value.trim().replace(/^"([^"]*)"$/, "$1") }] : [];
  });
}

/** Other `.pjt` files beside a program's build its libraries. */
export function buildsLibrary(text: string): boolean {
  return linesOf(text).some(({ key, value }) => key === "projecttype" && /library/i.test(value));
}

export function readPjtProject(tree: Tree, file: string, wanted: string | undefined): Description {
  const root = parentOf(file);
  const { path: shown, text } = tree.source(file);
  const lines = linesOf(text);
  const values = (section: string, key: string): string[] =>
    lines.filter((line) => line.section === section.toLowerCase() && line.key === key).map(({ value }) => value);
  const configurations = values("project settings", "config");
  const configuration = chooseConfiguration(configurations, wanted, shown) ?? "";
  const path = (given: string): string => resolvePath(root, given.replace(/\$\(Proj_dir\)/gi, root));
  const options = (tool: string, flag: string): string[] => {
    const pattern = new RegExp(`(?:^|\\s)(?:${flag})\\s?(?:"([^"]*)"|(\\S+))`, "g");
    return [...values(`${tool} settings: ${configuration}`, "options").join(" ").matchAll(pattern)].map(
      (m) => m[1] ?? m[2],
    );
  };
  const sources = values("source files", "source");
  if (sources.length === 0) throw new InputError("this project file lists no sources", shown);
  const isExcluded = (source: string): boolean =>
    values(`${source} settings: ${configuration}`, "excludefrombuild").includes("true");
  return {
    configuration,
    configurations,
    listed: sources
      .filter((source) => !isExcluded(source))
      .map((source) => ({ path: path(source), alias: source, folder: false })),
    includeDirs: options("compiler", "-i|--include_path=").map(path),
    defines: options("compiler", "-d|--define="),
    libraries: options("linker", "-l|--library=").map(path),
    abi: "coff",
    stackWords: sizeOption(options("linker", "-stack")[0]),
    heapWords: sizeOption(options("linker", "-heap")[0]),
  };
}
