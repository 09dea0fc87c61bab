// ---- The interpreter ----------------------------------------------------------------------------
#pragma once

#include "control.h"
#if USES_PORTS
#include "ports.h"
#endif
#if USES_SOUND
#include "beeper.h"
#endif
#if USES_RANDOM
#include "random.h"
#endif
#if USES_MEMORY
#include "memory.h"
#endif

namespace logo {

int16_t globals[GLOBAL_COUNT];

uint8_t infrared;
bool hasNewInfrared;
bool obeysRemote = true;

// Does the dialect's motor selectors, fixed ports and custom words. logoc generates it, at the end
// of the sketch.
Step performNamed(uint8_t opcode);

Step select(uint8_t chosen) {
  selection = chosen;
  return STATEMENT_DONE;
}

Step divide(int16_t left, int16_t right, bool wantsRemainder) {
  if (right == 0) {
    fail(PSTR("a number was divided by 0"));
    return NEXT_INSTRUCTION;
  }
  // In C++, -32768 / -1 has no result.
  if (right == -1) return reportValue(wantsRemainder ? 0 : -static_cast<uint16_t>(left));
  return reportValue(wantsRemainder ? left % right : left / right);
}

// Does an instruction that takes two numbers. Unsigned arithmetic wraps at 16 bits, as Logo's does.
Step performBinary(uint8_t opcode) {
  const uint16_t right = pop();
  const uint16_t left = pop();
  switch (opcode) {
    case OP_ADD: return reportValue(left + right);
    case OP_SUBTRACT: return reportValue(left - right);
    case OP_MULTIPLY: return reportValue(left * right);
    case OP_DIVIDE: return divide(left, right, false);
    case OP_REMAINDER: return divide(left, right, true);
    case OP_EQUAL: return reportValue(left == right);
    case OP_GREATER: return reportValue(static_cast<int16_t>(left) > static_cast<int16_t>(right));
    case OP_LESS: return reportValue(static_cast<int16_t>(left) < static_cast<int16_t>(right));
    case OP_AND: return reportValue(left & right);
    case OP_OR: return reportValue(left | right);
    default: return reportValue(left ^ right);
  }
}

#if USES_MEMORY
uint16_t popAddress() { return pop(); }

// The address of an element, from the place of its array and its index.
uint32_t popElement() {
  const uint16_t element = popAddress() + popAddress();
  return 2UL * element;
}

#endif
#if USES_SOUND
Step note(int16_t pitch, uint32_t milliseconds) {
  const Step step = sleepFor(milliseconds);
  play(pitch, task->wakesAt);
  return step;
}

#endif
// Prints a number in place of sending it by infrared or on the bus.
Step transmit(const char *label, uint16_t mask, uint16_t duration, bool wantsReply = false) {
  if (isQueueFull) return waitForMonitor();
  reportNumber(label, pop() & mask);
  if (wantsReply) push(-1);
  const Step step = sleepFor(duration);
  return wantsReply && step == STATEMENT_DONE ? NEXT_INSTRUCTION : step;
}

#if USES_DISPLAY
// Prints the number on the stack, or the text that follows the opcode.
Step print(uint8_t opcode, Form form) {
  if (isQueueFull) return waitForMonitor();
  uint16_t value = 0;
  if (form == AS_LOGO_TEXT) {
    value = reinterpret_cast<uint16_t>(codeAt(task->address));
    const uint16_t length = fetchWord();
    task->address += length;
  } else {
    value = pop();
  }
  switch (opcode) {
    case OP_SERIAL_SEND: enqueue({RAW_BYTES, form, false, value}); break;
    case OP_SAY:
    case OP_SAY_TEXT: enqueue({SERIAL_LINE, form, true, value}); break;
    default: show(form, value, opcode == OP_PRINT || opcode == OP_PRINT_TEXT); break;
  }
  return STATEMENT_DONE;
}

#endif
#if USES_CUSTOM_WORDS
// Stands in for a custom word whose function is not written yet: prints its name and its inputs.
Step showWord(const char *name, uint8_t inputs) {
  if (isQueueFull) return waitForMonitor();
  task->top -= inputs;
  report(name, inputs == 0);
  for (uint8_t index = 0; index < inputs; index++) {
    enqueue({REPORT, AS_BYTE, false, ' '});
    enqueue({REPORT, AS_NUMBER, index + 1 == inputs, static_cast<uint16_t>(task->top[index])});
  }
  return STATEMENT_DONE;
}

#endif
// Does the next instruction. Inputs are pushed from left to right, so the last is popped first.
Step step() {
  instruction = task->address;
  const uint8_t opcode = fetch();
  if (opcode >= 0x80) {
    const uint16_t procedure = ((opcode * 256U) + fetch()) & ADDRESS_BITS;
    return opcode >= 0xc0 ? tailCall(procedure) : call(procedure);
  }
  int16_t last = 0;
  int16_t other = 0;
  switch (opcode) {
    // Numbers and variables.
    case OP_BYTE: return reportValue(fetch());
    case OP_NUMBER: return reportValue(fetchWord());
    case OP_LTHING: return reportValue(input(fetch()));
    case OP_SETLTHING: input(fetch()) = pop(); break;
    case OP_GLOBAL: return reportValue(globals[pop()]);
    case OP_SETGLOBAL:
      last = pop();
      globals[pop()] = last;
      break;

    // Arithmetic.
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_REMAINDER:
    case OP_EQUAL:
    case OP_GREATER:
    case OP_LESS:
    case OP_AND:
    case OP_OR:
    case OP_XOR: return performBinary(opcode);
    case OP_NOT: return reportValue(pop() == 0);
    case OP_LOW_BYTE: return reportValue(lowByte(pop()));
    case OP_HIGH_BYTE: return reportValue(highByte(pop()));
#if USES_RANDOM
    case OP_RANDOM: return reportValue(nextRandom());
    case OP_RANDOM_BELOW: return divide(nextRandom(), pop(), true);
#endif

    // Blocks and procedures.
    case OP_LIST: return skipBlock(fetch());
    case OP_LONG_LIST: return skipBlock(fetchWord());
    case OP_EOL: return endBlock();
    case OP_EOLR: return endCondition();
    case OP_IF: last = pop(); return pop() != 0 ? enterBranch(last) : STATEMENT_DONE;
    case OP_IFELSE:
      last = pop();
      other = pop();
      return enterBranch(pop() != 0 ? other : last);
    case OP_REPEAT: last = pop(); return enterRepeat(pop(), last);
    case OP_LOOP:
    case OP_WAITUNTIL: return enterLoop(pop());
    case OP_OUTPUT:
      last = pop();
      returnFromCall();
      return reportValue(last);
    case OP_STOP:
      if ((task->frame[-1] & REPORTER_FRAME) != 0) {
        fail(PSTR("a procedure ended without the `output` that its caller needs"));
      }
      return returnFromCall();
    case OP_CODE_END: return FINISHED;
    case OP_HALT: stopForeground(); return unwind();

    // Rules and processes.
    case OP_LAUNCH: return spawn(ONCE, pop(), 0);
    case OP_FOREVER: return spawn(FOREVER, pop(), 0);
    case OP_EVERY: last = pop(); return spawn(EVERY, last, pop());
    case OP_WHEN:
    case OP_WHEN_PROCESS: last = pop(); return spawn(WHEN, pop(), last);
    case OP_WHENOFF:
    case OP_STOPRULES: stopRules(); break;

    // Motors.
    case OP_ON:
    case OP_OFF:
    case OP_BRAKE:
    case OP_TOGGLE:
    case OP_THISWAY:
    case OP_THATWAY:
    case OP_RD: commandMotors(selection, opcode); break;
    case OP_SETPOWER: commandMotors(selection, opcode, pop()); break;
    case OP_ONFOR:
      last = pop();
      commandMotors(selection, last > 0 ? OP_ON : OP_OFF);
      return sleepFor(fromTenths(last), SWITCH_OFF);

    // Time.
    case OP_WAIT: return sleepFor(fromTenths(pop()));
    case OP_TIMER: return reportValue(readTimer());
    case OP_RESETT: timerStart = now; break;

#if USES_PORTS
    // Sensors and switches.
    case OP_SENSOR: return reportValue(readSensor(pop()));
    case OP_SWITCH: return reportValue(readSwitch(pop()));

#endif
#if USES_SOUND
    // Sound.
    case OP_BEEP: return note(BEEP_PITCH, BEEP_TIME);
    case OP_NOTE: last = pop(); return note(pop(), fromTenths(last));

#endif
    // Infrared and the bus, for which the serial monitor stands in.
    case OP_SEND: return transmit(PSTR("ir "), 0xff, SEND_TIME);
    case OP_FASTSEND: return transmit(PSTR("ir "), 0xff, 0);
    case OP_BSEND: return transmit(PSTR("bus "), 0x1ff, 0);
    case OP_BSR: return transmit(PSTR("bus "), 0x1ff, BUS_REPLY_TIME, true);
    case OP_IR: hasNewInfrared &= !READING_CLEARS_NEWIR; return reportValue(infrared);
    case OP_NEWIR:
      push(hasNewInfrared);
      hasNewInfrared &= READING_CLEARS_NEWIR;
      return NEXT_INSTRUCTION;
    case OP_REMOTE_OFF: obeysRemote = false; break;

#if USES_DISPLAY
    // The display and the serial line.
    case OP_PRINT:
    case OP_TYPE:
    case OP_SAY: return print(opcode, AS_NUMBER);
    case OP_PRINT_TEXT:
    case OP_TYPE_TEXT:
    case OP_SAY_TEXT: return print(opcode, AS_LOGO_TEXT);
    case OP_SERIAL_SEND: return print(opcode, AS_BYTE);
    case OP_TOP: showsOnBottom = false; break;
    case OP_BOTTOM: showsOnBottom = true; break;

#endif
#if USES_MEMORY
    // Arrays and memory.
    case OP_AGET: return reportValue(readWord(popElement()));
    case OP_ASET:
      last = pop();
      writeWord(popElement(), last);
      break;
    case OP_EB: return reportValue(readByte(popAddress()));
    case OP_EW: return reportValue(readWord(popAddress()));
    case OP_DB:
      last = pop();
      writeByte(popAddress(), last);
      break;
    case OP_DW:
      last = pop();
      writeWord(popAddress(), last);
      break;

#endif
#if USES_DATA
    // Recorded data.
    case OP_RECORD: writePoint(recordPointer++, pop()); return sleepFor(RECORD_TIME);
    case OP_RECALL: return reportValue(readPoint(recallPointer++));
    case OP_RESETDP: recordPointer = recallPointer = 0; break;
    case OP_SETDP: recordPointer = recallPointer = pop(); break;
    case OP_RESET_RECORD: recordPointer = 0; break;
    case OP_RESETR: recallPointer = 0; break;
    case OP_RECORD_NUMBER: return reportValue(recordPointer);
    case OP_RECALL_NUMBER: return reportValue(recallPointer);
    case OP_ERASE:
      last = pop();
      last = max(last, 0);
      erasePoints(last);
      recordPointer = recallPointer = 0;
      return sleepFor(static_cast<uint32_t>(last) * RECORD_TIME);

#endif
    default: return performNamed(opcode);
  }
  return STATEMENT_DONE;
}

// Runs the task until it sleeps or ends, another process is due, or MAX_STEPS have been done.
Step takeTurn() {
  const WakeAction wakeAction = task->wakeAction;
  task->wakeAction = RESUME;
  if (wakeAction == BEGIN_PASS) beginPass();
  if (wakeAction == SWITCH_OFF) {
    commandMotors(selection, OP_OFF);
    return STATEMENT_DONE;
  }
  constexpr uint8_t MAX_STEPS = 100;
  for (uint8_t steps = 0; steps < MAX_STEPS && fault == nullptr; steps++) {
    const Step outcome = step();
    if (outcome == ASLEEP || outcome == FINISHED) return outcome;
#if HAS_PROCESSES
    if (outcome == STATEMENT_DONE && task->statement == nullptr && processCount > 1) return outcome;
#endif
  }
  return NEXT_INSTRUCTION;
}

}  // namespace logo
