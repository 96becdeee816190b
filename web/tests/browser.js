// What the tests in a browser share.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { launch, serve } from "./support.js";

const PATIENCE_MILLISECONDS = 20_000;

export let host;
export let browser;
before(async () => {
  host = await serve();
  browser = await launch();
});
after(async () => {
  await browser.close();
  host.server.close();
});

/** A test on a fresh page, which must throw nothing, open no dialog, and ask nothing of any other address. */
export function onPage(name, check, { fragment = "", expectsErrors = false, ...options } = {}) {
  test(name, async () => {
    const context = await browser.newContext(options);
    // The clipboard is a variable, since each browser guards its own in its own way.
    await context.addInitScript(() => {
      let held;
      Object.assign(navigator.clipboard ?? {}, {
        writeText: async (text) => {
          held = text;
        },
        readText: async () => held,
      });
    });
    const page = await context.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && !expectsErrors && faults.push(message.text()));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    context.on(
      "request",
      (request) =>
        request.url().startsWith(host.address) || request.url().startsWith("blob:") || faults.push(request.url()),
    );
    await page.goto(host.address + fragment);
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    await check(page).finally(() => context.close());
    assert.deepEqual(faults, []);
  });
}

export const shows = (page, text) => page.locator("#answer[aria-busy=false]", { hasText: text }).waitFor();
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const open = (page, name) => page.getByRole("tab", { name }).click();

export async function drop(page, name, bytes) {
  await page.evaluate(
    ([names, base64]) => {
      const dataTransfer = new DataTransfer();
      for (const own of names) dataTransfer.items.add(new File([Uint8Array.fromBase64(base64)], own));
      document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
    },
    [[name].flat(), Buffer.from(bytes).toString("base64")],
  );
}

export const views = (page) => page.getByRole("tab").allTextContents();
