// Drives the page of `logoc serve` in Chromium. `.ci/browser` runs this.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { after, before, test } from "node:test";

import { example, launch, visit } from "./support.js";

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

function scenario(title, options, use) {
  test(title, () => visit(browser, options, use));
}

scenario(
  "a mistake is typed and fixed, and the program is run, ported and downloaded",
  { text: "" },
  async (user) => {
    const { page, editor } = user;
    await editor.pressSequentially("to main\nwaituntil [switcha]\nb, thatwya on\n");
    await page.keyboard.press("Backspace");
    await page.keyboard.press("Backspace");
    await page.keyboard.type("end");
    await user.sees("#lines .has-error", "thatwya");
    await user.sees("#messages", "Line 3");
    await user.button("Change to thatway").click();
    await user.sees("#message-count", "No errors");
    assert.equal(await editor.inputValue(), "to main\n  waituntil [switcha]\n  b, thatway on\nend");
    await user.sees("#lines .keyword", "waituntil");
    await user.sees("#memory", /^13 of 4080 bytes$/);

    await user.button("Run").click();
    await user.sees("#processes", /line 2\s+waits on switcha/);
    await user.sees("#lines [data-running]", "waituntil");
    assert.equal(await user.part("Motor a").count(), 0, "only the ports in use are shown");
    await user.button("switcha").click();
    await user.sees(user.part("Motor b"), /that way\s*power 4/);
    await user.sees("#events", "motor b turns that way");
    const wheelTime = () =>
      user.part("Motor b").evaluate((part) => part.getAnimations({ subtree: true })[0].currentTime);
    const earlier = await wheelTime();
    await page.waitForFunction(
      (time) => document.getAnimations().some((spin) => spin.playbackRate < 0 && spin.currentTime < time),
      earlier,
    );

    await user.button("Save").click();
    await user.sees("#file-state", /^Saved$/);
    await user.button("Download").click();
    assert.deepEqual((await user.download("Chirp file")).bytes, user.logoc("robot.logo", "-o", "-"));
    const sketch = await user.download("Arduino sketch");
    assert.equal(sketch.name, "robot.ino");
    assert.match(sketch.bytes.toString(), /void setup\(\)/);
    assert.deepEqual((await user.download("Source")).bytes, readFileSync(user.file));
    await page.keyboard.press("Escape");

    await user.tab("Port").click();
    await page.getByLabel("Port to").selectOption("Handy Board");
    await user.sees("#port .added", "target: handylogo");
    await user.sees("#port .verdict", "Did the same");
    const ported = user.logoc("port", "robot.logo", "--from", "handycricket", "--to", "handylogo");
    assert.deepEqual((await user.download("Download the new source")).bytes, ported);
    await user.button("Edit the new program").click();
    await user.sees("#device-title", "Handy Board");
    await page.reload();
    await user.button("Save").click();
    await user.sees("dialog", "Saving it replaces the one in robot.logo");
    await user.button("Replace the file").click();
    await user.sees("#file-state", /^Saved$/);
    assert.deepEqual(readFileSync(user.file), ported);
  },
);

scenario("a port that cannot be made says why, and offers the Arduino", { text: "beeep" }, async (user) => {
  await user.tab("Port").click();
  await user.sees("#port", /Mend the program.*Line 1/);
  await user.page.keyboard.press("Escape");
  await user.editor.fill("; target: handylogo\nwait (sensor 0) + (sensor 1) + sensor 2");
  await user.sees("#device-title", "Handy Board");
  await user.tab("Port").click();
  await user.page.getByLabel("Port to").selectOption("Blue Dot Cricket");
  await user.sees("#port[aria-busy=false]", "no place for port 2");
  await user.button("Run the old one on an Arduino").click();
  await user.sees("#downloads :focus", "Arduino sketch");
  await user.download("Arduino sketch");
  await user.sees("#download-notes", /no physical board.*sensor 2/s);
});

