// Every example follows the simulator.
import { readdirSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { follow } from "./follow.js";
import { ROOT, readProgram } from "./logoc.js";

// An input that changed just as a program looked at it would be a race, hence the odd times.
const CRICKET_INPUTS = [
  "--for 6 --set 530:switcha=1 --set 932:switcha=0 --set 1530:sensora=200 --set 2230:ir=2",
  "--set 2630:sensorb=200 --set 3030:switchb=1 --set 3230:switchb=0 --set 4330:ir=1",
].join(" ");
const HANDY_BOARD_INPUTS = [
  "--for 12 --set 530:switch7=1 --set 930:switch8=1 --set 1530:sensor3=200",
  "--set 2530:sensor0=77 --set 3030:switch7=0 --set 3530:switch7=1 --set 4030:sensor3=0",
].join(" ");

const folder = path.join(ROOT, "examples");
for (const name of readdirSync(folder, { recursive: true }).sort()) {
  if (!name.endsWith(".logo")) continue;
  test(name, (context) => {
    const inputs = name.startsWith("handylogo") ? HANDY_BOARD_INPUTS : CRICKET_INPUTS;
    const library = name.endsWith("stopwatch.logo") ? "--lib display" : "";
    context.diagnostic(follow(readProgram(path.join(folder, name), `${inputs} ${library}`)));
  });
}
