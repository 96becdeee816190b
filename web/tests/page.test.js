// The page, in a browser.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { browser, drop, host, onPage, open, press, shows, views } from "./browser.js";
import { IS_FIREFOX, noise, PROGRAM, ROOT } from "./support.js";

const HEIGHT = 640;
const MARKUP = "<img src=x onerror=alert(1)><b id=planted>";

onPage("numbers get a typeset rule, and the command that is shown gives the same", async (page) => {
  await page.fill("#terms", "-1, -1, -2, -5, -14, -42, -132, -429, -1430, -4862");
  await shows(page, "-16796");
  assert.match(await page.textContent("#answer math"), /n\+1/);
  assert.equal(await page.textContent("#reading"), "10 terms, read as a list, over Q.");
  await press(page, "Copy the command");
  const command = await page.evaluate(() => navigator.clipboard.readText());
  const printed = String(execSync(command, { env: { PATH: dirname(PROGRAM) } })).replace(/\s+/g, " ");
  const shown = await page.locator("#answer :is(.certainty, td)").allTextContents();
  assert.ok(shown.length > 10 && shown.every((text) => printed.includes(text)), printed);
  await shows(page, 'lincomp.guess("-1, -1, -2');
});

onPage("the doubt follows the rule, once", async (page) => {
  await press(page, "A typo and a gap");
  await shows(page, /^a\(n\)=.*Doubtful: .*changed or filled in/s);
  assert.equal((await page.textContent("#answer")).match(/doubtful/gi).length, 1);
});

onPage("an alternative rule is one click away, and so is the way back", async (page) => {
  await press(page, "A formula");
  await press(page, "Show it");
  await shows(page, "This is an algebraic equation");
  await press(page, "Try every kind of rule");
  await shows(page, "This is a recurrence with polynomial coefficients");
});

onPage("a view is offered only where it applies", async (page) => {
  for (const [text, wanted] of [
    ["1, 1, 2, 6, 24, 120, 720, 5040", "Answer Profile Construction"],
    ["1, 2, 4, ?, 16, 32, 64, 128", "Answer Register"],
    ["0110110110110110", "Answer Profile Register Construction"],
  ]) {
    await page.fill("#terms", text);
    await shows(page, text);
    assert.equal((await views(page)).join(" "), wanted);
  }
});

onPage("matrices get their generator, and a bad setting is named by its control", async (page) => {
  await page.fill("#terms", "[[1, 1], [2, 4], [3, 9], [4, 16], [5, 25], [6, 36], [7, 49], [8, 64]]");
  await page.click("#options > summary");
  await page.fill("[name=shape]", "2x1");
  await shows(page, "[[9], [81]]");
  await page.fill("[name=skip]", "x");
  await shows(page, "Skip: ");
});

onPage("a reload keeps the input, a file and the view", async (page) => {
  await press(page, "Rueppel's bits");
  await shows(page, "is perfect");
  await page.reload();
  await shows(page, "is perfect");
  await press(page, "A recording");
  await shows(page, "g3ruh");
  await page.reload();
  await shows(page, /g3ruh.*HDLC frame 2/s);
  await page.getByRole("link", { name: "the manual" }).click();
  await page.getByRole("heading", { name: "lincomp", exact: true }).waitFor();
});

