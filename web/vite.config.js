import { defineConfig } from "vite";
import { manual } from "./manual.js";

// With relative paths, the page works from any folder.
export default defineConfig({ base: "./", plugins: [manual], build: { modulePreload: false } });
