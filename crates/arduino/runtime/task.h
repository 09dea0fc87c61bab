// ---- Tasks: start lines, rules and processes ----------------------------------------------------
#pragma once

#include "clock.h"
#include "fault.h"
#include "motors.h"

namespace logo {

enum Job : uint8_t { NO_JOB, ONCE, FOREVER, EVERY, WHEN };

// What a task does when it wakes, before its next instruction.
enum WakeAction : uint8_t { RESUME, BEGIN_PASS, SWITCH_OFF, RETRY_PRINT };

struct Task {
  Job job;
  uint16_t start;     // Where each pass of the job begins.
  uint16_t argument;  // The tenths of an `every`, or the address of a `when`'s action.
  bool wasTrue;       // What the condition of a `when` was at its last test.
  bool isTesting;
  uint32_t passBegan;

  uint16_t address;  // Of its next instruction.
  uint32_t wakesAt;  // While it runs, this is when it last woke.
  WakeAction wakeAction;

  int16_t *bottom;  // Of its stack.
  int16_t *top;     // The first free cell.
  int16_t *limit;
  int16_t *frame;  // The top of the innermost call's frame.
#if HAS_PROCESSES
  int16_t *statement;  // While set, the task keeps its turn until the stack drops below this.

  uint8_t selection;
  uint8_t family;
  uint8_t line;  // The start line that it descends from.
  bool isForeground;
#endif
};

// The task whose turn it is.
Task *task;

// What the scheduler does after an instruction.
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

// Replaces a task's job. Its stack and its next instruction stay as they are.
void assignJob(Task &target, Job job, uint16_t start, uint16_t argument) {
  target.job = job;
  target.start = start;
  target.argument = argument;
  target.wasTrue = true;  // A condition that is true from the first does not fire.
  target.isTesting = false;
  target.passBegan = now;
}

uint32_t period(const Task &target) { return max(fromTenths(target.argument), 1UL); }

// Starts a task afresh, on the stack that it has.
void startTask(Task &target, Job job, uint16_t start, uint16_t argument) {
  assignJob(target, job, start, argument);
  target.top = target.frame = target.bottom;
  target.wakesAt = job == EVERY ? now + period(target) : now;
  target.wakeAction = BEGIN_PASS;
}

bool isAwake(const Task &target) {
  if (target.job == NO_JOB) return false;
  return target.wakeAction == RETRY_PRINT ? !isQueueFull : isDue(target.wakesAt);
}

Step sleepUntil(uint32_t moment, WakeAction then) {
  task->wakesAt = moment;
  task->wakeAction = then;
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

Step sleepFor(uint32_t milliseconds, WakeAction then = RESUME) {
  return milliseconds > 0 ? sleepUntil(deadline(milliseconds), then) : STATEMENT_DONE;
}

// Puts the instruction off until the monitor's queue has room. Other tasks carry on meanwhile.
Step waitForMonitor() {
  task->address = instruction;
  task->wakeAction = RETRY_PRINT;
  return ASLEEP;
}

}  // namespace logo
