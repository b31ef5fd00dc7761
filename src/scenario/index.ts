// Scenarios: a run and what to expect of it, in a YAML file.

export { type Check, checkScenario, type ScenarioOutcome } from "./outcome.ts";
export { readScenario, type Scenario } from "./read.ts";
export { writeScenario } from "./write.ts";
