// ---- Who runs: the foreground, and one rule that interrupts it ----------------------------------
#pragma once

#include "task.h"

namespace logo {

// The rule runs on top of the foreground's stack, and shares its motor selection.
int16_t stack[STACK_CELLS];
Task foreground;
Task rule;

// Set after the rule's turn, so that a slow condition cannot starve the foreground.
bool isForegroundNext;

bool isRunning() { return foreground.job != NO_JOB || rule.job != NO_JOB; }

bool isRuleBusy() {
  const bool isBetweenTests = rule.wakeAction == BEGIN_PASS && rule.top == rule.bottom;
  return rule.job != NO_JOB && !isBetweenTests;
}

// The task that runs next, if any is awake.
Task *nextTask() {
  if (isRuleBusy()) return isAwake(rule) ? &rule : nullptr;
  if (isAwake(rule) && !(isForegroundNext && isAwake(foreground))) {
    rule.bottom = rule.top = rule.frame = foreground.job == NO_JOB ? stack : foreground.top;
    return &rule;
  }
  return isAwake(foreground) ? &foreground : nullptr;
}

void beginTick() { isForegroundNext = false; }

void endTurn(Step step) {
  if (step == FINISHED) task->job = NO_JOB;
  isForegroundNext = task == &rule;
  // The foreground's next wait must not be shortened by the time that the rule has taken.
  if (task == &rule && static_cast<int32_t>(rule.wakesAt - foreground.wakesAt) > 0 &&
      isRuleBusy()) {
    foreground.wakesAt = rule.wakesAt;
  }
}

// Sets the rule. One that replaces itself first finishes what it is doing.
Step spawn(Job job, uint16_t start, uint16_t argument) {
  if (task == &rule) {
    assignJob(rule, job, start, argument);
    return STATEMENT_DONE;
  }
  rule.limit = foreground.limit;
  startTask(rule, job, start, argument);
  return sleepUntil(task->wakesAt, RESUME);  // The first test comes at once.
}

void stopRules() { rule.job = task == &rule ? ONCE : NO_JOB; }

void stopForeground() { foreground.job = NO_JOB; }

void stopTasks() { foreground.job = rule.job = NO_JOB; }

void startLine(uint8_t line) {
  foreground.bottom = stack;
  foreground.limit = stack + STACK_CELLS;
  startTask(foreground, ONCE, START_LINES[line - 1], 0);
}

}  // namespace logo
