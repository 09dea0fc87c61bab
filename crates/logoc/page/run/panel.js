// The live board: its buttons, and all that follows a run.

import { callApi } from "../api.js";
import { dismiss, notify, paragraph, question } from "../dialogs.js";
import { element, fill, find, setText } from "../dom.js";
import { offerFile } from "../downloads.js";
import { messageItem } from "../messages.js";
import { Chart } from "./chart.js";
import { Inputs } from "./inputs.js";
import { inspect } from "./inspector.js";
import { Log } from "./log.js";
import { Outputs } from "./outputs.js";
import { Runner } from "./runner.js";
import { Speaker } from "./speaker.js";

/** @import { Editor } from "../editor/editor.js" */
/** @import { Program } from "../program.js" */
/** @import { Board, Frame, Hardware, Message, StartLine } from "../protocol.js" */
/** @import { Tabs } from "../tabs.js" */

const STATES = { off: "Ready", running: "Running", paused: "Paused" };
const ENDINGS = { finished: "Finished", stopped: "Stopped", fault: "Failed" };

export class RunPanel {
  #editor;
  #program;
  #tabs;
  #explain;
  #runner = new Runner(
    (frame, since) => this.#showFrame(frame, since),
    () => this.#showState(),
  );
  #outputs = new Outputs((line) => this.#pressStart(line));
  #inputs = new Inputs(this.#runner, () => notify(["The board is off. Press Run first."]));
  #chart = new Chart();
  #log = new Log();
  #speaker = new Speaker();
  /** @type {Board | null} */
  #board = null;
  /** @type {{ hardware: Hardware | null, startLines: StartLine[] }} What the program last used, when it had no errors. */
  #used = { hardware: null, startLines: [] };
  /** @type {Frame | null} */
  #frame = null;
  /** @type {keyof typeof ENDINGS} */
  #ending = "finished";
  /** @type {Message[]} */
  #messages = [];

  /**
   * @param {Editor} editor
   * @param {Program} program
   * @param {Tabs} tabs
   * @param {(code: string) => unknown} explain
   */
  constructor(editor, program, tabs, explain) {
    this.#editor = editor;
    this.#program = program;
    this.#tabs = tabs;
    this.#explain = explain;

    const speed = find("select", "speed");
    this.#runner.speed = Number(speed.value);
    speed.addEventListener("change", () => (this.#runner.speed = Number(speed.value)));
    find("button", "run").addEventListener("click", () => this.start());
    find("button", "pause").addEventListener("click", () => this.#runner.togglePause());
    find("button", "stop").addEventListener("click", () => this.#stop());
    find("button", "save-presses").addEventListener("click", () => this.#savePresses());
    find("input", "sound").addEventListener("change", () => this.#speaker.silence());
    find("input", "all-ports").addEventListener("change", () => this.#showParts());
    program.addEventListener("analysis", () => this.#follow());
    program.addEventListener("change", () => this.#showState());
    program.addEventListener("replace", () => this.#changeBoard(program.board));
    this.#showState();
  }

  /** Runs the program as it is now, on a board that has just been switched on. */
  async start(line = 1) {
    this.#tabs.show("run");
    await this.#program.analyse();
    if (!this.#program.isAnalysed) return;
    if (!this.#program.analysis?.isRunnable) {
      notify(["The program cannot run until its errors are mended. They are listed under the editor."]);
      this.#program.addEventListener("change", dismiss, { once: true });
      return;
    }
    dismiss();
    const starting = this.#runner.start(this.#program.state, line);
    this.#follow();
    this.#clear();
    // The keys of the switches do not work where they would be typed.
    if (!find("section", "run-panel").contains(document.activeElement)) find("section", "device").focus();
    await starting;
  }

  /** @param {number} line */
  #pressStart(line) {
    if (!this.#program.is(this.#runner.program)) return this.start(line);
    return this.#runner.press({ kind: "start", line });
  }

  #stop() {
    this.#speaker.silence();
    this.#ending = "stopped";
    this.#runner.press({ kind: "stop" });
  }

  /** Shows the board and the ports of the program in the editor, unless an older one is running. */
  #follow() {
    const { analysis, board } = this.#program;
    if (board !== this.#board) this.#changeBoard(board);
    if (analysis?.hardware && !this.#runner.isActive) this.#used = analysis;
    if (this.#runner.state === "off") this.#clear();
    this.#showParts();
  }

  /** @param {Board} board */
  #changeBoard(board) {
    this.#board = board;
    this.#used = { hardware: null, startLines: [] };
    this.#runner.switchOff();
    this.#inputs.fit(board.hardware.inputs);
    setText(find("h2", "device-title"), board.title);
    this.#clear();
    this.#showParts();
  }

  #clear() {
    this.#frame = null;
    this.#outputs.reset();
    this.#log.reset();
    this.#chart.reset(this.#program.board.hardware, this.#used.hardware);
    this.#showMessages([]);
    this.#showState();
  }

  #showParts() {
    const all = this.#program.board.hardware;
    const { hardware, startLines } = this.#used;
    const used = hardware ?? { ...all, motors: [], inputs: [], sendsInfrared: false };
    const shown = find("input", "all-ports").checked ? all : { ...used, hasDisplay: all.hasDisplay };
    this.#outputs.show(shown, startLines);
    this.#inputs.show(shown.inputs);
  }

  /**
   * @param {Frame} frame
   * @param {number} since The board's time at the frame before.
   */
  #showFrame(frame, since) {
    const { speed, state } = this.#runner;
    const faults = [];
    for (const event of frame.events) {
      if (event.kind === "tone" && state === "running" && find("input", "sound").checked) {
        this.#speaker.play(event.hertz, (event.ms - since) / speed, event.length / speed);
      } else if (event.kind === "end") {
        this.#ending = event.ending;
        if (event.fault) faults.push(event.fault);
      }
    }
    this.#frame = frame;
    this.#outputs.update(frame);
    this.#chart.add(frame.events, frame.ms, speed);
    this.#log.add(frame.events);
    if (faults.length > 0 || frame.warnings.length > this.#messages.length)
      this.#showMessages([...faults, ...frame.warnings]);
    this.#showState();
  }

  /** @param {Message[]} messages */
  #showMessages(messages) {
    this.#messages = messages;
    const reveal = (/** @type {Message} */ { range, line }) => {
      this.#editor.focus();
      if (range && this.#program.is(this.#runner.program)) this.#editor.moveTo(...range);
      else this.#editor.showLine(line ?? 1);
    };
    fill(
      find("ul", "run-messages"),
      messages.map((message) => messageItem(message, { reveal, explain: this.#explain })),
    );
  }

  #showState() {
    const { state, isActive, speed, program } = this.#runner;
    const frame = state === "off" ? null : this.#frame;
    const isCurrent = this.#program.is(program);
    setText(find("button", "run"), isActive ? "Restart" : "Run");
    setText(find("button", "pause"), state === "paused" ? "Resume" : "Pause");
    setText(find("span", "run-state"), state === "ended" ? ENDINGS[this.#ending] : STATES[state]);
    setText(find("span", "clock"), `${((frame?.ms ?? 0) / 1000).toFixed(1)} s`);
    // They are not disabled outright, because that would take the focus away from them.
    find("button", "pause").ariaDisabled = String(!isActive);
    find("button", "stop").ariaDisabled = find("button", "save-presses").ariaDisabled = String(
      state === "off",
    );
    find("section", "run-panel").dataset.state = state;
    find("p", "stale").hidden = !isActive || isCurrent;

    // Motors that a program has left on keep turning after its end.
    this.#outputs.spin(state === "paused" || state === "off" ? 0 : speed);
    if (state === "paused" || state === "off") this.#speaker.silence();
    this.#outputs.lightMenu(frame?.startLines ?? []);
    inspect(frame);
    this.#editor.markLines(
      "running",
      isCurrent ? (frame?.processes ?? []).map(({ line }) => [line ?? 0, ""]) : [],
    );
    this.#editor.markLines(
      "fault",
      isCurrent ? this.#messages.map(({ line, severity }) => [line ?? 0, severity]) : [],
    );
  }

  async #savePresses() {
    const { run } = this.#runner;
    if (run === null) return;
    const { name, bytes, command, caveat } = await callApi("presses", { run });
    offerFile(name, bytes);
    const body = [
      paragraph(`Downloaded \`${name}\`. With it and the program in one folder, this repeats the run:`),
      element("pre", { class: "command" }, command),
      caveat && paragraph(caveat),
    ];
    await question("The presses are saved", body, ["Close"]);
  }
}
