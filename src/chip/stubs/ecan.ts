import { ECAN_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { flag } from "../peripheral.ts";
import { Stub } from "./stub.ts";

const { CANMC, CANES, CANTRS, CANTRR, CANTA, CANAA, CANRMP, CANRML, CANGIF0, CANGIF1 } = ECAN_REGS.members;

/** Flags that only hardware sets, and requests that are served at once. */
const ALWAYS_ZERO: readonly number[] = [CANTRS, CANTRR, CANAA, CANRMP, CANRML, CANGIF0, CANGIF1, CANES].map(
  ({ offset }) => offset,
);

/** The control registers of an eCAN. Its mailboxes are plain storage. */
export class Ecan extends Stub {
  constructor(context: Context, name: string) {
    const detail = "Messages are sent and acknowledged in no time. None is received, and it raises no interrupt.";
    super(context, ECAN_REGS, name, detail);
  }

  override peek(offset: number): number {
    return offset === CANES.offset
      ? flag(CANES.fields.CCE, CANMC.fields.CCR.isSet(this.value(CANMC)))
      : this.words[offset];
  }

  override write(offset: number, value: number): void {
    const register = offset & ~1;
    const previous = this.words[offset];
    super.write(offset, value);
    if (register === CANTRS.offset) this.words[CANTA.offset + (offset & 1)] |= value;
    if (register === CANTA.offset) this.words[offset] = previous & ~value;
    if (ALWAYS_ZERO.includes(register)) this.words[offset] = 0;
  }
}
