// The wires between the chip's digital pins and a plant.

import type { Chip } from "../../chip/index.ts";
import { type Alarm, Channel, type GateEdge, RANK } from "../../core/index.ts";
import type { Plant } from "../../plant/index.ts";
import { SettingError, type Settings } from "../../settings/index.ts";

type Level = 0 | 1 | "z";

interface Wire {
  readonly port: number;
  /** `ePWM4A` or `GPIO32`. */
  readonly output: string | undefined;
  readonly inverted: boolean;
  level: Level;
  hasSwitched: boolean;
}

const spelt = (node: string): string => node.toUpperCase().replace("EPWM", "ePWM");
const gpioNumber = (name: string): number => Number(name.slice(4));

export class Gates {
  readonly edge: Channel<GateEdge> = new Channel("gateEdge");
  private readonly wires: readonly Wire[];
  private readonly event: GateEdge = { time: 0, output: "", rising: false };
  private readonly levels: Uint8Array;
  private readonly shared: readonly Wire[];
  private lookout: Alarm | undefined;

  constructor(
    private readonly plant: Plant,
    { gates, gpio }: Settings,
  ) {
    const { ports } = plant;
    const stray = gates.find(({ name }) => !ports.some(({ node }) => node === name));
    if (stray)
      throw new SettingError(
        `the plant has no node ${stray.name}. Its gates are ${ports.map(({ node }) => node).join(", ") || "none"}`,
        "gates",
        stray.entry,
      );
    this.wires = ports.map(({ node, shared }, port) => {
      const { output, inverted } = gates.find(({ name }) => name === node)?.value ?? { output: node, inverted: false };
      return { port, output: output && spelt(output), inverted, level: shared ? "z" : 0, hasSwitched: false };
    });
    this.shared = this.wires.filter(({ port }) => ports[port].shared);
    this.levels = new Uint8Array(ports.length);
    const clash = gpio.find(({ name }) => this.shared.some(({ output }) => output === `GPIO${name}`));
    if (clash) throw new SettingError("the plant drives this pin", "gpio", clash.entry);
  }

  /** Whether the plant drives any input of the chip. */
  get feedsBack(): boolean {
    return this.shared.some(({ level }) => level === "z");
  }

  /** The ePWM outputs that the plant takes, and that have had no edge. */
  get silent(): string[] {
    const idle = this.wires.filter(({ output, hasSwitched }) => output?.startsWith("ePWM") && !hasSwitched);
    return [...new Set(idle.map(({ output }) => output as string))].sort();
  }

  outputOf(node: string): string | undefined {
    return this.wires[this.plant.ports.findIndex((port) => port.node === node)].output;
  }

  connect(chip: Chip): void {
    const onOutput = (name: string): Wire[] => this.wires.filter(({ output }) => output === name);
    const modules = [1, 2, 3, 4, 5, 6].map((n) => ({
      A: onOutput(`ePWM${n}A`),
      B: onOutput(`ePWM${n}B`),
      waiting: false,
    }));
    if (this.shared.length > 0) this.lookout = chip.scheduler.alarm(RANK.pins, () => this.feedBack(chip));
    this.lookout?.set(0);
    for (const module of modules) {
      // Both outputs start low. A leg that takes both inverted would be shorted until the firmware has set it up.
      module.waiting = [module.A, module.B].every((wires) => wires.some(({ inverted }) => inverted));
      if (!module.waiting) this.set(chip, [...module.A, ...module.B], 0, 0);
    }
    this.set(
      chip,
      this.wires.filter(({ output }) => output === undefined),
      0,
      0,
    );
    for (const wire of this.wires)
      if (wire.output?.startsWith("GPIO"))
        chip.watchGpio(gpioNumber(wire.output), (level) => this.set(chip, [wire], level, chip.seconds));
    if (modules.every(({ A, B }) => A.length + B.length === 0)) return;
    chip.events.chip.epwmOutput.on(({ module: number, output, level, time }) => {
      const module = modules[number - 1];
      if (module.waiting) this.set(chip, output === "A" ? module.B : module.A, 0, time);
      module.waiting = false;
      this.set(chip, output === "A" ? module.A : module.B, level, time);
    });
  }

  /** Call it when anything else has changed the plant. */
  lookAgain(): void {
    this.lookout?.set(0);
  }

  private set(chip: Chip, wires: readonly Wire[], given: Level, time: number): void {
    for (const wire of wires) {
      const level = given === "z" || !wire.inverted ? given : given === 0 ? 1 : 0;
      const before = wire.level;
      if (level === before) continue;
      // The ADC samples lazily, and must have done so before the plant hears of anything later.
      chip.adc.catchUp();
      wire.level = level;
      this.plant.drive(time, wire.port, level);
      this.lookAgain();
      if ((level === 1) === (before === 1) || wire.output === undefined || time === 0) continue;
      wire.hasSwitched = true;
      const { event } = this;
      event.time = time;
      event.output = wire.output;
      event.rising = level === 1;
      this.edge.emit(event);
    }
  }

  /** Gives the chip the plant's levels, and sleeps until one of them is due to change. */
  private feedBack(chip: Chip): void {
    const { scheduler, timebase } = chip;
    if (!this.feedsBack) return;
    chip.adc.catchUp();
    const until = this.plant.outlook(chip.seconds, this.levels);
    this.lookout?.set(Math.max(scheduler.now + 1, timebase.cycleAt(until)));
    for (const { port, output = "", level } of this.shared)
      if (level === "z") chip.driveGpio(gpioNumber(output), this.levels[port] as 0 | 1);
  }
}