onPage("each view of a capture shows its part, and the data can be saved", async (page) => {
  await press(page, "A noisy capture");
  await shows(page, "usb3");
  assert.doesNotMatch(await page.textContent("#answer"), /linear complexity|try `/);
  for (const view of ["Profile", "Capture"]) {
    await open(page, view);
    await shows(page, view === "Profile" ? "rises to" : "descrambled");
    assert.ok(await page.$eval("#answer img", (image) => image.decode().then(() => image.naturalWidth > 100)));
  }
  await shows(page, /lincomp\.descramble\(("[^"]+"), lincomp\.identify\(\1\)\)/);
  // Playwright is not told of Firefox's downloads.
  if (!IS_FIREFOX) {
    const [saved] = await Promise.all([page.waitForEvent("download"), page.click("#answer a[download]")]);
    assert.equal(readFileSync(await saved.path()).filter((byte) => byte !== 0).length, 2);
  }
  await open(page, "Register");
  await page.getByRole("img", { name: "A register of length 16, with taps at 11, 12, 13, 16" }).waitFor();
});

onPage("the randomness tests pass noise, and fail a register", async (page) => {
  await drop(page, "noise.bin", noise(20_000));
  await open(page, "Randomness");
  await shows(page, /PASSED: .*the share of ones/s);
  await drop(page, "key.bin", execSync(`"${PROGRAM}" generate lfsr --standard prbs23 -n 160000 --to bytes`));
  await shows(page, /FAILED: .*the jumps of the profile/s);
  assert.equal(await page.locator("#answer img").count(), 1);
});

onPage("the construction steps by keyboard", async (page) => {
  await page.fill("#terms", "1, 1, 2, 3");
  await shows(page, "lincomp guess");
  await page.getByRole("tab", { name: "Answer" }).press("ArrowLeft");
  await shows(page, "Term k = 1");
  await page.getByRole("slider").press("End");
  await shows(page, "Term k = 3");
  assert.equal(await page.getByRole("group", { name: "The form f" }).textContent(), "x2\u2212xz\u2212z2");
});

onPage("a dropped file is read, and its name stays text", async (page) => {
  await drop(page, `${MARKUP}.csv`, readFileSync(join(ROOT, "samples/pell.csv")));
  await shows(page, "x^2 - 2*x - 1");
  assert.ok((await page.textContent("#held")).includes(MARKUP));
  assert.equal(await page.locator("#planted").count(), 0);
});

onPage("the reading can be changed, and a link holds it", async (page) => {
  await page.fill("#terms", "1 3 2 6 4 5 1 3 2 6");
  await page.click("#options > summary");
  await page.fill("[name=field]", "7");
  await shows(page, "a(n)=3");
  await open(page, "Register");
  await shows(page, "\u00d73");
  await press(page, "Copy a link");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto("about:blank");
  await page.goto(link);
  await shows(page, "\u00d73");
});

onPage("an error points at its place", async (page) => {
  await page.fill("#terms", "1, 2, 4,\n8, 1x6, 32");
  await shows(page, "line 2, column 4");
  await press(page, "Go to it");
  assert.equal(await page.$eval("#terms", (box) => box.value.slice(box.selectionStart, box.selectionEnd)), "1x6");
});

onPage("an error in a table points at its row", async (page) => {
  await page.fill("#terms", "n,value\n7,128\n8,256\n9,512\n10,1x6");
  await shows(page, "line 5, column 2");
  await press(page, "Go to it");
  assert.equal(await page.$eval("#terms", (box) => box.value.slice(box.selectionStart, box.selectionEnd)), "10,1x6");
});

onPage("a register is drawn with its doubt, or its interleaving", async (page) => {
  await page.fill("#terms", `11010${"1".repeat(40)}`);
  await open(page, "Register");
  await shows(page, "but it is doubtful");
  const stream = String(execSync(`"${PROGRAM}" generate lfsr --standard prbs15 -n 1600 --to bits`)).replace(/\s/g, "");
  const thirds = (place) => stream[place] + stream[place + 437] + stream[place + 1100];
  await page.fill("#terms", Array.from({ length: 400 }, (_, place) => thirds(place)).join(""));
  await shows(page, "3 such streams");
});

onPage(
  "markup in a link or in the input stays text",
  async (page) => {
    await shows(page, "could not be read");
    assert.equal(await page.inputValue("#terms"), `1, 2, ${MARKUP}`);
    await page.click("#in-force button");
    await page.fill("#terms", `n,${MARKUP.replaceAll(" ", "/")}\n0,1\n1,2\n2,4\n3,8\n4,16`);
    await page.locator("#reading", { hasText: "<img/src=x" }).waitFor();
    assert.equal(await page.locator("#planted, main img").count(), 0);
  },
  { fragment: `#${new URLSearchParams({ terms: `1, 2, ${MARKUP}`, column: MARKUP })}` },
);

onPage("a long job shows progress and can be cancelled, and new input replaces it", async (page) => {
  await page.setInputFiles("#file", { name: "long", mimeType: "", buffer: noise(2 ** 23) });
  await open(page, "Profile");
  await page.locator("#progress[value]").waitFor();
  await press(page, "Cancel");
  await shows(page, "Cancelled");
  await press(page, "Start again");
  await page.locator("#progress[value]").waitFor();
  await page.fill("#terms", "1 2 4 8 16");
  await page.locator("#answer[aria-busy=false]", { hasText: "5 terms" }).waitFor({ timeout: 10_000 });
});

test("a first answer needs at most 1.6 MB with gzip, and an archive fetches the build that reads it", async (context) => {
  const page = await browser.newPage();
  const fetched = new Set();
  page.context().on("request", (request) => fetched.add(request.url().slice(host.address.length) || "index.html"));
  await page.goto(host.address);
  await press(page, "A formula");
  await shows(page, "208012");
  const files = [...fetched].map((name) => join(ROOT, "web/dist", name));
  const bytes = files.reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0);
  context.diagnostic(`${bytes} bytes`);
  assert.ok(files.length === 5 && bytes <= 1.6e6, `${bytes} bytes in ${files}`);
  await drop(page, "pell.csv.gz", gzipSync(readFileSync(join(ROOT, "samples/pell.csv"))));
  await shows(page, "x^2 - 2*x - 1");
  await page.close();
});

onPage("input past the limit is sent to the program", async (page) => {
  await page.setInputFiles("#file", { name: "huge", mimeType: "", buffer: Buffer.alloc(2 ** 24 + 1) });
  await shows(page, "up to 16 MiB");
});

const LOOKS = [
  ["dark", 390],
  ["light", 1280],
];
// axe is slow in Firefox, and judges the same markup there. So Firefox gets only the narrow look, which is harder to fit.
for (const [colorScheme, width] of LOOKS.slice(0, IS_FIREFOX ? 1 : undefined)) {
  const check = async (page) => {
    await page.evaluate(axe.source);
    await page.click("#options > summary");
    for (const example of await page.locator("#examples button").allTextContents()) {
      await page.$eval("#answer", (panel) => panel.replaceChildren());
      await press(page, example);
      await shows(page, "lincomp");
      const { y, height } = await page.locator("#answer > :first-child").boundingBox();
      assert.ok(y >= 0 && y + height <= HEIGHT, `${example}: the answer is out of sight, at ${y}`);
      for (const view of await views(page)) {
        await open(page, view);
        await shows(page, /\w/);
        const place = `${example}, ${view}`;
        const { violations } = await page.evaluate(() => globalThis.axe.run());
        assert.deepEqual(
          violations.map(({ id, nodes }) => `${place}: ${id}: ${nodes[0].html}`),
          [],
        );
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), place);
        assert.ok(
          await page.$$eval(".formula", (all) => all.every((one) => one.scrollWidth <= one.clientWidth)),
          place,
        );
        const prose = await page.locator("main :is(p, td, th, label, h2)").allTextContents();
        assert.doesNotMatch(prose.join(" "), /--[a-z]|`|\ue000/, place);
        assert.equal(await page.locator(".error").count(), 0, place);
      }
    }
  };
  onPage(`each view of each example passes axe, fits, and names no flag: ${colorScheme}, ${width} wide`, check, {
    colorScheme,
    viewport: { width, height: HEIGHT },
  });
}
