import { describe, expect, it } from "vitest";
import { answers, build, CALLS_ANSWER, cproject, project, SAYS, variable } from "../testing/projects.ts";

const MOTOR = "libs/app_libs/motor_control/math_blocks";
const USES_PARK = { "p/main.c": `#include "park.h"\n${SAYS('"%d", VERSION')}` };
const suite = (root) => ({
  [`${root}/${MOTOR}/v4.0/park.h`]: "#define VERSION 40",
  [`${root}/${MOTOR}/v4.3/park.h`]: "#define VERSION 43",
});

describe("TI's packages", () => {
  it.each([
    `C:\\ti\\controlSUITE\\${MOTOR.replaceAll("/", "\\")}\\v4.0`,
    `${variable("INSTALLROOT_2833X_V142")}/${MOTOR}/v4.0`,
    `${variable("PROJECT_ROOT")}/../../../${MOTOR}/v4.0`,
  ])("serve the include path %s", (path) => {
    const report = build(
      { ...USES_PARK, "p/.cproject": cproject({ include: [path] }), ...suite("mine") },
      { ti: ["mine"] },
    );
    expect(report.output).toBe("40");
    expect(report.notes.join()).toContain(`mine: ${MOTOR}/v4.0`);
  });

  it("give their newest version where the project names none, and are found in the usual place", () => {
    expect(build({ ...USES_PARK, ...suite("/opt/ti/controlSUITE") }).output).toBe("43");
  });

  it("serve a linked source", () => {
    const files = {
      "p/.cproject": cproject({}),
      "p/.project": project({ "a.c": "file:/C:/ti/controlSUITE/libs/x/source/a.c" }),
      "p/main.c": CALLS_ANSWER,
      "ti/controlSUITE/libs/x/source/a.c": answers(3),
    };
    expect(build(files, { ti: ["ti"] }).output).toBe("3");
  });

  it.each(["controlSUITE", "C2000Ware"])("are named when absent: %s", (name) => {
    const files = { ...USES_PARK, "p/.cproject": cproject({ include: [`C:/ti/${name}/libs/x/include`] }) };
    expect(build(files).findings).toMatchObject([
      { message: expect.stringContaining(name), fix: expect.stringContaining("--ti"), line: 1 },
    ]);
  });

  it("must exist if they are given", () => {
    expect(() => build(USES_PARK, { ti: ["nowhere"] })).toThrow("--ti nowhere");
  });
});

describe("the author's copy of TI's headers", () => {
  const files = {
    "p/motor.h": "typedef struct { Gain gain; } Motor;",
    "p/gain.h": "typedef Uint8 Gain;",
    "p/main.c": `#include "DSP28x_Project.h"\nMotor motor = { 4 };\n${SAYS('"%d", motor.gain')}`,
  };

  it("is taken to have had the includes that the sources lack, if it is not here", () => {
    const report = build({ ...files, "p/.cproject": cproject({ include: ["D:/mine/DSP2833x_headers/include"] }) });
    expect(report.output).toBe("4");
    expect(report.notes.join()).toMatch(/Uint8.*gain\.h and motor\.h/);
  });

  it("explains nothing in a project that names none", () => {
    expect(build(files).findings[0].fix).toContain('#include "motor.h"');
  });
});
