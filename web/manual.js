// Writes the README and the manual's pages as HTML, beside the page.

import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { Marked } from "marked";

const DOCS = new URL("../docs/", import.meta.url);

/** As GitHub makes them, since the pages link to each other's headings. */
function anchor(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");
}

/** Every page and picture of the manual is in one folder. */
function address(href) {
  if (/^(\w+:|#)/.test(href)) return href;
  return basename(href)
    .replace(/^LICENSE.*/, "$&.txt")
    .replace("README.md", "index.md")
    .replace(/\.md(?=#|$)/, ".html");
}

const markdown = new Marked({
  walkTokens(token) {
    if (token.href) token.href = address(token.href);
  },
  renderer: {
    heading({ tokens, depth, text }) {
      return `<h${depth} id="${anchor(text)}">${this.parser.parseInline(tokens)}</h${depth}>`;
    },
  },
});

function page(source) {
  const title = markdown.lexer(source).find((token) => token.type === "heading").text;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="manual.css">
<nav><a href="../">Try lincomp</a> <a href="index.html">The manual</a></nav>
<main>${markdown.parse(source)}</main>
</html>
`;
}

/** A plugin for Vite. */
export const manual = {
  name: "manual",
  generateBundle() {
    const emit = (name, source) => this.emitFile({ type: "asset", fileName: `manual/${name}`, source });
    emit("manual.css", readFileSync(new URL("src/manual.css", import.meta.url)));
    for (const name of ["../README.md", "../LICENSE-MIT", "../LICENSE-APACHE", ...readdirSync(DOCS)]) {
      const content = readFileSync(new URL(name, DOCS));
      emit(address(name), name.endsWith(".md") ? page(String(content)) : content);
    }
  },
};
