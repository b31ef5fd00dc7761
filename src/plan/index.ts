// From a sampling requirement to proven C.

export { formatPlan } from "./format.ts";
export { type ImpossiblePlan, type Plan, type PlanRequest, plan, type WayOfReading } from "./plan.ts";
export { isUneditedPlan } from "./seal.ts";
