// The beeper: a square wave, like a real one's.

const VOLUME = 0.04;
/** A shorter tone would be only a click. */
const SHORTEST_SECONDS = 0.01;

export class Speaker {
  /** @type {AudioContext | null} */
  #context = null;
  /** @type {OscillatorNode | null} */
  #playing = null;

  /**
   * Plays a tone, in place of any other.
   * @param {number} hertz
   * @param {number} delay In real milliseconds.
   * @param {number} length Likewise.
   */
  play(hertz, delay, length) {
    if (length / 1000 < SHORTEST_SECONDS) return;
    const context = (this.#context ??= new AudioContext());
    const start = context.currentTime + delay / 1000;
    const oscillator = new OscillatorNode(context, {
      type: "square",
      frequency: Math.min(hertz, context.sampleRate / 2),
    });
    const gain = new GainNode(context, { gain: VOLUME });
    // It fades just before its end, so that two notes of one pitch are heard as two.
    gain.gain.setTargetAtTime(0, start + length / 1000 - SHORTEST_SECONDS, SHORTEST_SECONDS / 4);
    oscillator.connect(gain).connect(context.destination);
    oscillator.start(start);
    oscillator.stop(start + length / 1000);
    this.#playing?.stop(start);
    this.#playing = oscillator;
    oscillator.addEventListener("ended", () => {
      if (this.#playing === oscillator) this.#playing = null;
    });
  }

  silence() {
    this.#playing?.stop();
    this.#playing = null;
  }
}
