import { runProgram } from "./program.ts";

runProgram(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
