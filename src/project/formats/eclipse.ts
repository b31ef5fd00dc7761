// Projects of Code Composer Studio 4 and later: `.cproject` or `.cdtbuild`, with `.project` and `macros.ini` beside it.

import picomatch from "picomatch";
import { isInside, parentOf, resolvePath } from "../paths.ts";
import type { Tree } from "../tree.ts";
import { chooseConfiguration, type Description, sizeOption } from "./description.ts";
import { type CompilerOptions, DEFINE_FLAG, flagValues, optionsIn, preinclude } from "./options.ts";
import { childText, type Element, elementsNamed, parseXml } from "./xml.ts";

const ROOT_VARIABLES = ["PROJECT_ROOT", "PROJECT_LOC", "ProjDirPath", "ORIGINAL_PROJECT_ROOT"];
/** These lead into the compiler's own folders, whose headers are built in. */
const TOOLCHAIN = /\$\{(CG_TOOL_ROOT|CCS_\w+|XDAIS_CG_ROOT|XDC_CG_ROOT|BIOS_CG_ROOT)\}/;
const DEEPEST_VARIABLE = 8;
const LONGEST_PATH = 4096;

function fromUri(text: string): string {
  const path = text.replace(/^file:\/*(?=[A-Za-z]:|\/)/, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

class PathVariables {
  private readonly values: Map<string, string>;

  constructor(
    private readonly root: string,
    private readonly projectName: string,
  ) {
    this.values = new Map(ROOT_VARIABLES.map((name) => [name, root]));
    this.values.set("WORKSPACE_LOC", parentOf(root)).set("workspace_loc", parentOf(root)).set("ProjName", projectName);
  }

  define(name: string | undefined, value: string | undefined): void {
    if (name && value && !this.values.has(name)) this.values.set(name, value);
  }

  path(text: string): string {
    let expanded = text.replaceAll('"', "").trim();
    for (let depth = 0; depth < DEEPEST_VARIABLE && expanded.length < LONGEST_PATH; depth++) {
      // A variable that only the author's machine defines becomes a folder that is nowhere, and keeps its name.
      expanded = expanded.replace(/\$\{([^${}]*)\}/g, (_, name: string) => this.value(name) ?? `/(${name})`);
    }
    // A relative path starts in the folder where the build runs, one below the project's.
    return resolvePath(
      /^\.\.[\\/]/.test(expanded) && !text.includes("${") ? `${this.root}/Debug` : this.root,
      expanded,
    );
  }

  /** A link's location, which may begin with a variable's bare name. */
  location(text: string): string {
    const [, first, rest] = /^([^/\\]*)(.*)$/s.exec(text) as RegExpExecArray;
    const isVariable = /^[\w-]+$/.test(first) && (rest !== "" || this.value(first) !== undefined);
    return this.path(isVariable ? `\${${first}}${rest}` : text);
  }

  private value(name: string): string | undefined {
    const parent = /^PARENT-(\d{1,2})-(.+)$/.exec(name);
    if (parent) return `\${${parent[2]}}${"/..".repeat(Number(parent[1]))}`;
    const inWorkspace = /^workspace_loc:[\\/]?([^\\/]*)(.*)$/.exec(name);
    if (!inWorkspace) return this.values.get(name);
    return inWorkspace[1] === this.projectName
      ? this.root + inWorkspace[2]
      : `${parentOf(this.root)}/${inWorkspace[1]}${inWorkspace[2]}`;
  }
}

/** The values of an option, or nothing if it is not set here. */
function optionValues(scope: Element | undefined, id: RegExp): string[] | undefined {
  const options = elementsNamed(scope, "option").filter(({ attributes }) =>
    id.test(attributes.superClass ?? attributes.id ?? ""),
  );
  const values = options.flatMap((option) =>
    [option, ...option.children].flatMap(({ attributes }) => attributes.value ?? []),
  );
  // The IDE keeps a list's empty rows.
  return options.length > 0 ? [...new Set(values)].filter((value) => /[^\s"]/.test(value)) : undefined;
}

function macrosAmong(values: readonly string[]): string[] {
  return values
    .filter((text) => !text.includes("${"))
    .map((text) => text.replace(/^"(.*)"$/, "$1").replaceAll('\\"', '"'));
}

/** `scopes` run from the file to the project. An option that one sets replaces the same option further out. */
function compilerOptions(scopes: readonly (Element | undefined)[], variables: PathVariables): CompilerOptions {
  const values = (name: string): string[] => {
    const id = new RegExp(String.raw`compilerID\.${name}\b`);
    return scopes.map((scope) => optionValues(scope, id)).find(Boolean) ?? [];
  };
  const path = (given: string): string => variables.path(given);
  const typed = optionsIn(values("OTHER_FLAGS").join(" "), path);
  const [support] = values("FLOAT_SUPPORT");
  // The IDE always writes the CPU's version, and leaves out the float support only when there is none.
  const unsaid = typed.fpu ?? (values("SILICON_VERSION").length > 0 ? false : undefined);
  return {
    includeDirs: [
      ...values("INCLUDE_PATH")
        .filter((dir) => !TOOLCHAIN.test(dir))
        .map(path),
      ...typed.includeDirs,
    ],
    defines: [...macrosAmong(values("DEFINE")), ...typed.defines],
    undefines: [...macrosAmong(values("UNDEFINE")), ...typed.undefines],
    preincludes: [...values("PREINCLUDE").map((file) => preinclude(file, path)), ...typed.preincludes],
    fpu: support ? /fpu\d+$/.test(support) : unsaid,
  };
}

/** The files and folders that have options of their own, innermost first. */
function ownScopes(configuration: Element | undefined): { path: string; scope: Element }[] {
  return ["fileinfo", "folderinfo", "resourceconfiguration"]
    .flatMap((name) => elementsNamed(configuration, name))
    .map((scope) => {
      // CCS 4 starts the path with the project's name.
      const path = (scope.attributes.resourcePath ?? "").replace(/^\/[^/]+\//, "");
      return { path: path.toLowerCase(), scope };
    })
    .filter(({ path }) => path !== "")
    .sort((a, b) => b.path.length - a.path.length);
}

function tagOf(configuration: Element | undefined, key: string): string | undefined {
  return optionValues(configuration, /OPT_TAGS/)
    ?.find((value) => value.startsWith(`${key}=`))
    ?.slice(key.length + 1);
}

/** A source entry names a folder that is built, and what is excluded from it. */
function sourceFilter(configuration: Element | undefined): (relative: string) => boolean {
  const covers = (pattern: string): ((relative: string) => boolean) => {
    const plain = pattern
      .toLowerCase()
      .replaceAll("\\", "/")
      .replace(/^\/+|\/+$/g, "");
    const matches = plain.includes("*") ? picomatch(plain.slice(0, LONGEST_PATH), { dot: true }) : undefined;
    return (relative) =>
      plain === "" || relative === plain || relative.startsWith(`${plain}/`) || matches?.(relative) === true;
  };
  const entries = elementsNamed(elementsNamed(configuration, "sourceentries")[0], "entry").map(({ attributes }) => {
    const { name = "", excluding = "" } = attributes;
    return {
      folder: covers(name),
      excluded: excluding
        .split("|")
        .filter(Boolean)
        .map((part) => covers(`${name}/${part}`)),
    };
  });
  // CCS 4 marks each file, by a path that starts with the project's name.
  const marked = elementsNamed(configuration, "resourceconfiguration")
    .filter(({ attributes }) => attributes.exclude === "true" && attributes.resourcePath)
    .map(({ attributes }) => covers((attributes.resourcePath as string).replace(/^\/[^/]+\//, "")));
  return (given) => {
    const relative = given.toLowerCase();
    if (marked.some((test) => test(relative))) return false;
    return (
      entries.length === 0 ||
      entries.some(({ folder, excluded }) => folder(relative) && !excluded.some((test) => test(relative)))
    );
  };
}

export function readEclipseProject(tree: Tree, file: string, wanted: string | undefined): Description {
  const root = parentOf(file);
  const beside = (name: string): string | undefined => tree.find(resolvePath(root, name), "file");
  const build = parseXml(tree.source(file));
  const projectFile = beside(".project");
  const project = projectFile === undefined ? undefined : parseXml(tree.source(projectFile));

  const configurations = elementsNamed(build, "configuration").flatMap((element) => {
    const { name } = element.attributes;
    return name === undefined ? [] : [{ name, device: tagOf(element, "DEVICE_CONFIGURATION_ID"), element }];
  });
  const chosen = chooseConfiguration(configurations, wanted, tree.shown(file));
  const configuration = chosen?.element;

  const variables = new PathVariables(root, elementsNamed(project, "name")[0]?.text ?? "");
  for (const variable of elementsNamed(project, "variable")) {
    variables.define(childText(variable, "name"), fromUri(childText(variable, "value") ?? ""));
  }
  const macrosFile = beside("macros.ini") ?? beside("macros.ini_initial");
  for (const [, key, value] of (macrosFile ? tree.source(macrosFile).text : "").matchAll(
    /^[ \t]*(\w+)[ \t]*=(.+)$/gm,
  )) {
    variables.define(key, /^\s*\./.test(value) ? resolvePath(root, value.trim()) : value.trim());
  }
  for (const { attributes } of elementsNamed(build, "stringmacro")) variables.define(attributes.name, attributes.value);

  const listed = elementsNamed(project, "link").flatMap((link) => {
    const location = childText(link, "location") ?? fromUri(childText(link, "locationuri") ?? "virtual:");
    const [alias, folder] = [childText(link, "name") ?? "", childText(link, "type") === "2"];
    return location.startsWith("virtual:") ? [] : [{ path: variables.location(location), alias, folder }];
  });
  const isEabi =
    optionValues(configuration, /\.ABI\b/)?.some((value) => value.endsWith("eabi")) ||
    tagOf(configuration, "OUTPUT_FORMAT") === "ELF";
  const scopes = ownScopes(configuration);
  const [tools = configuration] = elementsNamed(configuration, "toolchain").filter(
    (each) => !scopes.some(({ scope }) => scope.children.includes(each)),
  );
  const linker = (name: string): string[] => optionValues(tools, new RegExp(String.raw`linkerID\.${name}\b`)) ?? [];
  const typed = (flag: string): string[] => flagValues(linker("OTHER_FLAGS").join(" "), flag);
  return {
    configuration: chosen ?? { name: "" },
    configurations,
    builds: sourceFilter(configuration),
    listed,
    optionsOf(alias) {
      const own = scopes.filter(({ path }) => isInside(alias.toLowerCase(), path));
      return compilerOptions([...own.map(({ scope }) => scope), tools], variables);
    },
    linkerDefines: [...macrosAmong(linker("DEFINE")), ...typed(DEFINE_FLAG)],
    libraryDirs: linker("SEARCH_PATH")
      .filter((dir) => !TOOLCHAIN.test(dir))
      .map((dir) => variables.path(dir)),
    libraries: linker("LIBRARY").map((library) => variables.path(library)),
    linkerFile: tagOf(configuration, "LINKER_COMMAND_FILE"),
    abi: isEabi ? "eabi" : "coff",
    stackWords: sizeOption(linker("STACK_SIZE")[0] ?? typed("--stack_size=")[0]),
    heapWords: sizeOption(linker("HEAP_SIZE")[0] ?? typed("--heap_size=")[0]),
  };
}
