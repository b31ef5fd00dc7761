// Sources that need what the simulator lacks. Each gets one message, in place of the errors that follow from it.

import type { Diagnostic, Place } from "../../core/index.ts";
import { partNamedIn } from "../../core/index.ts";
import { definitionLine } from "../c-text.ts";
import { SIDELINE } from "../choices.ts";
import type { Obstacle } from "../firmware.ts";
import { type Inventory, isCpp } from "../inventory.ts";
import { extensionOf, nameOf, parentOf, relativePath, stepsOf } from "../paths.ts";
import { isTiPath, libraryWith } from "../ti/libraries.ts";
import type { Tree } from "../tree.ts";
import { listed } from "../wording.ts";

export interface Cause {
  readonly diagnostic: Diagnostic;
  readonly obstacle?: Obstacle;
}

const BIOS_HEADER = /^(xdc\/|ti\/(sysbios|bios|uia)\/)/i;
const OLD_BIOS_HEADER = /^(std|log|swi|tsk|hwi|sem|sts|prd|clk|mbx|que|idl|sys|rtdx|\w+cfg)\.h$/i;
const SIMULINK_HEADER =
  /^(MW_\w+|rtw_\w+|(rtw|tmw)types|simstruc\w*|rt_nonfinite|ext_(work|svr|mode)|c2000[A-Z]\w+)\.h$/;

const ALONE = "To check the ADC's set-up alone, put those lines in a C file and run that.";

export class Obstacles {
  constructor(
    private readonly tree: Tree,
    private readonly inventory: Inventory,
  ) {}

  /** A C++ file that defines one of the names. For `main`, with `rivalled` if a C file has one too. */
  inCpp(names: readonly string[], rivalled: boolean = false): Cause | undefined {
    for (const path of this.inventory.files.filter(isCpp)) {
      const { text, path: file } = this.tree.source(path);
      // Beside a main in C, one that is a test or a tool for the PC does not count.
      if (rivalled && (SIDELINE.test(stepsOf(file).slice(-2).join("/")) || !/Regs\.|InitSysCtrl|DSP28/.test(text)))
        continue;
      for (const name of names) {
        const line = definitionLine(text, name);
        if (line === undefined) continue;
        const other = rivalled ? "To run a main that is in C, name its file with --main." : ALONE;
        const message = `${name} is in ${file}, which is C++. The simulator compiles only C.`;
        return this.cause("c++", `a C++ compiler, for ${file}`, message, other, { file, line, column: 1 });
      }
    }
    return undefined;
  }

  /** `why` follows the name. */
  inAssembly(name: string, why: string, place: Place): Cause {
    const message = `${name} ${why}, and is in assembly, which the simulator cannot run. Without it the firmware would be another program.`;
    const other = name === "main" ? ALONE : `Define ${name} in a C file, and name that file beside the project.`;
    return this.cause("assembly", `an assembler, for ${place.file}`, message, other, place);
  }

  /** A kernel's configuration makes the vectors and tasks, and runs them after `main` returns. */
  kernel(errors: readonly Diagnostic[]): Cause | undefined {
    const { tree, inventory } = this;
    const isKernels = (path: string): boolean =>
      /\.(tcf|cdb)$/i.test(path) || (extensionOf(path) === ".cfg" && /xdc\.useModule/.test(tree.source(path).text));
    const file = inventory.files.find(isKernels) ?? inventory.absent.find((name) => /\.(tcf|cdb)$/i.test(name));
    const old = missingHeaders(errors, (name) => OLD_BIOS_HEADER.test(name));
    const [header] = [
      ...missingHeaders(errors, (name) => BIOS_HEADER.test(name)),
      // Alone, a name such as log.h may be anyone's.
      ...(file || (old.length > 1 && old.some(({ missing }) => /^(std|swi|tsk|hwi)\./i.test(missing?.name ?? "")))
        ? old
        : []),
    ];
    if (!header && !(file && inventory.description)) return undefined;
    const isNew = header ? BIOS_HEADER.test(header.missing?.name ?? "") : extensionOf(file ?? "") === ".cfg";
    const kernel = isNew ? "SYS/BIOS" : "DSP/BIOS";
    const sign = header ? `includes ${header.missing?.name}` : `is configured by ${nameOf(file ?? "")}`;
    const message = `This firmware runs on ${kernel}: it ${sign}. TI's tools generate that kernel, and the simulator cannot build it.`;
    return this.cause("bios", kernel, message, ALONE, header?.place);
  }

  simulink(errors: readonly Diagnostic[]): Cause | undefined {
    const headers = missingHeaders(errors, (name) => SIMULINK_HEADER.test(nameOf(name)));
    if (headers.length === 0) return undefined;
    const message = `This is Simulink's generated code, without the files that it takes from MATLAB and its C2000 support package: ${namesOf(headers)}.`;
    const first = "Have Simulink pack all the sources (packNGo), and run that zip.";
    return this.cause("simulink", "Simulink's C2000 support package", message, first, headers[0].place);
  }

