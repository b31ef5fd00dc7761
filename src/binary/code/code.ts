// A program's instructions as its file has them, at the addresses where they run, and the lines that they came from.

import type { Place, Site } from "../../core/index.ts";
import { formatHex } from "../../core/index.ts";
import { addressOf } from "../cpu/bus.ts";
import { type Routine, type Symbols, spanAt } from "../debug/symbols.ts";
import { type Image, linkName, type Section, sectionAt } from "../file/image.ts";
import { type Fetch, type Instruction, instructionsIn } from "../instructions/decode.ts";
import { LOOK_BACK, meantBits } from "./fields.ts";
import { endlessLoops, onlyStops, type Span } from "./flow.ts";

/** A file that DWARF names. */
export interface Located {
  readonly path: string;
  /** Absent if it is not on this machine. */
  readonly lines?: readonly string[];
}

/** Of one function. */
const MOST_WORDS = 2 ** 16;
const HWI = "ti_sysbios_family_c28_Hwi";

export class Code {
  private readonly loaded: readonly Section[];
  private readonly decoded: Map<Routine, readonly Instruction[]> = new Map();
  private readonly loops: Map<Routine, readonly Span[]> = new Map();
  private readonly masks: Map<number, number> = new Map();
  private hwi: { readonly table: number; readonly fxn: number } | undefined;

  constructor(
    readonly image: Image,
    readonly symbols: Symbols,
    private readonly file: string,
    readonly locate: (file: string) => Located,
  ) {
    this.loaded = image.sections.filter(({ words }) => words);
  }

  /** Of a symbol as the linker spells it. */
  valueOf(name: string): number | undefined {
    return this.image.symbols.find((symbol) => symbol.name === name)?.value;
  }

  /** Of a name in C. */
  addressOf(name: string): number | undefined {
    return this.valueOf(linkName(this.image, name));
  }

  sectionAt(address: number): Section | undefined {
    return sectionAt(this.loaded, address);
  }

  routineAt(address: number): Routine | undefined {
    return spanAt(this.symbols.routines, address);
  }

  instructionsOf(routine: Routine | undefined): readonly Instruction[] {
    if (!routine) return [];
    if (!this.decoded.has(routine)) {
      const { start, end } = routine;
      const { run = 0, words = [] } = this.sectionAt(start) ?? {};
      this.decoded.set(routine, [
        ...instructionsIn((at) => words[at - run] ?? 0, start, Math.min(end, start + MOST_WORDS)),
      ]);
    }
    return this.decoded.get(routine) as readonly Instruction[];
  }

  endlessLoopAt(address: number): Span | undefined {
    const routine = this.routineAt(address);
    if (!routine) return undefined;
    if (!this.loops.has(routine)) this.loops.set(routine, endlessLoops(this.instructionsOf(routine)));
    return this.loops.get(routine)?.find(({ start, end }) => address >= start && address < end);
  }

  /** The bits that the store at an address means to change. */
  meant(address: number): number {
    let mask = this.masks.get(address);
    if (mask === undefined) {
      const code = this.instructionsOf(this.routineAt(address));
      const end = code.findIndex((each) => each.address === address) + 1;
      mask = meantBits(code.slice(Math.max(0, end - LOOK_BACK), end));
      this.masks.set(address, mask);
    }
    return mask;
  }

  isHandler(routine: Routine): boolean {
    return this.instructionsOf(routine).some(({ form }) => form.syntax === "IRET") || this.isPlaceholder(routine);
  }

  /** The function that a vector stands for. Under SYS/BIOS that is the one which its dispatcher calls. */
  handlerBehind(address: number, vector: number, peek: Fetch): Routine | undefined {
    const routine = this.routineAt(address);
    if (!routine?.name.startsWith(`${HWI}_dispatch`)) return routine;
    const pointerAt = (at: number): number => peek(at) + 0x10000 * (peek(at + 1) & 63);
    this.hwi ??= this.findHwi();
    const { table, fxn } = this.hwi;
    return (table > 0 && this.routineAt(pointerAt(pointerAt(pointerAt(table) + 2 * vector) + fxn))) || routine;
  }

  /** One of TI's default handlers, as TI wrote it. */
  isPlaceholder(routine: Routine | undefined): boolean {
    return /_ISR$|^PIE_RESERVED$/.test(routine?.name ?? "") && onlyStops(this.instructionsOf(routine));
  }

  /** `adc_isr+0x12`, or the bare address. */
  describe(address: number): string {
    const routine = this.routineAt(address);
    if (!routine) return formatHex(address, 6);
    return address === routine.start ? routine.name : `${routine.name}+${formatHex(address - routine.start, 1)}`;
  }

  /** Where no line is known, the line is 0 and the file's name ends in a symbol. */
  place(site: Site): Place | undefined {
    const address = addressOf(site);
    if (address < 0) return undefined;
    const routine = this.routineAt(address);
    const opening = routine?.start === address ? routine.source : undefined;
    if (opening) return { file: this.locate(opening.file).path, line: opening.first, column: 1 };
    const run = spanAt(this.symbols.lines, address);
    return run
      ? { file: this.locate(run.file).path, line: run.line, column: run.column }
      : this.placeOfSymbol(this.describe(address));
  }

  placeOfSymbol(name: string): Place {
    return { file: `${this.file}:${name}`, line: 0, column: 0 };
  }

  /** Where the dispatcher keeps the address of its table of Hwis, and where a Hwi has its function. */
  private findHwi(): { table: number; fxn: number } {
    const member = (name: string, wanted: string): { address: number; offset: number } | undefined => {
      const datum = this.symbols.data.find((each) => each.name === `${HWI}_${name}`);
      const type = datum?.type.kind === "array" ? datum.type.element : datum?.type;
      const found =
        type?.kind === "record" ? type.record.layout?.members.find((each) => each.name === wanted) : undefined;
      return datum && found && { address: datum.address, offset: found.offset };
    };
    const [table, fxn] = [member("Module__state__V", "dispatchTable"), member("Object__table__V", "fxn")];
    return table && fxn ? { table: table.address + table.offset, fxn: fxn.offset } : { table: 0, fxn: 0 };
  }

  /** The text of an instruction's line. */
  lineAt(address: number): string | undefined {
    const run = spanAt(this.symbols.lines, address);
    return run && this.locate(run.file).lines?.[run.line - 1];
  }
}
