// ---- Faults -------------------------------------------------------------------------------------
#pragma once

#include "monitor.h"

namespace logo {

// The address of the instruction that is running.
uint16_t instruction;

// What has gone wrong, as text in flash. The program stops when the instruction ends.
const char *fault;

const char STACK_OVERFLOW[] PROGMEM = "the stack overflowed";

void fail(const char *cause) {
  if (fault == nullptr) fault = cause;
}

// Prints the fault, with the line of the program that the instruction came from.
void reportFault() {
  SourceLine line = {};
  for (const SourceLine &next : SOURCE_LINES) {
    if (pgm_read_word(&next.address) > instruction) break;
    memcpy_P(&line, &next, sizeof(line));
  }
  while (queueLength > 0) pollMonitor();
  report(PSTR("stopped, because "));
  report(fault);
  report(PSTR(": "));
  report(line.file);
  reportNumber(PSTR(", line "), line.number);
}

}  // namespace logo
