// serial-overrun: a character was received, and overwritten before the firmware read it.

import type { SciPort, SerialCharacter } from "../../core/index.ts";
import { FRAMES, SCI_REGS } from "../../registers/index.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { lines, plural, seconds } from "../wording.ts";

const { SCIFFTX } = SCI_REGS.members;
const FRAME = { A: "SciaRegs", B: "ScibRegs", C: "ScicRegs" } as const;

interface Losses {
  readonly first: SerialCharacter;
  readonly fifo: boolean;
  count: number;
}

export class SerialOverrun implements Rule {
  static readonly codes = { "serial-overrun": warning("A received byte was lost") };

  private readonly losses: Map<SciPort, Losses> = new Map();

  constructor({ context }: Run) {
    context.events.chip.ports.serial.on((character) => {
      const { port, fate } = character;
      if (fate !== "overrun") return;
      const fifo = SCIFFTX.fields.SCIFFENA.isSet(context.peek(FRAMES[FRAME[port]].base + SCIFFTX.offset));
      const losses = this.losses.get(port) ?? { first: { ...character }, fifo, count: 0 };
      losses.count++;
      this.losses.set(port, losses);
    });
  }

  *drafts(): Generator<Draft> {
    for (const [port, { first, fifo, count }] of this.losses) {
      const cause = fifo ? "its FIFO already held 16" : "the next came before SCIRXBUF was read";
      yield {
        code: "serial-overrun",
        message: `SCI-${port} lost ${plural(count, "received byte")}, the first at ${seconds(first.time)}: ${cause}.`,
        why: "The oldest unread byte is overwritten, so a command or a frame arrives with a gap.",
        fix: lines(
          fifo
            ? `${FRAME[port]}.SCIFFRX.all = 0x2061; // interrupt at each byte, and empty the FIFO in the handler`
            : `${FRAME[port]}.SCIFFTX.all = 0xE040; // turns on the 16-byte FIFO; then wait on SCIFFRX.bit.RXFFST`,
          `// or, if the real sender waits or is slower, give each part its time: --serial ${port}=TEXT@TIME`,
        ),
        manual: fifo ? "SPRUFZ5A, Table 2-10" : "SPRUFZ5A, Table 2-7",
        site: first.site,
        time: first.time,
        count,
      };
    }
  }
}
