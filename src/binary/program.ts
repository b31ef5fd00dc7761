// From a linked file to a program that can run.

import type { Diagnostic, Site } from "../core/index.ts";
import type { FunctionSymbol, ListedInstruction, Program, TracedProgram, VariableSymbol } from "../cpu/index.ts";
import { Code, type Located } from "./code/code.ts";
import { writersOf } from "./code/flow.ts";
import { addressOf, siteOf } from "./cpu/bus.ts";
import { Machine } from "./cpu/machine.ts";
import { readSymbols, type Symbols } from "./debug/symbols.ts";
import { type Foreign, foreignSigns } from "./file/device.ts";
import { readImage } from "./file/read.ts";
import { textOf } from "./instructions/decode.ts";
import { type Moved, movedFunctions } from "./stale.ts";

export type Binary =
  | { readonly program: Program; readonly notes: readonly string[]; readonly moved: readonly Moved[] }
  | { readonly program?: undefined; readonly refusal: Diagnostic };

const WITHOUT_DWARF: Readonly<Record<Symbols["dwarf"], string | undefined>> = {
  read: undefined,
  absent: "has no debugging information (the compiler's -g)",
  damaged: "has debugging information that cannot be read",
};

const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

function refusalOf(file: string, { evidence, part, family }: Foreign): Diagnostic {
  const chip = family ? `the ${part ? `${part}, one of the ` : ""}${family.name}` : "another C2000";
  return {
    severity: "error",
    message: `${file} is for ${chip}, and not for the F2833x: it ${evidence}.`,
    fix: "Link the program for an F2833x, with its headers and linker file.",
    family: family ?? {
      name: "another C2000",
      difference: "Its memory and peripherals are not the F2833x's.",
      parts: /$^/,
    },
  };
}

export function programOf(code: Code): Program {
  const { routines, data } = code.symbols;
  const functions = routines.map(
    (routine): FunctionSymbol => ({
      name: routine.name,
      address: routine.start,
      site: siteOf(routine.start),
      // Few runs ask, and the answers take decoding.
      get interrupt() {
        return code.isHandler(routine);
      },
      get placeholder() {
        return code.isPlaceholder(routine);
      },
    }),
  );
  const variables = data.map(({ source, ...datum }): VariableSymbol => {
    const place = source
      ? { file: code.locate(source.file).path, line: source.line, column: 1 }
      : code.placeOfSymbol(datum.name);
    return { ...datum, place };
  });
  const listing = (site: Site): ListedInstruction[] =>
    code.instructionsOf(code.routineAt(addressOf(site))).map((instruction) => ({
      site: siteOf(instruction.address),
      address: instruction.address,
      text: textOf(instruction),
    }));
  const program: Program = {
    ...{ functions, variables },
    place: (site) => code.place(site),
    writersOf: (address, start) =>
      routines.flatMap((routine) =>
        writersOf(code.instructionsOf(routine), address, start).map((each) => siteOf(each.address)),
      ),
    load: (target, shortcuts) => new Machine(code, target, shortcuts),
    traced: (tracer): TracedProgram => ({
      ...program,
      listing,
      load: (target, shortcuts) => new Machine(code, target, shortcuts, tracer),
      scope: (site) => ({ name: code.routineAt(addressOf(site))?.name ?? code.describe(addressOf(site)), locals: [] }),
    }),
  };
  return program;
}

/** `locate` finds a source by the path that it had on its author's machine. Throws an `InputError` for a bad file. */
export function readBinary(content: Uint8Array | string, file: string, locate: (path: string) => Located): Binary {
  const image = readImage(content, file);
  const symbols = readSymbols(image);
  const sources = new Set(
    symbols.routines
      .flatMap(({ source }) => source?.file ?? [])
      .concat(symbols.data.flatMap(({ source }) => source?.file ?? [])),
  );
  const foreign = foreignSigns(
    image,
    [...sources, file].map(baseName),
    [...sources].flatMap((path) => path.split("/")),
  );
  if (foreign) return { refusal: refusalOf(file, foreign) };

  const code = new Code(image, symbols, file, locate);
  const main = symbols.routines.find(({ name }) => name === "main");
  const lack = WITHOUT_DWARF[symbols.dwarf === "read" && main && !main.source ? "absent" : symbols.dwarf];
  const notes = [
    lack &&
      `${file} ${lack}. Findings give symbols in place of lines, and a variable is taken to be unsigned, of the size that fits its room.`,
    image.format === "ELF" && "ELF (EABI) programs are experimental: the reader has not been tried on one for a 2833x.",
  ];
  return { program: programOf(code), notes: notes.flatMap((note) => note || []), moved: movedFunctions(code) };
}
