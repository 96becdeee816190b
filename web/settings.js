// Writes the library's definitions of its settings, from which the page makes its controls.

import { readFileSync, writeFileSync } from "node:fs";
import { initSync, settings } from "./generated/all/lincomp.js";

const path = (name) => new URL(`generated/${name}`, import.meta.url);
initSync({ module: readFileSync(path("all/lincomp_bg.wasm")) });
writeFileSync(path("settings.json"), settings());
