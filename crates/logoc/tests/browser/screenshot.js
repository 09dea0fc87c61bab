// Takes the README's picture of the page, with the debug build of logoc.

import { join } from "node:path";

import { ROOT, example, launch, visit } from "./support.js";

const browser = await launch();
const options = {
  name: "bumper-car.logo",
  text: example("handycricket/bumper-car"),
  viewport: { width: 1280, height: 740 },
};
try {
  await visit(browser, options, async (user) => {
    const { page } = user;
    await user.editor.evaluate((area) =>
      area.setSelectionRange(...Array(2).fill(area.value.indexOf("onfor") + 1)),
    );
    await page.keyboard.press("Control+Enter");
    await page.waitForTimeout(2000);
    await page.keyboard.press("a", { delay: 300 });
    await page.waitForTimeout(2500);
    await page.getByRole("slider").fill("190");
    await page.waitForTimeout(2500);
    await user.button("switcha").click({ delay: 300 });
    await user.sees("#processes", "line 25");
    await page.locator("#editor").evaluate((editor) => (editor.scrollTop = 92));
    await page.screenshot({ path: join(ROOT, "docs/serve.png") });
  });
} finally {
  await browser.close();
}
