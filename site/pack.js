// Zips a built site: node site/pack.js FOLDER ARCHIVE

import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";

const [folder, archive] = process.argv.slice(2);
const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => statSync(join(folder, name)).isFile());
writeFileSync(archive, zipSync(Object.fromEntries(names.map((name) => [`wearline/${name}`, readFileSync(join(folder, name))]))));
