// Projects of Code Composer Studio 3: sections of `Key=value` lines.

import { InputError } from "../../core/index.ts";
import { parentOf, resolvePath } from "../paths.ts";
import type { Tree } from "../tree.ts";
import { chooseConfiguration, type Description, sizeOption } from "./description.ts";
import { type CompilerOptions, DEFINE_FLAG, flagValues, optionsIn } from "./options.ts";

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
  const configurations = values("project settings", "config").map((name) => ({ name }));
  const configuration = chooseConfiguration(configurations, wanted, shown) ?? { name: "" };
  const path = (given: string): string =>
    resolvePath(root, given.replace(/\$\(Proj_dir\)/gi, root).replace(/^(?:\$\((\w+)\)|%(\w+)%)/, "/($1$2)"));
  const setting = (owner: string, key: string): string =>
    values(`${owner} settings: ${configuration.name}`, key).join(" ");
  const linker = (flag: string): string[] => flagValues(setting("linker", "options"), flag);
  const sources = values("source files", "source");
  if (sources.length === 0) throw new InputError("this project file lists no sources", shown);

  // A file's own options are changes to the project's: `"Compiler" +{-d"FAST"} -{-d"SLOW"}`.
  const optionsOf = (source: string): CompilerOptions => {
    const own = setting(source, "options");
    const words = (line: string): string[] => line.match(/(?:"[^"]*"|[^\s"])+/g) ?? [];
    const removed = words(/-\{(.*?)\}/.exec(own)?.[1] ?? "");
    const kept = words(setting("compiler", "options")).filter((word) => !removed.includes(word));
    return optionsIn([...kept, /\+\{(.*?)\}/.exec(own)?.[1] ?? ""].join(" "), path);
  };
  return {
    configuration,
    configurations,
    listed: sources
      .filter((source) => setting(source, "excludefrombuild").toLowerCase() !== "true")
      .map((source) => ({ path: path(source), alias: source, folder: false })),
    optionsOf,
    linkerDefines: linker(DEFINE_FLAG),
    libraryDirs: linker("-i|--search_path=").map(path),
    libraries: linker("-l|--library=").map(path),
    abi: "coff",
    stackWords: sizeOption(linker("-stack|--stack_size=")[0]),
    heapWords: sizeOption(linker("-heap|--heap_size=")[0]),
  };
}
