// Requests to logoc, which does all the compiling, running and porting.

/** @import { Requests } from "./protocol.js" */

/** Why a request has failed, in words for the user. */
export class ApiError extends Error {
  /** @param {{ message: string, help: string | null }} reason */
  constructor({ message, help }) {
    super(message);
    this.help = help;
  }
}

const key = new URLSearchParams(location.search).get("key") ?? "";

/**
 * @template {keyof Requests} Name
 * @param {Name} name
 * @param {Requests[Name][0]} body
 * @returns {Promise<Requests[Name][1]>}
 */
export async function callApi(name, body) {
  let response, answer;
  try {
    response = await fetch(`api/${name}`, {
      method: "POST",
      headers: { Authorization: `Bearer ${key}`, "Content-Type": "application/json" },
      // The server refuses JSON with a lone surrogate in it.
      body: JSON.stringify(body, (_, value) => (typeof value === "string" ? value.toWellFormed() : value)),
    });
    answer = await response.json();
  } catch {
    const help = "Start `logoc serve` again. This browser keeps your unsaved text.";
    throw new ApiError({ message: "the page cannot reach `logoc`", help });
  }
  if (!response.ok) throw new ApiError(answer);
  return answer;
}

/**
 * Wraps `task` so that one call of it runs at a time. Calls that come meanwhile make it run once
 * more, so fast typing never queues up work.
 * @param {() => Promise<void>} task
 * @returns {() => Promise<void>}
 */
export function coalesce(task) {
  /** @type {Promise<void> | null} */
  let running = null;
  let isWanted = false;
  async function runWhileWanted() {
    try {
      while (isWanted) {
        isWanted = false;
        await task();
      }
    } finally {
      running = null;
    }
  }
  return () => {
    isWanted = true;
    return (running ??= runWhileWanted());
  };
}
