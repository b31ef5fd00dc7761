// Gives every variable its address. Code takes no room, so addresses differ from those in a real map file, but each
// variable lands in the block of memory that the linker file names.

import type { Diagnostic } from "../../core/index.ts";
import { alignmentOf, type CType, sizeOf } from "../../cpu/index.ts";
import { EPWM_REGS, EPWM_REMAP, FRAMES } from "../../registers/index.ts";
import { COPIED_MARK, type Span } from "../program.ts";
import type { StaticVariable } from "../tree.ts";
import { type Placement, type Region, type SectionPlacement, STOCK_PLACEMENT } from "./placement.ts";

/** Where things go that their section has no room for: any internal RAM, then external zone 6. */
const SPARE: readonly Region[] = [
  { name: "L4-L7", origin: 0xc000, length: 0x4000 },
  { name: "L0-L3", origin: 0x8000, length: 0x4000 },
  { name: "zone 6", origin: 0x100000, length: 0x200000 },
];

/** EABI's names for the COFF sections. */
const ALIASES: Readonly<Record<string, string>> = { ".ebss": ".bss", ".econst": ".const", ".esysmem": ".sysmem" };

/** The words that stand for the code of a section that has to be copied. */
const CODE_WORDS = 2;

/** Of a register variable. Only an ePWM has two addresses, between which the linker file chooses. */
export function frameAddress(
  name: string,
  { sections }: Placement,
  section: string = `${name}File`,
): number | undefined {
  if (!Object.hasOwn(FRAMES, name)) return undefined;
  const { base, block } = FRAMES[name as keyof typeof FRAMES];
  const origin = sections.get(section)?.run[0]?.origin;
  return block === EPWM_REGS && origin === base + EPWM_REMAP ? origin : base;
}

function isConstant(type: CType): boolean {
  return type.kind === "array" ? isConstant(type.element) : type.const === true && !type.volatile;
}

/** A flexible array member's initialiser runs past the type. */
export function wordsOf({ type, initialiser = [] }: StaticVariable): number {
  return initialiser.reduce((end, entry) => Math.max(end, entry.offset + sizeOf(entry.type)), sizeOf(type));
}

