// Writes a small linked program, for the installed package to run.

import { writeFileSync } from "node:fs";
import { controlLoop, link } from "../../src/binary/testing/firmware.ts";
import { writeCoff } from "../../src/binary/testing/writer.ts";

writeFileSync(process.argv[2], writeCoff(link(controlLoop({}))));
