// What the browser's tests share: a `logoc serve` in a folder of its own, and its page in Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";

import { chromium } from "playwright-core";

export const ROOT = resolve(import.meta.dirname, "../../../..");
const LOGOC = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/logoc");

/** The inside of a browser's window on a small laptop. */
export const LAPTOP = { width: 1280, height: 640 };

export function launch() {
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
}

export function example(path) {
  return readFileSync(join(ROOT, "examples", `${path}.logo`), "utf8");
}

/** Serves `text` as the file `name`, opens the page, and hands it to `use`. */
export async function visit(browser, { text, name = "robot.logo", ...options }, use) {
  const folder = mkdtempSync(join(tmpdir(), "logoc-"));
  if (text !== undefined) writeFileSync(join(folder, name), text);
  const words = ["serve", "--no-open", "--port", "0", ...(text === undefined ? [] : [name])];
  const server = spawn(LOGOC, words, { cwd: folder, env: {}, stdio: ["ignore", "pipe", "ignore"] });
  const context = await browser.newContext({ viewport: LAPTOP, ...options });
  try {
    const [address] = await once(createInterface(server.stdout), "line");
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on(
      "console",
      (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()),
    );
    page.on(
      "request",
      (request) => request.url().includes(new URL(address).origin) || faults.push(request.url()),
    );
    await page.goto(address);
    await page.locator("#message-count:not(:empty)").waitFor();
    await use(new Visit(page, folder, name, server));
    assert.deepEqual(faults, [], "the page threw, broke its policy or asked another server");
  } finally {
    await context.close();
    server.kill();
    rmSync(folder, { recursive: true });
  }
}

class Visit {
  constructor(page, folder, name, server) {
    Object.assign(this, { page, folder, server, file: join(folder, name) });
    this.editor = page.getByRole("textbox", { name: "Program" });
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  tab(name) {
    return this.page.getByRole("tab", { name });
  }

  part(name) {
    return this.page.getByRole("group", { name, exact: true });
  }

  /** Waits until `place`, a selector or a locator, can be seen and holds `text`. */
  async sees(place, text) {
    const locator = typeof place === "string" ? this.page.locator(place) : place;
    await locator.filter({ hasText: text }).first().waitFor();
  }

  /** Presses a button, and saves what it downloads in the folder. */
  async download(name) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(name).click()]);
    const path = join(this.folder, download.suggestedFilename());
    await download.saveAs(path);
    return { name: download.suggestedFilename(), bytes: readFileSync(path) };
  }

  /** What the command prints. */
  logoc(...words) {
    return execFileSync(LOGOC, words, { cwd: this.folder, env: {}, stdio: "pipe" });
  }
}
