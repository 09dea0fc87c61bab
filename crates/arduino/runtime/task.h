// ---- Tasks: start lines, rules and processes ----------------------------------------------------
#pragma once

#include "clock.h"
#include "fault.h"
#include "motors.h"

namespace logo {

enum Job : uint8_t { NO_JOB, ONCE, FOREVER, EVERY, WHEN };

// What a task does when it wakes, before its next instruction.
enum Waking : uint8_t { CARRY_ON, BEGIN_PASS, SWITCH_OFF, PRINT_AGAIN };

struct Task {
  Job job;
  uint16_t start;  // Where each pass of the job begins.
  uint16_t extra;  // The tenths of an `every`, or the address of a `when`'s action.
  bool wasTrue;    // What the condition of a `when` was at its last test.
  bool isTesting;
  uint32_t passBegan;

  uint16_t address;  // Of its next instruction.
  uint32_t wakesAt;  // While it runs, this is the moment that it is working on.
  Waking waking;

  int16_t *bottom;  // Of its stack.
  int16_t *top;     // The first free cell.
  int16_t *limit;
  int16_t *frame;  // The top of the innermost call's frame.
#if HAS_PROCESSES
  int16_t *statement;  // The top of the outermost frame that is all one turn, if there is one.

  uint8_t selection;
  uint8_t family;
  uint8_t line;  // The start line that it descends from.
  bool isForeground;
#endif
};

// The task whose turn it is.
Task *task;

// What an instruction leads to.
enum Step : uint8_t { NEXT_INSTRUCTION, STATEMENT_DONE, ASLEEP, FINISHED };

void push(int16_t value) {
  if (task->top == task->limit) return fail(STACK_OVERFLOW);
  *task->top++ = value;
}

int16_t pop() { return *--task->top; }

Step reportValue(int16_t value) {
  push(value);
  return NEXT_INSTRUCTION;
}

// Gives a task its job, and leaves it wherever it is in its code.
void assignJob(Task &worker, Job job, uint16_t start, uint16_t extra) {
  worker.job = job;
  worker.start = start;
  worker.extra = extra;
  worker.wasTrue = true;  // A condition that is true from the first does not fire.
  worker.isTesting = false;
  worker.passBegan = now;
}

uint32_t period(const Task &worker) { return max(fromTenths(worker.extra), 1UL); }

// Starts a task afresh, on the stack that it has.
void startTask(Task &worker, Job job, uint16_t start, uint16_t extra) {
  assignJob(worker, job, start, extra);
  worker.top = worker.frame = worker.bottom;
  worker.wakesAt = job == EVERY ? now + period(worker) : now;
  worker.waking = BEGIN_PASS;
}

bool isAwake(const Task &worker) {
  if (worker.job == NO_JOB) return false;
  return worker.waking == PRINT_AGAIN ? !isQueueFull : hasCome(worker.wakesAt);
}

Step sleepUntil(uint32_t moment, Waking then) {
  task->wakesAt = moment;
  task->waking = then;
#if HAS_PROCESSES
  task->statement = nullptr;
#endif
  return ASLEEP;
}

// When a pause that starts now will end. Each deadline is taken from the one before, so that the
// time spent on computing does not add up. After a long computation the pause is given in full.
uint32_t deadline(uint32_t milliseconds) {
  return (now - task->wakesAt <= MAX_LAG ? task->wakesAt : millis()) + milliseconds;
}

Step sleepFor(uint32_t milliseconds, Waking then = CARRY_ON) {
  return milliseconds > 0 ? sleepUntil(deadline(milliseconds), then) : STATEMENT_DONE;
}

// Puts the instruction off until the monitor's queue has room. Other tasks carry on meanwhile.
Step waitForMonitor() {
  task->address = instruction;
  task->waking = PRINT_AGAIN;
  return ASLEEP;
}

}  // namespace logo