export class Layout {
  readonly addresses: Map<StaticVariable, number> = new Map();
  /** The linker's own symbols, by C name. */
  readonly symbols: Map<string, number>;
  /** By section: the word that shows whether the section has been copied. */
  readonly copyMarks: Map<string, number> = new Map();
  readonly image: { address: number; words: Uint16Array }[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly stack: Span;
  readonly heap: Span;
  /** In order of address. Address 0 stays free, so that nothing there is mistaken for a null pointer. */
  private readonly taken: { start: number; end: number }[] = [{ start: 0, end: 2 }];

  constructor(
    private readonly placement: Placement,
    variables: readonly StaticVariable[],
    usesHeap: boolean,
  ) {
    this.symbols = new Map(placement.symbols);
    const bySection = new Map<string, StaticVariable[]>();
    for (const variable of variables) {
      const fixed = this.fixedAddress(variable);
      if (fixed !== undefined) {
        this.addresses.set(variable, fixed);
        this.claim(fixed, wordsOf(variable));
        continue;
      }
      const section = variable.section ?? (variable.literal || isConstant(variable.type) ? ".econst" : ".ebss");
      if (!bySection.has(section)) bySection.set(section, []);
      bySection.get(section)?.push(variable);
    }
    const stack = this.reserveStack();
    // The members of a GROUP share one placement, and are copied as one.
    for (const section of new Set(placement.sections.values())) {
      const names = [...placement.sections].flatMap(([name, each]) => (each === section ? [name] : []));
      if (!names.some((name) => bySection.has(name))) this.placeCode(names, section);
    }
    // Named sections go first, because the user chose their place for a reason.
    const order = [...bySection].sort(([a], [b]) => Number(a.startsWith(".")) - Number(b.startsWith(".")));
    for (const [name, members] of order) this.placeData(name, members);
    const heapWords = usesHeap ? placement.heapWords : 0;
    this.heap = { start: this.take([...this.regionsOf(".esysmem"), ...SPARE], heapWords, 2) ?? 0, words: heapWords };
    this.stack = this.widen(stack);
    // SPRU513, 7.5.9.
    this.symbols.set("_stack", stack.start).set("_STACK_END", stack.start + stack.words);
    this.symbols.set("_STACK_SIZE", stack.words).set("_SYSMEM_SIZE", placement.heapWords);
  }

  private fixedAddress({ name, linkage, section, location }: StaticVariable): number | undefined {
    const bySection = section?.endsWith("File")
      ? frameAddress(section.slice(0, -"File".length), this.placement)
      : undefined;
    return location ?? (linkage === "external" ? frameAddress(name, this.placement, section) : undefined) ?? bySection;
  }

  private sectionOf(name: string): SectionPlacement | undefined {
    const { sections } = this.placement;
    const parent = name.split(":")[0];
    return (
      sections.get(name) ?? sections.get(ALIASES[name]) ?? sections.get(parent) ?? STOCK_PLACEMENT.sections.get(name)
    );
  }

  private regionsOf(name: string): readonly Region[] {
    return this.sectionOf(name)?.run ?? [];
  }

  private reserveStack(): Region & Span {
    const [region] = [...this.regionsOf(".stack"), ...SPARE];
    const words = Math.min(this.placement.stackWords, region.length - 2);
    return { ...region, start: this.take([region, ...SPARE], words, 2) ?? 0, words };
  }

  /** Nothing goes wrong until the stack runs into something, so it may use the free words above it. */
  private widen({ start, words, origin, length }: Region & Span): Span {
    let end = Math.max(start + words, origin + length);
    for (const span of this.taken) {
      if (span.end > start + words) end = Math.min(end, Math.max(span.start, start + words));
    }
    return { start, words: end - start };
  }

  private placeCode(names: readonly string[], section: SectionPlacement): void {
    if (!section.load && !section.symbols?.size) return;
    const run = this.take(section.run, CODE_WORDS, 2) ?? 0;
    const load = (section.load && this.take(section.load, CODE_WORDS, 2)) ?? run;
    if (load !== run) {
      this.image.push({ address: load, words: new Uint16Array(CODE_WORDS).fill(COPIED_MARK) });
      for (const name of names) this.copyMarks.set(name, run);
    }
    this.measure(section, load, run, CODE_WORDS);
  }

  private placeData(name: string, members: readonly StaticVariable[]): void {
    const section = this.sectionOf(name);
    const regions = section?.run ?? this.regionsOf(".ebss");
    if (!section)
      this.warn(members[0], `no linker file places the section "${name}", so it goes with the other globals`);
    let [first, end, spilled] = [Number.POSITIVE_INFINITY, 0, false];
    for (const variable of members) {
      const words = wordsOf(variable);
      const alignment = variable.alignment ?? alignmentOf(variable.type);
      let address = this.take(regions, words, alignment);
      if (address === undefined) {
        address = this.take(SPARE, words, alignment);
        const problem = `'${variable.name}' (${words} words) does not fit in ${regions.map((r) => r.name).join(", ")}`;
        if (address === undefined)
          this.diagnostics.push({ severity: "error", message: problem, place: variable.place });
        else if (!spilled) this.warn(variable, `${problem}, so it goes elsewhere; TI's linker would refuse`);
        spilled = true;
      }
      this.addresses.set(variable, address ?? 0);
      first = Math.min(first, address ?? 0);
      end = Math.max(end, (address ?? 0) + words);
    }
    // Data starts out where it runs, so copying it onto itself does no harm.
    if (section) this.measure(section, first, first, end - first);
  }

  private measure({ symbols = new Map() }: SectionPlacement, load: number, run: number, words: number): void {
    for (const [symbol, measure] of symbols) {
      const start = measure.startsWith("load") ? load : run;
      this.symbols.set(symbol, measure.endsWith("size") ? words : measure.endsWith("end") ? start + words : start);
    }
  }

  private warn({ place }: StaticVariable, message: string): void {
    this.diagnostics.push({ severity: "warning", message, place });
  }

  /** The lowest free place in the first region that has one. It never goes back to fill a gap left by alignment. */
  private take(regions: readonly Region[], words: number, alignment: number): number | undefined {
    for (const { origin, length } of regions) {
      let start = Math.ceil(origin / alignment) * alignment;
      for (const span of this.taken) {
        if (span.start < start + Math.max(words, 1) && span.end > start) {
          start = Math.ceil(span.end / alignment) * alignment;
        }
      }
      if (start + words > origin + length) continue;
      this.claim(start, words, alignment);
      return start;
    }
    return undefined;
  }

  private claim(start: number, words: number, alignment: number = 1): void {
    const before = this.taken.findLastIndex((span) => span.start <= start);
    const span = this.taken[before];
    if (start - span.end < alignment) span.end = Math.max(span.end, start + words);
    else this.taken.splice(before + 1, 0, { start, end: start + words });
  }
}