scenario("the keyboard alone completes, fixes, runs and presses", { text: "" }, async (user) => {
  const { keyboard } = user.page;
  await keyboard.type("loop [waitu");
  await user.sees("#completions", "waituntil");
  await keyboard.press("Tab");
  await keyboard.type(" [switchb] a, on waituntil [not switchb] offf ]");
  await user.sees("#lines .has-error", "offf");
  await keyboard.press("Control+.");
  await user.sees("#message-count", "No errors");
  await user.sees("#word-help", /^off /);
  await keyboard.press("Control+Enter");
  await user.sees("#run-state", "Running");
  await keyboard.down("b");
  await user.sees(user.part("Motor a"), "this way");
  await keyboard.up("b");
  await user.sees(user.part("Motor a"), "off");

  while ((await user.page.locator(".push:focus").count()) === 0) await keyboard.press("Tab");
  await keyboard.down("Space");
  await user.sees(user.part("Motor a"), "this way");
  await keyboard.up("Space");
  await keyboard.press("Escape");
  await keyboard.press("Control+z");
  assert.match(await user.editor.inputValue(), /offf/, "a fix can be undone");
  await user.sees("#stale", "Restart");
  await keyboard.press("Control+Shift+z");
  assert.doesNotMatch(await user.editor.inputValue(), /offf/, "and done again");
});

scenario(
  "the Handy Board has a display, a menu, sliders and processes",
  { text: example("handylogo/greenhouse") },
  async (user) => {
    const { page } = user;
    await user.button("1 keep").click();
    await user.sees(user.part("Display"), "keeping watch");
    await user.sees("#globals", /too-hot\s+140/);
    await user.sees("#processes", /forever\s+line 17/);
    await page.getByRole("slider", { name: "sensor3" }).fill("200");
    await user.sees(user.part("Motor a"), "this way");
    await page.keyboard.press("8");
    await user.sees("#events", "plays note 67");

    const table = await user.download("Save presses");
    const command = await page.locator("dialog .command").innerText();
    assert.match(table.bytes.toString(), /^ms,sensor3,switch8\n\d+,200,\n\d+,,1\n/);
    const shown = await page.locator("#events li").filter({ hasText: "plays note 67" }).textContent();
    assert.ok(
      user
        .logoc(...command.split(" ").slice(1))
        .toString()
        .replaceAll("  ", " ")
        .includes(shown),
    );
    await page.keyboard.press("Escape");

    await user.button("2 water 20").click();
    await user.sees("#events", "motor c turns this way");
    await user.sees(".menu [aria-pressed=true]", "keep");
    await user.button("Pause").click();
    await user.sees("#run-state", "Paused");
    await user.button("Stop").click();
    await user.sees("#run-state", "Stopped");
    await user.sees(user.part("Motor a"), "off");
  },
);

scenario(
  "infrared goes in and out, and a fault points at its line",
  { text: "loop [\nwaituntil [newir?]\nsend 100 / ir]" },
  async (user) => {
    const byte = user.page.getByLabel("byte to send");
    await user.button("Run").click();
    await user.sees("#run-state", "Running");
    await byte.fill("4");
    await byte.press("Enter");
    await user.sees(user.part("Infrared out"), "sent 25");
    await byte.fill("0");
    await byte.press("Enter");
    await user.sees("#run-messages", "Line 3: A number was divided by 0");
    await user.sees("#lines [data-fault]", "send");
  },
);

scenario(
  "an endless program leaves the page working",
  { text: "global [n]\nloop [repeat 30000 [repeat 30000 [fastsend n]]]" },
  async (user) => {
    await user.page.getByLabel("Speed").selectOption("100×");
    await user.button("Run").click();
    await user.sees("#events", "too fast to list");
    await user.editor.fill("beeep");
    await user.sees("#message-count", "1 error");
    await user.button("Stop").click();
    await user.sees("#run-state", "Stopped");
  },
);

