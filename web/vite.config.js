import { defineConfig } from "vite";

// With relative paths, the page works from any folder.
export default defineConfig({ base: "./", build: { modulePreload: false } });
