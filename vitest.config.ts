import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Tests of the built product take longest, so they start first and the rest fill the other cores. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId, project }: TestSpecification): boolean =>
      moduleId.startsWith(`${project.config.root}/test/`);
    return (await super.sort(files)).toSorted((a, b) => Number(isSlow(b)) - Number(isSlow(a)));
  }
}

// `--mode quick` leaves out what needs the build or an outside program.
export default defineConfig(({ mode }) => ({
  test: {
    include:
      mode === "quick" ? ["{src,web}/**/*.test.ts", "test/architecture.test.ts"] : ["{src,web,test}/**/*.test.ts"],
    maxWorkers: "100%",
    // Loading the simulator takes longer than most files of tests, so a worker loads it once.
    isolate: false,
    sequence: { sequencer: SlowFirst },
    chaiConfig: { truncateThreshold: 300 },
    // No test measures time; this only ends one that hangs, even on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
}));
