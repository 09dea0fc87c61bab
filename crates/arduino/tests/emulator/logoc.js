// The logoc command, and the settings that a test program carries in its comments.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";

export const ROOT = path.resolve(import.meta.dirname, "../../../..");
export const BINARIES = path.resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug");

export const DIALECTS = ["bluedot", "handycricket", "handylogo"];

// A folder that lasts as long as this process.
export const SCRATCH = mkdtempSync(path.join(tmpdir(), "logoc-emulator-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

const parseLines = (text) => text.split("\n").filter(Boolean).map((line) => JSON.parse(line));

// Runs a program to its end. It throws unless the exit status is one of `statuses`.
export function execute(command, args, { statuses = [0], cwd } = {}) {
  const result = spawnSync(command, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
  if (result.error) throw result.error;
  if (!statuses.includes(result.status)) {
    throw new Error(`${command} ${args.join(" ")} failed:\n${result.stdout}${result.stderr}`);
  }
  return result;
}

export function logoc(args, options) {
  const command = path.join(BINARIES, "logoc");
  const { stdout, stderr } = execute(command, [...args, "--message-format", "json"], options);
  return { stdout, messages: parseLines(stderr) };
}

// A program with its inputs. `flags` are those of `logoc run`, and `--pins`. They add to those in
// the file's own `; flags:` lines.
export function readProgram(file, flags = "") {
  const text = readFileSync(file, "utf8");
  const own = [...text.matchAll(/^; flags: (.*)/gm)].map((match) => match[1]);
  const { values } = parseArgs({
    args: [...own, flags].join(" ").split(" ").filter(Boolean),
    options: {
      set: { type: "string", multiple: true, default: [] },
      lib: { type: "string", multiple: true, default: [] },
      for: { type: "string", default: "10" },
      optimise: { type: "string", short: "O", default: "0" },
      pins: { type: "string" },
    },
  });
  const settings = values.set.map((setting) => {
    const [, ms = 0, name, value] = setting.match(/^(?:(\d+):)?(.+)=(.+)$/);
    return { ms: Number(ms), name, value: Number(value) };
  });
  const libraries = values.lib.flatMap((name) => ["--lib", name]);
  return {
    folder: path.dirname(path.resolve(file)),
    target: text.match(/^; target: (.*)/m)[1],
    source: [path.basename(file), `-O${values.optimise}`, ...libraries],
    pins: values.pins,
    settings: settings.sort((left, right) => left.ms - right.ms),
    duration: 1000 * Number(values.for),
  };
}

// The events of `logoc run`, with each instruction, and the error that ended it, if one did.
export function simulate({ folder, source, settings, duration }) {
  const script = settings.flatMap(({ ms, name, value }) => ["--set", `${ms}:${name}=${value}`]);
  const flags = ["--for", `${duration / 1000}`, "--trace", "--format", "json", ...script];
  const { stdout, messages } = logoc(["run", ...source, ...flags], {
    statuses: [0, 1],
    cwd: folder,
  });
  const events = parseLines(stdout);
  const fault = messages.find(({ severity }) => severity === "error");
  if (events.length === 0) throw new Error(`${source[0]}: ${fault.message}`);
  return { events, fault };
}
