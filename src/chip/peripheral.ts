import type { RegisterWrite } from "../core/index.ts";
import { NEVER } from "../core/index.ts";
import { type Access, type Block, type Field, maskOf, plain, type Register } from "../registers/index.ts";

/** What a register table says about each word of a block. */
interface Layout {
  readonly reset: Uint16Array;
  readonly writable: Uint16Array;
  readonly clearable: Uint16Array;
  readonly eallow: Uint16Array;
}

const layouts: Map<Block, Layout> = new Map();

function bitsWith(register: Register, access: Access): number {
  if (Object.keys(register.fields).length > 0) return maskOf(register, access);
  return (register.access ?? "read-write") === access ? 2 ** (register.width ?? 32) - 1 : 0;
}

function describe(layout: Layout, block: Block, base: number): void {
  for (const member of Object.values(block.members)) {
    const offset = base + member.offset;
    if (member.kind === "nested") {
      describe(layout, member.block, offset);
      continue;
    }
    const register = member.kind === "vector" ? plain(0, { words: 2 }) : member;
    for (let word = 0; word < register.words; word++) {
      layout.reset[offset + word] = (register.reset ?? 0) >>> (16 * word);
      layout.eallow[offset + word] = (register.eallow ?? 0) >>> (16 * word);
      layout.writable[offset + word] = bitsWith(register, "read-write") >>> (16 * word);
      layout.clearable[offset + word] = bitsWith(register, "write-1-to-clear") >>> (16 * word);
    }
  }
}

function layoutOf(block: Block): Layout {
  let layout = layouts.get(block);
  if (!layout) {
    const words = (): Uint16Array => new Uint16Array(block.words);
    layout = { reset: words(), writable: words(), clearable: words(), eallow: words() };
    describe(layout, block, 0);
    layouts.set(block, layout);
  }
  return layout;
}

/** A block of registers that behaves as its table says, and does nothing else. Models add to it. */
export class Peripheral {
  readonly words: Uint16Array;
  clocked: boolean = true;
  private readonly layout: Layout;

  constructor(block: Block) {
    this.layout = layoutOf(block);
    this.words = this.layout.reset.slice();
  }

  /** The word as it is now, with no side effect. */
  peek(offset: number): number {
    return this.words[offset];
  }

  read(offset: number): number {
    return this.peek(offset);
  }

  /** The whole word is written; the mask only says which bits the firmware meant. */
  write(offset: number, value: number, _mask?: number): void {
    const { writable, clearable } = this.layout;
    const kept = this.words[offset] & ~writable[offset] & ~(value & clearable[offset]);
    this.words[offset] = kept | (value & writable[offset]);
  }

  /** As `Target.steadyUntil`. */
  steadyUntil(_offset: number): number {
    return NEVER;
  }

  /** As `Target.isRedundant`. Most writes start something, so a model must say which of its own do not. */
  isRedundant(_offset: number, _value: number): boolean {
    return false;
  }

  setClocked(on: boolean): void {
    this.clocked = on;
  }

  /** Why a write would not take now. */
  refusal(): RegisterWrite["dropped"] {
    return this.clocked ? undefined : "no-clock";
  }

  /** Whether it can still start a conversion, a DMA move or an interrupt by itself. */
  canAct(): boolean {
    return false;
  }

  /** By offset. */
  get protectedBits(): Uint16Array {
    return this.layout.eallow;
  }

  /** The stored contents of a register of either width. */
  value({ offset, words }: Register): number {
    return words === 1 ? this.words[offset] : this.words[offset] + 0x10000 * this.words[offset + 1];
  }

  /** Changes a field of a 16-bit register as hardware does, whatever its access mode. */
  protected put({ offset }: Register, field: Field, content: number): void {
    this.words[offset] = field.put(this.words[offset], content);
  }
}

/** Registers that only hold settings for some other part, which hears of each write. */
export class Settings extends Peripheral {
  constructor(
    block: Block,
    private readonly changed: () => void,
  ) {
    super(block);
  }

  override write(offset: number, value: number): void {
    const previous = this.words[offset];
    super.write(offset, value);
    if (this.words[offset] !== previous) this.changed();
  }

  override isRedundant(offset: number, value: number): boolean {
    return value === this.words[offset];
  }
}

/** The field's bits if `on`, for assembling a status word. */
export function flag(field: Field, on: boolean): number {
  return on ? field.mask : 0;
}
