import { defineConfig } from "vite";
import { manual } from "./manual.ts";

// The default build is the workbench. `--mode report` then adds the script and styles that `run --html` inlines.
export default defineConfig(({ mode }) => ({
  root: import.meta.dirname,
  base: "./",
  plugins: mode === "report" ? [] : [manual()],
  worker: { format: "es" },
  build: {
    outDir: "../dist/web",
    emptyOutDir: mode !== "report",
    chunkSizeWarningLimit: 1500,
    reportCompressedSize: false,
    lib: mode === "report" && {
      entry: "report.tsx",
      formats: ["iife"],
      name: "report",
      fileName: () => "report.js",
      cssFileName: "report",
    },
  },
}));
