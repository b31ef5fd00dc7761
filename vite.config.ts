import { defineConfig } from "vite";

// The command line, bundled: loading a few hundred modules one by one would take longer than a small run.
export default defineConfig({
  logLevel: "warn",
  // The plant's code becomes a part of its own, which only a run with a plant loads.
  resolve: { alias: [{ find: /\/plant\/door\.ts$/, replacement: "/plant/lazy-door.ts" }] },
  ssr: { noExternal: true, external: ["open", "sirv", "tinypool"] },
  build: {
    ssr: true,
    outDir: "dist/bin",
    target: "node20",
    minify: true,
    rolldownOptions: {
      input: { adc2833x: "src/cli/main.ts", "sweep-worker": "src/cli/sweep-worker.ts" },
      output: { chunkFileNames: "parts/[name]-[hash].js" },
    },
  },
});
