import type { Netlist } from "./netlist/netlist.ts";

/** Keeps each sine's phase through a change of its frequency, as a grid does. */
export class Sines {
  /** By source: its frequency so far, and the turns that earlier changes have added. */
  private readonly known: Map<string, { readonly frequency: number; readonly added: number }> = new Map();

  /** The netlist that takes over at this time. */
  inStep(netlist: Netlist, seconds: number): Netlist {
    const elements = netlist.elements.map((element) => {
      if (!("shape" in element) || element.shape.shape !== "sine") return element;
      const { frequency, delay, phase } = element.shape;
      const before = this.known.get(element.name) ?? { frequency, added: 0 };
      const added = before.added + (before.frequency - frequency) * Math.max(0, seconds - delay);
      this.known.set(element.name, { frequency, added });
      return { ...element, shape: { ...element.shape, phase: phase + added } };
    });
    return { ...netlist, elements };
  }
}
