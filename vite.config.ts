import { copyFileSync } from "node:fs";
import { defineConfig } from "vite";

/** What a run needs. In one scope the engine can treat its tables as constants, and cache it as one piece. */
const SIMULATOR = /[\\/]src[\\/](?!cli|decode|plan[\\/]|scenario|sweep)/;

// The command line, bundled: loading a few hundred modules one by one would take longer than a small run.
export default defineConfig({
  logLevel: "warn",
  ssr: { noExternal: true, external: ["open", "sirv", "tinypool"] },
  plugins: [{ name: "launcher", writeBundle: () => copyFileSync("dist/cli/launch.js", "dist/bin/adc2833x.js") }],
  build: {
    ssr: true,
    outDir: "dist/bin",
    target: "node20",
    minify: true,
    rolldownOptions: {
      experimental: { chunkOptimization: { avoidRedundantChunkLoads: false } },
      input: { main: "src/cli/main.ts", "sweep-worker": "src/cli/sweep-worker.ts" },
      output: {
        format: "cjs",
        strict: true,
        topLevelVar: false,
        entryFileNames: "[name].cjs",
        chunkFileNames: "parts/[name]-[hash].cjs",
        codeSplitting: {
          groups: [
            {
              name: "simulator",
              test: (id) => SIMULATOR.test(id.replace(import.meta.dirname, "")) && !id.includes("node_modules"),
            },
          ],
        },
      },
    },
  },
});
