// Part of the build: the pages of docs/ as HTML beside the workbench, so that findings can link to them with no network.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Marked } from "marked";
import type { Plugin } from "vite";

const ROOT = join(import.meta.dirname, "..");
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** As GitHub makes them, which the pages' own links rely on. */
const slugOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, "")
    .replaceAll(" ", "-");

const markdown = new Marked({
  renderer: {
    heading({ tokens, depth, text }) {
      const anchors = [...text.matchAll(/`([a-z\d-]+)`/g)].map(([, code]) => `<a id="${code}"></a>`).join("");
      return `${anchors}<h${depth} id="${slugOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
    link({ href, tokens }) {
      const [, page, anchor = ""] = /^(?:docs\/)?(?:([\w-]+)\.md)?(#.*)?$/.exec(href) ?? [];
      const target = href.startsWith("http") ? href : `${page ? `${page}.html` : ""}${anchor}`;
      const text = this.parser.parseInline(tokens);
      return target === "" ? text : `<a href="${target}">${text}</a>`;
    },
    code({ lang, text }) {
      if (!lang?.startsWith("diff")) return false;
      const lines = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
      return `<pre><code>${lines.replace(/^-.*/gm, "<del>$&</del>").replace(/^\+.*/gm, "<ins>$&</ins>")}</code></pre>\n`;
    },
    image: () => "",
  },
});

function pageOf(path: string, styles: string): string {
  const text = readFileSync(path, "utf8");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${/^# (.*)/.exec(text)?.[1]}: adc2833x manual</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body><nav><a href="index.html">adc2833x manual</a></nav>
${markdown.parse(text)}</body>
</html>
`;
}

export function manual(): Plugin {
  return {
    name: "manual",
    generateBundle() {
      const styles = readFileSync(join(import.meta.dirname, "styles/manual.css"), "utf8");
      const pages = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
      for (const [name, path] of [["index.md", "README.md"], ...pages.map((name) => [name, `docs/${name}`])]) {
        const fileName = `manual/${name.replace(/md$/, "html")}`;
        this.emitFile({ type: "asset", fileName, source: pageOf(join(ROOT, path), styles) });
      }
    },
  };
}