scenario(
  "a line and its bytecode share a colour on every board",
  { text: "to main\n  wait 7\n  beep\nend\n" },
  async (user) => {
    await user.tab("Bytecode").click();
    const code = user.page.locator("#bytecode .line").filter({ hasText: "wait 7" });
    const line = user.page.locator("#lines > div").nth(1);
    await code.waitFor();
    assert.equal(await code.getByText("byte 7").count(), 3);
    await user.sees("#bytecode thead", "Did the same");
    await code.hover();
    await user.sees("#lines [data-linked]", "wait 7");
    const colour = (place) => place.evaluate((node) => getComputedStyle(node).backgroundColor);
    assert.equal(await colour(code), await colour(line));
    assert.notEqual(await colour(line), await colour(user.page.locator("#lines > div").nth(2)));
  },
);

scenario(
  "unsaved text survives a reload, and saving spares a change made elsewhere",
  { text: "beep\n" },
  async (user) => {
    await user.editor.fill("wait 1\n");
    await user.page.reload();
    await user.sees("#notice", "unsaved text is back");
    assert.equal(await user.editor.inputValue(), "wait 1\n");

    writeFileSync(user.file, "wait 2\n");
    await user.page.keyboard.press("Control+s");
    await user.button("Load the file").click();
    await user.sees("#file-state", /^Saved$/);
    assert.equal(await user.editor.inputValue(), "wait 2\n");
    await user.button("Bring back my text").click();
    assert.equal(await user.editor.inputValue(), "wait 1\n");
    assert.equal(readFileSync(user.file, "utf8"), "wait 2\n");

    user.server.kill();
    await user.button("Save").click();
    await user.sees("#notice", "cannot reach logoc");
    await user.editor.fill("beeep");
    await user.sees("#message-count", "Not checked");
  },
);

scenario(
  "examples, boards and words are a click away, and work is not replaced unasked",
  {},
  async (user) => {
    const { page, editor } = user;
    await editor.fill("print [hello]");
    await user.button("Use the Handy Board").click();
    await user.sees("#message-count", "No errors");
    assert.equal(await editor.inputValue(), "; target: handylogo\nprint [hello]");

    await user.button("Examples").click();
    await page.getByRole("button", { name: /^stopwatch/i }).click();
    await user.button("Replace it").click();
    await user.sees("#device-title", "Handy Cricket");
    await user.sees("#message-count", "No errors");

    await user.tab("Words").click();
    await page.getByLabel("Find a word").fill("setpower");
    await user.sees("#explanation", /setpower.*For example.*motor a turns/s);
  },
);

const MARKUP = "<img/src=x><b>bold</b>";

scenario(
  "the user's text stays text",
  {
    name: "<i>&amp;.logo",
    text: `; target: handylogo\n; ${MARKUP} 𝒜\nto main print [${MARKUP}] beeep end\n`,
  },
  async (user) => {
    await user.sees("#file-name", "<i>&amp;.logo");
    await user.sees("#lines .has-error", /^beeep$/);
    await user.button("Change to beep").click();
    await user.button("Run").click();
    await user.sees(user.part("Display"), MARKUP);
    await user.sees("#events", MARKUP);
    await user.tab("Bytecode").click();
    await user.sees("#bytecode", MARKUP);
    await user.tab("Port").click();
    await user.sees("#port", MARKUP);
    assert.equal(await user.page.locator("main img, i").count(), 0);
  },
);

scenario(
  "it fits a small laptop, follows the colour scheme, and names every control",
  { text: example("handycricket/bumper-car") },
  async (user) => {
    const { page } = user;
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await page.emulateMedia({ colorScheme: "dark" });
    assert.notEqual(await background(), light);

    const overflows = (selector) =>
      page
        .locator(selector)
        .evaluate((node) => node.scrollHeight > node.clientHeight || node.scrollWidth > node.clientWidth);
    assert.equal(await overflows(".run-body"), false);
    await page.getByLabel("Show all ports").check();
    for (const name of ["Board", "Bytecode", "Port", "Words"]) {
      await user.tab(name).click();
      assert.equal(await overflows("html"), false, name);
      const unnamed =
        /- (button|textbox|searchbox|slider|spinbutton|checkbox|combobox|listbox|meter|img|tab)\b(?! ")/;
      assert.doesNotMatch(await page.locator("body").ariaSnapshot(), unnamed);
    }
  },
);
