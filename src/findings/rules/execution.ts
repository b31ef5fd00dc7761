// fault, watchdog, unhandled-interrupt, ramfuncs-not-copied and not-modelled: what happened to the program itself.

import type { NotModelled, Site, UncopiedCall } from "../../core/index.ts";
import { UNSUPPORTED } from "../../core/index.ts";
import type { Halt } from "../../cpu/index.ts";
import { slotOf, vectorName, vectorNumber } from "../../registers/index.ts";
import { type Cure, edit } from "../cures/cure.ts";
import { ADC_VECTORS } from "../handlers.ts";
import { isLetThrough } from "../paths/interrupts.ts";
import { PIE, pieEnable, SYS, vectorAddress } from "../registers.ts";
import { type Draft, error, note, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { lines, list, seconds, sentences } from "../wording.ts";

const WHY_NOTED: Readonly<Record<NotModelled["kind"], string>> = {
  stub: "It is only a stub, so timing and data that depend on it differ from a board's.",
  ignored: "The simulator leaves this out, so what depends on it differs from a board.",
  undefined: "TI's documents do not say what the chip does here, so a board may differ.",
};

export class Execution implements Rule {
  static readonly codes = {
    fault: error("The firmware crashed"),
    watchdog: error("The watchdog reset the chip"),
    "unhandled-interrupt": error("An interrupt has no handler"),
    "ramfuncs-not-copied": warning("A RAM function is called before it is copied from flash"),
    "not-modelled": note("The firmware relies on something that is only stubbed or ignored"),
  };

  private uncopied: UncopiedCall | undefined;
  private readonly uncopiedNames: Set<string> = new Set();
  private uncopiedCalls: number = 0;

  constructor(private readonly run: Run) {
    run.context.events.cpu.uncopiedCall.on((call) => {
      this.uncopied ??= call;
      this.uncopiedNames.add(call.callee);
      this.uncopiedCalls++;
    });
  }

  *drafts(stop: Halt | undefined): Generator<Draft> {
    const time = this.run.context.now();
    if (stop?.reason === "fault") yield { ...this.fault(stop), time };
    if (stop?.reason === "watchdog") yield { ...this.watchdog(time), alsoAt: stop.site, time };
    if (stop?.reason === "unhandled-interrupt") yield { ...this.unhandled(stop), time };
    if (this.uncopied) yield this.notCopied(this.uncopied);
    for (const first of this.run.notModelled.filter(
      (use, i, all) => all.findIndex(({ subject }) => subject === use.subject) === i,
    )) {
      const { subject, detail, kind, site } = first;
      yield {
        code: "not-modelled",
        message: `${subject}: ${detail}`,
        why: WHY_NOTED[kind],
        fix: "",
        site,
        time: first.time,
      };
    }
  }

  private fault({ detail = "The firmware crashed.", site }: Halt): Draft {
    if (detail.startsWith(UNSUPPORTED)) {
      const why = "The firmware may be right. The simulator stops, as going on would give wrong results.";
      return { code: "fault", message: detail, why, fix: "Run the linked .out, or leave this call out.", site };
    }
    const overflow = detail.startsWith("Stack");
    return {
      code: "fault",
      message: detail,
      why: "The chip has no memory protection. It would go on with damaged data, or end in the illegal-instruction trap.",
      fix: overflow
        ? "End the recursion, make large local arrays static, or give .stack more room in the linker file."
        : "",
      manual: overflow ? "SPRU514, 7.1.2" : undefined,
      site,
    };
  }

  private watchdog(time: number): Draft {
    return {
      code: "watchdog",
      message: `The watchdog reset the chip at ${seconds(time)}: it was enabled and not serviced in time, or WDCR was written with wrong check bits.`,
      why: "The chip starts again from its boot ROM, over and over. The simulator stops at the first reset.",
      fix: lines("ServiceDog(); // more often than the timeout", "// or, while developing: DisableDog();"),
      manual: "SPRUFB0D, 5.4",
      site: this.run.writes.wholeWriter(SYS.WDCR.address),
    };
  }

  private unhandled({ detail, site }: Halt): Draft {
    const { run } = this;
    const vector = (run.get(PIE.PIECTRL.PIEVECT) * 2 - vectorAddress(0)) / 2;
    const name = vectorName(vector);
    const slot = slotOf(vector);
    const enabler = slot && run.writes.setter(pieEnable(slot.group, slot.slot))?.site;
    const dropped = run.writes.droppedFor({ address: vectorAddress(vector) });
    return {
      code: "unhandled-interrupt",
      message: sentences(
        detail ?? `${name} was taken, and its vector still holds TI's default handler, ${run.pass?.handler}.`,
        dropped && "This line's write to the vector was dropped for want of EALLOW.",
      ),
      why: "The default handler halts under a debugger, and otherwise loops for ever.",
      ...this.hookUp(name, enabler),
      doubt: [0, run.context.now()],
      manual: "SPRUFB0D, 8.3",
      site: dropped?.site || enabler || site,
    };
  }

  /** The ADC has three vectors. A handler on one that is not let through was meant for this one. */
  private hookUp(name: string, enabler: Site | undefined): Cure {
    const { run } = this;
    const kin = ADC_VECTORS.includes(vectorNumber(name))
      ? ADC_VECTORS.filter((other) => !isLetThrough(run, other))
      : [];
    const handler = kin.map((other) => run.context.handlerOf(other)).find((each) => each?.placeholder === false);
    const place = handler && enabler ? run.context.place(enabler) : undefined;
    return edit(
      "before",
      place,
      `EALLOW; PieVectTable.${name} = &${handler?.name ?? "your_handler"}; EDIS;`,
      "after InitPieVectTable()",
      /PIEIER/,
    );
  }

  private notCopied({ section, site, time }: UncopiedCall): Draft {
    const names = [...this.uncopiedNames].map((name) => (name === "DSP28x_usDelay" ? "DELAY_US" : name));
    return {
      code: "ramfuncs-not-copied",
      message: `${list(names)} ${names.length > 1 ? "are" : "is"} called before the section ${section} has been copied from flash to RAM.`,
      why: "The chip would run whatever the RAM holds, and usually traps. Here the call works, so that the run can go on.",
      ...edit(
        "before",
        this.run.context.place(site),
        "MemCopy(&RamfuncsLoadStart, &RamfuncsLoadEnd, &RamfuncsRunStart);",
        "before this call",
      ),
      doubt: [0, time],
      manual: "SPRA958, 4.3",
      site,
      time,
      count: this.uncopiedCalls,
    };
  }
}
