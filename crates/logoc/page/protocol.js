// The requests that the server answers, and the types of its answers. Browsers never load this file.
// Offsets count UTF-16 units, and lines count from 1.

/** @typedef {{ text: string, board: string | null, small: boolean }} ProgramState */
/** @typedef {[start: number, end: number]} Range */
/** @typedef {[start: number, end: number, kind: string]} Token */
/** @typedef {{ range: Range, text: string }} Edit */
/** @typedef {{ bytes: number, byteLimit: number, globals: number, globalLimit: number }} Size */
/** @typedef {{ name: string, usage: string, comment: string | null, help: string, isBuiltIn: boolean }} Word */
/** @typedef {{ number: number, text: string }} StartLine */

/**
 * @typedef {object} Message
 * @property {"error" | "warning"} severity
 * @property {string | null} code
 * @property {string} message
 * @property {string | null} help
 * @property {number | null} line
 * @property {Range | null} range
 * @property {{ title: string, edits: Edit[] } | null} fix
 */

/**
 * @typedef {object} Input
 * @property {string} name
 * @property {"sensor" | "switch" | "infrared"} kind
 * @property {string | null} port
 * @property {number} least
 * @property {number} most
 */

/**
 * @typedef {object} Hardware
 * @property {string[]} motors
 * @property {number} fullPower
 * @property {Input[]} inputs
 * @property {boolean} hasDisplay
 * @property {boolean} sendsInfrared
 */

/** @typedef {{ id: string, title: string, hardware: Hardware }} Board */
/** @typedef {{ name: string, board: string, text: string }} Example */

/**
 * @typedef {object} Setup
 * @property {string} name What the program's file is called, or would be.
 * @property {string | null} path Null if there is no file to save to.
 * @property {Board[]} boards
 * @property {string} defaultBoard
 * @property {string | null} forcedBoard The board that `--target` has named.
 * @property {Example[]} examples
 * @property {string[]} wirings
 */

/**
 * @typedef {object} Analysis
 * @property {string} board
 * @property {string | null} targetLine The board that the text names.
 * @property {boolean} isRunnable
 * @property {string[]} compilesOn Other boards that take the text, if it names none and has errors.
 * @property {Message[]} messages
 * @property {Token[]} tokens
 * @property {Word[]} words
 * @property {Size | null} size
 * @property {Hardware | null} hardware The part that the program uses.
 * @property {StartLine[]} startLines
 */

/**
 * @typedef {{ kind: "set", input: string, value: number }
 *   | { kind: "start", line: number }
 *   | { kind: "stop" }} Action
 */

/** @typedef {"thisway" | "thatway" | "brake" | "off"} MotorState */

/**
 * @typedef {{ ms: number, text: string } & (
 *     { kind: "motor", motor: string, state: MotorState, power: number }
 *   | { kind: "tone", hertz: number, length: number }
 *   | { kind: "infrared", value: number }
 *   | { kind: "display", top: string, bottom: string }
 *   | { kind: "input", name: string, value: number }
 *   | { kind: "end", ending: "finished" | "stopped" | "fault", fault: Message | null }
 *   | { kind: "other" }
 * )} RunEvent
 */

/**
 * @typedef {object} Frame A board after a step, and what has happened in that step.
 * @property {number} ms
 * @property {boolean} isRunning
 * @property {number[]} startLines Those of which something is running.
 * @property {RunEvent[]} events
 * @property {{ name: string, line: number | null, activity: string }[]} processes
 * @property {[name: string, value: number][]} globals
 * @property {Message[]} warnings
 */

/**
 * @typedef {object} Verdict
 * @property {"same" | "differs" | "unchecked"} outcome
 * @property {string} summary
 * @property {string[]} reasons
 * @property {Difference[]} differences
 */

/**
 * @typedef {object} Difference
 * @property {string | null} cause
 * @property {boolean} isHidden Whether it shows only once the other causes are mended.
 * @property {number | null} line
 * @property {{ description: string, flags: string }[]} sides The old program's, then the new one's.
 */

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {boolean} compiles
 * @property {boolean} isPorted
 * @property {Size | null} size
 * @property {Message[]} errors
 * @property {string | null} reference The title of the board that the verdict compares it with.
 * @property {Verdict | null} verdict Null too if none was asked for.
 */

/** @typedef {{ bytes: number[], text: string }} Cell */
/** @typedef {{ differs: boolean, cells: (Cell | null)[] }} Row */
/** @typedef {{ number: number | null, source: string, rows: Row[] }} Line */
/** @typedef {{ columns: Column[], lines: Line[] }} Comparison */

/**
 * @typedef {object} Ported
 * @property {{ text: string, tokens: Token[] }} old
 * @property {{ text: string, tokens: Token[] }} new
 * @property {[old: number | null, new: number | null, differs: boolean][]} rows
 * @property {string[]} changes
 * @property {string[]} wiring
 * @property {Message[]} messages
 * @property {boolean} hasErrors
 * @property {Verdict} verdict
 */

/** @typedef {{ name: string, bytes: number[], notes: string[], messages: Message[] }} Download */
/** @typedef {{ name: string, bytes: number[], command: string, caveat: string | null }} Presses */
/** @typedef {{ text: string, version: string }} FileState */

/**
 * @typedef {object} Requests The body of each request, and its answer.
 * @property {[null, Setup]} setup
 * @property {[null, FileState | null]} read Null if the file does not exist.
 * @property {[{ text: string, version: string | null }, string | null]} save Null if it has changed.
 * @property {[ProgramState, Analysis]} analyse
 * @property {[ProgramState, string]} format
 * @property {[{ text: string, board: string }, Edit]} retarget
 * @property {[{ name: string, board: string }, string | null]} explain
 * @property {[{ program: ProgramState, withVerdicts: boolean }, Comparison]} compare
 * @property {[{ program: ProgramState, to: string, map: string[] }, Ported]} port
 * @property {[{ program: ProgramState, kind: "chirp" | "arduino", wiring: string | null }, Download]} download
 * @property {[{ program: ProgramState, line: number, seed: number, replaces: number | null }, number]} start
 * @property {[{ run: number, actions: Action[], ms: number }, Frame]} advance
 * @property {[{ run: number }, Presses]} presses
 */

export {};
