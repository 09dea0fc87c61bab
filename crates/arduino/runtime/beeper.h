// ---- Sound --------------------------------------------------------------------------------------
#pragma once

#include "clock.h"

namespace logo {

// The processor's cycles in one wave of `pitch`, or 0 if that is no tone.
uint32_t periodInCycles(int16_t pitch) {
#if HAS_MIDI_PITCHES
  // Steps 0 to 11. Each octave above them halves these.
  static const uint32_t LOWEST_OCTAVE[] PROGMEM = {1956995, 1847158, 1743485, 1645630,
                                                   1553268, 1466090, 1383805, 1306138,
                                                   1232830, 1163636, 1098326, 1036682};
  if (pitch < 0 || pitch > 127) return 0;
  return pgm_read_dword(&LOWEST_OCTAVE[pitch % 12]) >> (pitch / 12);
#else
  return pitch > 0 ? pitch * CYCLES_PER_PITCH : 0;
#endif
}

#if !BEEPS_WITH_TONE
// The core's tone() would take timer 2, and with it the PWM of two pins that drivers often use.
void silence() {
  TIMSK1 = 0;
  digitalWrite(BEEPER_PIN, LOW);
}

void startTone(uint32_t cycles) {
  // Clock sources 1 to 4 count every 1, 8, 64 and 256 cycles.
  uint8_t source = 1;
  uint32_t halfWave = cycles / 2;
  for (; halfWave > UINT16_MAX; source++) halfWave /= source < 3 ? 8 : 4;
  TCCR1A = 0;
  TCCR1B = bit(WGM12) | source;
  OCR1A = halfWave - 1;
  TCNT1 = 0;
  TIFR1 = bit(OCF1A);
  TIMSK1 = bit(OCIE1A);
}

// Writing a bit of a port's input register flips that pin.
ISR(TIMER1_COMPA_vect) {
  *portInputRegister(digitalPinToPort(BEEPER_PIN)) = digitalPinToBitMask(BEEPER_PIN);
}
#else
void silence() { noTone(BEEPER_PIN); }

void startTone(uint32_t cycles) {
  constexpr uint8_t LOWEST_HERTZ = 31;  // The limit of tone().
  const uint32_t hertz = (F_CPU + (cycles / 2)) / cycles;
  if (hertz >= LOWEST_HERTZ) tone(BEEPER_PIN, min(hertz, UINT16_MAX));
}
#endif

bool isSounding;
uint32_t soundEndsAt;

// Plays `pitch` in place of any other. It ends a little early, so that two notes are heard as two.
void play(int16_t pitch, uint32_t until) {
  constexpr uint8_t GAP = 10;
  silence();
  const uint32_t cycles = periodInCycles(pitch);
  soundEndsAt = until - GAP;
  isSounding = cycles != 0 && !isDue(soundEndsAt);
  if (isSounding) startTone(cycles);
}

void pollBeeper() {
  if (isSounding && isDue(soundEndsAt)) {
    isSounding = false;
    silence();
  }
}

}  // namespace logo
