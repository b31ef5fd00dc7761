// The circuits and motors that firmware drives. Nothing here knows the chip, beyond the names of its pins.
//
//   netlist/   SPICE text to a flat list of elements
//   network/   elements to linear equations
//   solver/    the equations through time
//   stock/     netlists that ship with the package
//   stage.ts   all of that as a `Plant`; model.ts does the same for an object of the user's own

export { LIMITS as PLANT_LIMITS } from "./limits.ts";
export { ModelPlant } from "./model.ts";
export { type Include, type NetlistFile, readDeck } from "./netlist/cards.ts";
export { givenNumber } from "./netlist/expression.ts";
export type { Plant, Port, Quantity, Sense } from "./plant.ts";
export { Stage } from "./stage.ts";
export { STOCK_STAGES, type StockStage } from "./stock/stages.ts";
