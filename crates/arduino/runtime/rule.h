// ---- Who runs: the foreground, and one rule that interrupts it ----------------------------------
#pragma once

#include "task.h"

namespace logo {

// The rule runs on top of the foreground's stack, and shares its motor selection.
int16_t stack[STACK_CELLS];
Task foreground;
Task rule;

// Whether the rule has had its turn and the foreground has not. However long a test takes, the
// foreground gets on.
bool isForegroundsTurn;

bool isRunning() { return foreground.job != NO_JOB || rule.job != NO_JOB; }

bool isRuleBusy() {
  return rule.job != NO_JOB && !(rule.waking == BEGIN_PASS && rule.top == rule.bottom);
}

// The task that runs next, if any is awake.
Task *nextTask() {
  if (isRuleBusy()) return isAwake(rule) ? &rule : nullptr;
  if (isAwake(rule) && !(isForegroundsTurn && isAwake(foreground))) {
    rule.bottom = rule.top = rule.frame = foreground.job == NO_JOB ? stack : foreground.top;
    return &rule;
  }
  return isAwake(foreground) ? &foreground : nullptr;
}

void beginMoment() { isForegroundsTurn = false; }

void endTurn(Step step) {
  if (step == FINISHED) task->job = NO_JOB;
  isForegroundsTurn = task == &rule;
  // Time that the rule has spent waiting is not for the foreground to make up.
  if (task == &rule && static_cast<int32_t>(rule.wakesAt - foreground.wakesAt) > 0 &&
      isRuleBusy()) {
    foreground.wakesAt = rule.wakesAt;
  }
}

// Sets the rule. One that replaces itself first finishes what it is doing.
Step spawn(Job job, uint16_t start, uint16_t extra) {
  if (task == &rule) {
    assignJob(rule, job, start, extra);
    return STATEMENT_DONE;
  }
  rule.limit = foreground.limit;
  startTask(rule, job, start, extra);
  return sleepUntil(task->wakesAt, CARRY_ON);  // The first test comes at once.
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
