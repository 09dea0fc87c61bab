// ---- Starting and stopping: buttons, and commands from the serial monitor -----------------------
#pragma once

#include "interpreter.h"

namespace logo {

// Start lines are numbered from 1, as menu items are.
constexpr uint8_t LINE_COUNT = sizeof(START_LINES) / sizeof(START_LINES[0]);

// Ends every task and switches the motors off, as the old board's button did.
void stopEverything() {
  stopTasks();
  resetMotors();
  timerStart = now;
#if USES_SOUND
  silence();
#endif
}

// Stops a start line that is running, and starts one that is not.
void toggleLine(uint8_t line) {
  if (line == STOP_ALL) return stopEverything();
#if HAS_PROCESSES
  if (stopLine(line)) return;
#else
  if (isRunning()) return stopEverything();
#endif
  if (line <= LINE_COUNT) startLine(line);
}

void restartLine(uint8_t line) {
#if HAS_PROCESSES
  stopLine(line);
#else
  if (isRunning()) stopEverything();
#endif
  startLine(line);
}

void receiveInfrared(uint8_t code) {
  infrared = code;
  hasNewInfrared = true;
#if HAS_REMOTE_CODES
#if !HAS_PROCESSES
  if (isRunning()) return;  // It listens to a remote control only while it is idle.
#endif
  for (const RemoteCode &remote : REMOTE_CODES) {
    if (obeysRemote && remote.code == code) return toggleLine(remote.line);
  }
#endif
}

#if USES_DATA
// Stops the program, and prints the first data points, one to a line.
void printData(uint16_t points) {
  stopEverything();
  for (uint16_t point = 0; point < points && point < DATA_POINTS; point++) {
    while (isQueueFull) pollMonitor();
    enqueue({REPORT, AS_NUMBER, true, static_cast<uint16_t>(readPoint(point))});
  }
}

#endif
// The number after `name` in `command`, or -1 if the command is not that.
int16_t numberAfter(const char *name, const char *command) {
  const size_t length = strlen_P(name);
  if (strncasecmp_P(command, name, length) != 0 || command[length] == 0) return -1;
  int16_t number = 0;
  for (const char *digit = command + length; *digit != 0; digit++) {
    if (!isDigit(*digit) || number >= INT16_MAX / 10) return -1;
    number = number * 10 + (*digit - '0');
  }
  return number;
}

void runCommand(const char *command) {
  if (strcasecmp_P(command, PSTR("stop")) == 0) return stopEverything();
  const int16_t line = numberAfter(PSTR("menu"), command);
  if (line >= 1 && line <= LINE_COUNT) return restartLine(line);
  const int16_t code = numberAfter(PSTR("ir"), command);
  if (code >= 0 && code <= UINT8_MAX) return receiveInfrared(code);
#if USES_DATA
  const int16_t points = numberAfter(PSTR("data"), command);
  if (points >= 0) return printData(points);
#endif
  if (!isQueueFull) report(HELP, true);
}

// A command ends with its line, or with a pause if the monitor is set to send no line ending.
void pollCommands() {
  constexpr uint8_t PAUSE = 250;
  static char command[12];
  static uint8_t length;
  static uint32_t endsAt;
  while (Serial.available() > 0 || (length > 0 && isDue(endsAt))) {
    const int character = Serial.read();
    if (character > ' ' && length < sizeof(command) - 1) command[length++] = character;
    endsAt = now + PAUSE;
    if (length > 0 && (character == '\n' || character == '\r' || character < 0)) {
      command[length] = 0;
      length = 0;
      runCommand(command);
    }
  }
}

#if HAS_BUTTONS
constexpr uint8_t BUTTON_COUNT = sizeof(BUTTONS) / sizeof(BUTTONS[0]);

// A button acts as it goes down. Sampling at an interval debounces it.
void pollButtons() {
  constexpr uint8_t INTERVAL = 20;
  static uint32_t nextSample;
  static bool wasUp[BUTTON_COUNT];
  if (!isDue(nextSample)) return;
  nextSample = now + INTERVAL;
  for (uint8_t index = 0; index < BUTTON_COUNT; index++) {
    const bool isUp = digitalRead(BUTTONS[index].pin) == HIGH;
    if (wasUp[index] && !isUp) toggleLine(BUTTONS[index].line);
    wasUp[index] = isUp;
  }
}

#endif
}  // namespace logo
