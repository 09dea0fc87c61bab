// ---- Setting up, and the main loop --------------------------------------------------------------
#pragma once

#include "commands.h"

namespace logo {

// Does the background work of every peripheral.
void poll() {
  pollMonitor();
  pollCommands();
#if HAS_BUTTONS
  pollButtons();
#endif
#if USES_SOUND
  pollBeeper();
#endif
#if USES_DATA
  pollEeprom();
#endif
}

void stopAfterFault() {
  stopEverything();
  reportFault();
#if USES_SOUND
  for (uint8_t beeps = fault == STACK_OVERFLOW ? OVERFLOW_BEEPS : 0; beeps > 0; beeps--) {
    const uint32_t end = now + BEEP_TIME;
    play(BEEP_PITCH, end);
    for (; !isDue(end); now = millis()) {
      pollMonitor();
      pollBeeper();
    }
  }
#endif
  fault = nullptr;
}

void setUp() {
  setUpMotors();
#if USES_PORTS
  setUpPorts();
#endif
#if USES_SOUND
  pinMode(BEEPER_PIN, OUTPUT);
#endif
#if HAS_BUTTONS
  for (const Button &button : BUTTONS) pinMode(button.pin, INPUT_PULLUP);
#endif
#if USES_RANDOM
  seedRandom();
#endif
  Serial.begin(BAUD);
#if USES_CUSTOM_WORDS
  if (logoSetup != nullptr) logoSetup();
  now = millis();
#endif
  stopEverything();
  if (STARTS_AT_RESET) startLine(1);
}

// Gives one task a turn, or moves the clock on if none is awake.
void run() {
  task = nextTask();
  if (task != nullptr) {
    const Step outcome = takeTurn();
    endTurn(outcome);
  }
  if (fault != nullptr) stopAfterFault();

  // The clock moves once every task is asleep, or when it has fallen too far behind.
  const uint32_t lag = millis() - now;
  if (lag > MAX_LAG) {
    now += lag - MAX_LAG;
    poll();
  } else if (task == nullptr && lag > 0) {
    now++;
    beginTick();
    poll();
  } else if (task == nullptr) {
    sleep_mode();  // Until the next interrupt. Timers, PWM and the serial port carry on.
  }
}

}  // namespace logo
