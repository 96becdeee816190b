// Ordinary jobs on the page, from the first input to the answer, and what may go wrong on the way.

import assert from "node:assert/strict";
import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { drop, host, onPage, open, press, shows, views } from "./browser.js";
import { noise, PROGRAM, ROOT } from "./support.js";

const PYTHON = join(ROOT, "target/venv/bin/python");
const PHONE = { width: 390, height: 640 };
const sample = (name) => readFileSync(join(ROOT, "samples", name));
const focused = (page) => page.evaluate(() => document.activeElement.id || document.activeElement.name);
const boxHolds = (page, text) => page.waitForFunction((own) => document.getElementById("terms").value === own, text);

onPage("which terms, how many and modulo what are asked beside the answer", async (page) => {
  await page.fill("#terms", "5, 1, 2, 4, 8, 16, 32, 64, 128, 256");
  await shows(page, /n\u2265[12]/);
  await page.fill("#ask [name=n]", "7");
  await shows(page, "32768");
  await page.fill("#ask [name=at]", "1000");
  await page.fill("#ask [name=mod]", "1000003");
  await shows(page, new RegExp(`a\\(1000\\)= ${2n ** 999n % 1000003n}`));
  assert.equal(await focused(page), "mod");
});

onPage("advice is a button, the messages show as text, and a setting in force is in sight", async (page) => {
  await page.fill("#terms", String(sample("packets.txt")));
  await page.locator("#answer").getByRole("button", { name: "Packets" }).click();
  await shows(page, /Packet 3, of \d+ bytes:\s+0000( {1,2}[0-9a-f]{2}){8}.* [a-z]{4}/is);
  assert.equal(await focused(page), "answer");
  await page.fill("#terms", "1, 2, 4, 8, 16, 32");
  await press(page, "Clear Packets");
  await shows(page, "1024");
  assert.equal(await page.textContent("#in-force"), "");
});

onPage("a setting that needs a value gets the focus, and the framing is the user's to set", async (page) => {
  await page.fill("#terms", "1,2\n3,7\n9,4\n2,2\n8,1");
  await page.locator("#answer").getByRole("button", { name: "Column" }).click();
  assert.equal(await focused(page), "column");
  await press(page, "Scrambled frames");
  await page.getByText("Framing", { exact: true }).click();
  await page.fill("[name=sync]", "1acffc1d");
  await shows(page, /Descrambled as the settings say000000/);
});

onPage("text that is not on whole bytes is shown aligned", async (page) => {
  const text = Buffer.from(
    "A cold day began at the station. The wind came from the north, the battery fell to half its level, " +
      "and nobody answered the radio until the sun was high over the hills behind the harbour.",
  );
  const bits = `101${[...text].map((byte) => byte.toString(2).padStart(8, "0")).join("")}01`;
  await page.fill(
    "#terms",
    String(execSync(`"${PROGRAM}" descramble --standard prbs15`, { input: bits, stdio: "pipe" })),
  );
  await shows(page, /cold|station|battery|radio/);
});

onPage("the line under the box says the bit order that the answer has", async (page) => {
  await press(page, "A noisy capture");
  await shows(page, "least significant bit first");
  assert.match(await page.textContent("#reading"), /least significant bit first/);
});

onPage("words get the tests that suit them, under one verdict", async (page) => {
  await page.fill("#terms", [...new Uint16Array(noise(4000).buffer)].join(" "));
  await open(page, "Randomness");
  await shows(page, "PASSED");
  assert.equal((await page.textContent("#answer")).match(/PASSED|FAILED/g).length, 1);
  assert.equal(await page.locator(".error").count(), 0);
});

onPage(
  "a download that failed is named, and is tried again",
  async (page) => {
    await press(page, "A formula");
    await shows(page, "208012");
    host.refused.add(".wasm");
    await open(page, "Profile");
    await shows(page, "could not be downloaded");
    host.refused.clear();
    await press(page, "Start again");
    await shows(page, "rises to");
  },
  { expectsErrors: true },
);

onPage("an empty file, two files and a bad number each give their cause", async (page) => {
  await drop(page, "empty.txt", "");
  await shows(page, "This file is empty");
  await drop(page, ["a.txt", "b.txt"], "1 2 3");
  await shows(page, "one file at a time");
  await drop(page, "recording.wav", sample("recording.wav"));
  await page.click("#options > summary");
  await page.fill("[name=baud]", "abc");
  await shows(page, "Baud: this must be a number");
});

onPage("a file that changes once it is open spoils nothing", async (page) => {
  const path = join(mkdtempSync(join(tmpdir(), "page-")), "terms.txt");
  writeFileSync(path, "1 3 9 27 81 243");
  await page.setInputFiles("#file", path);
  await shows(page, "729");
  writeFileSync(path, "gone");
  await page.fill("#ask [name=at]", "10");
  await shows(page, "59049");
});

