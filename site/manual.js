// Writes docs/ into the built site as plain HTML pages, so that the manual is there offline.

import { cpSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Marked } from "marked";

const DOCS = "docs";

/** The anchor that a Git host gives a heading. @type {(heading: string) => string} */
const anchor = (heading) => heading.toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-");

const markdown = new Marked({
  walkTokens(token) {
    if (token.type === "link") token.href = token.href.replace(/^([\w-]+)\.md/, "$1.html");
  },
  renderer: {
    heading({ tokens, depth, text }) {
      return `<h${depth} id="${anchor(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
  },
});

/** @type {(source: string) => string} */
function page(source) {
  const title = source.split("\n", 1)[0].replace(/^# /, "").replaceAll("`", "");
  // Whatever scrolls sideways must be within reach of the keyboard.
  const body = markdown.parse(source, { async: false }).replace(/<(pre|table)>/g, '<$1 tabindex="0">');
  return `<!doctype html>
<html lang="en"><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src 'self'; style-src 'self'">
<meta name="viewport" content="width=device-width, initial-scale=1"><meta name="color-scheme" content="light dark">
<title>${title} · Wearline</title><link rel="icon" href="icon.svg"><link rel="stylesheet" href="base.css"><link rel="stylesheet" href="manual.css">
<header><a href="../">Wearline</a> <a href="index.html">Contents</a></header>
<main>${body}</main></html>
`;
}

/** @param {string} site */
export function writeManual(site) {
  const folder = join(site, "manual");
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(DOCS).filter((name) => name.endsWith(".md"))) {
    writeFileSync(join(folder, name.replace(/md$/, "html")), page(readFileSync(join(DOCS, name), "utf8")));
  }
  cpSync(join(DOCS, "images"), join(folder, "images"), { recursive: true });
  for (const name of ["base.css", "manual.css", "icon.svg"]) cpSync(join("style", name), join(folder, name));
}
