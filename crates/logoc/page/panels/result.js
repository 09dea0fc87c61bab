// A panel whose contents logoc works out from the program, and only while the panel can be seen.

import { coalesce } from "../api.js";
import { describeError } from "../dialogs.js";
import { element, fill } from "../dom.js";

/** @import { Program } from "../program.js" */
/** @import { Tabs } from "../tabs.js" */

/**
 * Keeps `container` up to date, and gives the function to call when a setting of its own changes.
 * While it is out of date it is marked as busy, so that an old verdict is never taken for a new one.
 * @template Result
 * @param {object} panel
 * @param {string} panel.tab
 * @param {Tabs} panel.tabs
 * @param {Program} panel.program
 * @param {HTMLElement} panel.container
 * @param {() => Promise<Result>} panel.request
 * @param {(result: Result) => void} panel.show
 * @param {() => void} panel.expire Called as soon as what is shown is out of date.
 */
export function keepCurrent({ tab, tabs, program, container, request, show, expire }) {
  let [wanted, shown] = [0, -1];

  const refresh = coalesce(async () => {
    const version = wanted;
    if (tabs.current !== tab || version === shown || !program.isAnalysed) return;
    try {
      const result = await request();
      if (version !== wanted) return;
      show(result);
      shown = version;
    } catch (error) {
      if (version !== wanted) return;
      const lead = !program.analysis?.isRunnable && `Mend the program for the ${program.board.title} first. `;
      fill(container, element("p", { class: "banner", role: "alert" }, lead, describeError(error)));
    }
    container.ariaBusy = "false";
  });

  function invalidate() {
    wanted++;
    container.ariaBusy = "true";
    expire();
    return refresh();
  }

  program.addEventListener("change", invalidate);
  program.addEventListener("analysis", refresh);
  tabs.addEventListener("change", refresh);
  invalidate();
  return invalidate;
}