onPage("whatever replaces the input can be undone", async (page) => {
  await page.fill("#terms", "1 5 25 125 625");
  await press(page, "Partitions");
  await press(page, "Undo");
  await boxHolds(page, "1 5 25 125 625");
  await drop(page, "pell.csv", sample("pell.csv"));
  await shows(page, "x^2 - 2*x - 1");
  await page.press("#terms", "Space");
  await press(page, "Undo");
  await shows(page, "pell.csv");
  await press(page, "Remove");
  assert.equal(await focused(page), "terms");
});

onPage("Back, the manual and its link to the page all keep the work", async (page) => {
  await page.fill("#terms", "1 5 25 125 625");
  await shows(page, "3125");
  await page.evaluate(() => location.assign("#terms=1+7+49+343+2401"));
  await shows(page, "16807");
  await page.evaluate(() => history.back());
  await boxHolds(page, "1 5 25 125 625");
  await drop(page, "pell.csv", sample("pell.csv"));
  await shows(page, "pell.csv");
  for (const comeBack of [
    () => page.evaluate(() => history.back()),
    () => page.getByText("Try lincomp").first().click(),
  ]) {
    await page.getByRole("link", { name: "the manual" }).click();
    await page.getByRole("link", { name: "Try lincomp" }).first().waitFor();
    await comeBack();
    await shows(page, "pell.csv");
  }
});

onPage("a long input can be saved as the file that the command names", async (page) => {
  const text = Array.from({ length: 600 }, (_, n) => n * n).join(", ");
  await page.fill("#terms", text);
  await shows(page, /\.\/terms\.txt.*Save terms\.txt/s);
  assert.equal(await page.getAttribute("#answer a[download]", "download"), "terms.txt");
});

onPage(
  "on a phone the answer to a link is in view, and a table keeps its numbers whole",
  async (page) => {
    await shows(page, "a(200)");
    const { y } = await page.locator("#answer > :first-child").boundingBox();
    assert.ok(y >= 0 && y < PHONE.height - 60, `${y}`);
    const { height } = await page.locator("#answer td").last().boundingBox();
    assert.ok(height < 60 && (await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)));
  },
  { viewport: PHONE, fragment: "#terms=1+2+4+8+16+32&at=200&n=2&field=Q" },
);

onPage("the construction shows every term, and a link holds its step", async (page) => {
  await page.fill("#terms", "0, 3, 1, 4, 1, 5");
  await open(page, "Construction");
  await press(page, "Next term");
  await shows(page, "Term k = 3");
  assert.equal(await page.textContent(".strip"), "031415");
  await press(page, "Copy a link");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto("about:blank");
  await page.goto(link);
  await shows(page, "Term k = 3");
});

onPage("a register has its polynomial and state, and a self-synchronising one its data", async (page) => {
  await press(page, "A noisy capture");
  await open(page, "Register");
  await shows(page, /connection polynomialx\^16 \+ x\^13.*state \(first output\)[01]{16}/s);
  await press(page, "A recording");
  await shows(page, "g3ruh");
  await open(page, "Register");
  await page.locator(".register text", { hasText: "data" }).waitFor();
});

onPage("draws, checksums and the newer rules each have an example", async (page) => {
  for (const [example, wanted] of [
    ["Dice", /Python: randint\(1, 6\).*2027/s],
    ["A checksum", /CRC-16\/MODBUS.*010300000001840a/s],
    ["Bell numbers", "27644437"],
    ["Polynomials", "32*x^6 - 48*x^4"],
  ]) {
    await press(page, example);
    await shows(page, wanted);
  }
});

onPage("every command and Python call that is offered runs", async (page) => {
  const calls = { Command: new Set(), Python: new Set() };
  for (const example of await page.locator("#examples button").allTextContents()) {
    await page.$eval("#answer", (panel) => panel.replaceChildren());
    await press(page, example);
    await shows(page, "lincomp");
    for (const view of await views(page)) {
      await open(page, view);
      await shows(page, /\w/);
      const own = await page.$$eval(".call", (all) =>
        all.map((call) => [...call.children].map((part) => part.textContent)),
      );
      for (const [kind, code] of own) calls[kind].add(code);
    }
  }
  assert.ok(calls.Python.size > 30);
  const options = { cwd: join(ROOT, "samples"), stdio: "pipe" };
  for (const command of calls.Command)
    execSync(`${command} || [ $? = 1 ]`, { ...options, env: { PATH: dirname(PROGRAM) } });
  assert.ok(existsSync(PYTHON), "scripts/test installs the Python package, which this needs");
  execFileSync(PYTHON, ["-"], { ...options, input: ["import pathlib, lincomp", ...calls.Python].join("\n") });
});
