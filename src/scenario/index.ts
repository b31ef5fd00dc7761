// Scenarios: a run and what to expect of it, in a YAML file.

export { formatJUnit, formatOutcomes } from "./format.ts";
export { brokenScenario, type Check, checkScenario, type ScenarioOutcome } from "./outcome.ts";
export { readScenario, SCENARIO_SIZE_LIMIT, type Scenario } from "./read.ts";
export { writeScenario } from "./write.ts";