  tiPackage(errors: readonly Diagnostic[]): Cause | undefined {
    const { tree } = this;
    const { ti, absentDirs } = this.inventory;
    const absentTi = absentDirs.filter(isTiPath);
    const known = missingHeaders(errors, (name) => libraryWith(name) !== undefined);
    // The built-in headers stand in for the device's, so those folders explain nothing.
    const folders = absentTi.filter(
      (path) => !/DSP28\w+_(common|headers)|device_support|IQmath|FastRTS|xdais/i.test(path),
    );
    const headers = known.length > 0 || folders.length === 0 ? known : missingHeaders(errors, () => true);
    if (headers.length === 0) return undefined;
    const libraries = [...new Set(known.flatMap(({ missing }) => libraryWith(missing?.name ?? "") ?? []))];
    const isNewer = (folders.length > 0 ? folders : absentTi).some((path) => /C2000Ware/i.test(path));
    const product = isNewer ? "C2000Ware" : "controlSUITE";
    const [they, them] = headers.length > 1 ? ["headers", "them"] : ["header", "it"];
    const origin =
      known.length > 0
        ? `TI's ${product} has ${them}, in its ${listed(libraries)}`
        : `The project looks for headers in TI's ${product}, at ${folders[0].replace(/^\/\((\w+)\)/, "$1")}`;
    const searched = listed(ti.roots.map((root) => tree.shown(root)));
    const message = `Cannot find the ${they} ${namesOf(headers)}. ${origin}. ${searched ? `There is no copy in ${searched}.` : "No installation of it was found."}`;
    const first = `Install ${product} from ti.com, and give its folder with --ti DIR or in ADC2833X_TI. For a header of your own, use -I DIR.`;
    return this.cause("ti-package", `TI's ${product}`, message, first, headers[0].place);
  }

  /** Headers that are in a folder on the author's machine, if anywhere. */
  absentHeaders(errors: readonly Diagnostic[]): Cause | undefined {
    const headers = missingHeaders(errors, () => true);
    const folders = this.inventory.absentDirs.map((dir) => dir.replace(/^\/\((\w+)\)/, "$1"));
    if (headers.length === 0 || folders.length === 0) return undefined;
    const message = `Cannot find ${namesOf(headers)}. The project looks for headers in ${listed(folders, 3)}, which ${folders.length > 1 ? "are" : "is"} not here.`;
    return this.cause(
      "absent",
      `${namesOf(headers)}, which the project lacks`,
      message,
      "Give the folder with -I DIR.",
      headers[0].place,
    );
  }

  /** Names that are defined nowhere, in a project that lists files that are not here. */
  absentFiles(errors: readonly Diagnostic[]): Cause | undefined {
    const lost = this.inventory.absent.filter((name) => !/^(DSP2833x_|rts|libc\.|IQmath)|\.cmd$/i.test(name));
    if (lost.length === 0) return undefined;
    const message = `Nothing defines ${namesOf(errors)}, and the project lists files that are not here: ${listed(lost)}.`;
    const advice =
      "Name those files beside the project. If they are TI's, give controlSUITE or C2000Ware with --ti DIR.";
    return this.cause("absent", `${listed(lost)}, which the project lacks`, message, advice, errors[0].place);
  }

  /** Functions of TI's run-time library that ours lacks. */
  library(errors: readonly Diagnostic[]): Cause | undefined {
    if (!errors.every(({ missing }) => missing?.kind === "library")) return undefined;
    const [{ message, place }, ...others] = errors;
    const more = others.length > 0 ? `. Nor is ${namesOf(others)}` : "";
    return this.cause(
      "library",
      `${namesOf(errors)} of TI's run-time library`,
      message + more,
      "Define it in a C file of your own.",
      place,
    );
  }

  inlineAssembly(errors: readonly Diagnostic[]): Cause | undefined {
    if (!errors.every(({ missing }) => missing?.kind === "instruction")) return undefined;
    const [{ message, fix = "", place }] = errors;
    const more =
      errors.length > 1
        ? `, nor ${errors.length > 2 ? `are ${errors.length - 1} more lines` : "is one more line"}`
        : "";
    return this.cause(
      "assembly",
      `an assembler, for the inline assembly in ${place?.file}`,
      message + more,
      fix,
      place,
    );
  }

  private cause(kind: Obstacle["kind"], needs: string, message: string, advice: string, place?: Place): Cause {
    const binary = this.linkedProgram();
    const program = binary
      ? `the linked program, ${this.tree.shown(binary)},`
      : "the .out that Code Composer Studio links,";
    const fix = `${advice} Or run ${program} which needs nothing else.`;
    return { diagnostic: { severity: "error", message, place, fix }, obstacle: { kind, needs, binary } };
  }

  /** That of the configuration that was built, if there is one, and never one for another chip. */
  linkedProgram(): string | undefined {
    const { root, projectFile, description } = this.inventory;
    const folder = projectFile ? parentOf(projectFile) : root;
    if (folder === undefined) return undefined;
    const all = this.tree
      .filesUnder(folder, /\.out$/i)
      .filter((path) => !partNamedIn(relativePath(folder, path))?.family);
    return all.find((path) => nameOf(parentOf(path)) === description?.configuration.name) ?? all.at(0);
  }
}

function missingHeaders(errors: readonly Diagnostic[], test: (name: string) => boolean): Diagnostic[] {
  return errors.filter(({ missing }) => missing?.kind === "header" && test(missing.name));
}

export function namesOf(errors: readonly Diagnostic[]): string {
  return listed([...new Set(errors.flatMap(({ missing }) => missing?.name ?? []))]);
}
