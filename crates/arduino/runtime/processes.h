// ---- Who runs: processes that take turns --------------------------------------------------------
#pragma once

#include "task.h"

namespace logo {

int16_t stacks[MAX_PROCESSES][STACK_CELLS];
Task slots[MAX_PROCESSES];

// The living processes, the oldest first, and whose turn it is.
Task *processes[MAX_PROCESSES];
uint8_t processCount;
uint8_t turn;

// What the latest start line had selected, which the next one starts with.
uint8_t lineSelection = FIRST_SELECTION;

// The process that runs next, if any is awake. It gets its own motor selection.
Task *nextTask() {
  for (uint8_t tried = 0; tried < processCount; tried++, turn++) {
    if (turn >= processCount) turn = 0;
    if (isAwake(*processes[turn])) {
      selection = processes[turn]->selection;
      return processes[turn];
    }
  }
  return nullptr;
}

void beginTick() { turn = 0; }

// Ends the processes that `isChosen` picks, and says whether there were any.
template <typename Test>
bool stopProcesses(Test isChosen) {
  const uint8_t countBefore = processCount;
  const uint8_t turnBefore = turn;
  processCount = 0;
  for (uint8_t index = 0; index < countBefore; index++) {
    Task &process = *processes[index];
    if (!isChosen(process)) {
      processes[processCount++] = &process;
      continue;
    }
    // An `onfor` is one statement, so one that is cut short still switches off.
    if (process.wakeAction == SWITCH_OFF) commandMotors(process.selection, OP_OFF);
    process.job = NO_JOB;
    if (index < turnBefore) turn--;
  }
  return processCount < countBefore;
}

void endTurn(Step step) {
  task->selection = selection;
  if (task->isForeground) lineSelection = selection;
  if (step != NEXT_INSTRUCTION) turn++;
  if (step == FINISHED) stopProcesses([](const Task &process) { return &process == task; });
}

// A number that no living family has.
uint8_t newFamily() {
  for (uint8_t family = 0;; family++) {
    uint8_t index = 0;
    while (index < processCount && processes[index]->family != family) index++;
    if (index == processCount) return family;
  }
}

// Starts a process in a family of its own, unless there is no room for it.
Task *addProcess(Job job, uint16_t start, uint16_t argument) {
  for (uint8_t slot = 0; slot < MAX_PROCESSES; slot++) {
    Task &process = slots[slot];
    if (process.job != NO_JOB) continue;
    process = {};
    process.bottom = stacks[slot];
    process.limit = stacks[slot] + STACK_CELLS;
    process.family = newFamily();
    startTask(process, job, start, argument);
    processes[processCount++] = &process;
    return &process;
  }
  fail(TOO_MANY_PROCESSES);
  return nullptr;
}

Step spawn(Job job, uint16_t start, uint16_t argument) {
  if (Task *child = addProcess(job, start, argument)) {
    if (job != ONCE) child->family = task->family;
    child->line = task->line;
    child->selection = selection;
  }
  return STATEMENT_DONE;
}

void stopRules() {
  stopProcesses([](const Task &other) { return &other != task && other.family == task->family; });
}

void stopForeground() {
  stopProcesses([](const Task &other) { return &other != task && other.isForeground; });
}

// Ends all that descends from a start line, and says whether there was anything.
bool stopLine(uint8_t line) {
  return stopProcesses([line](const Task &process) { return process.line == line; });
}

void stopTasks() {
  stopProcesses([](const Task & /*process*/) { return true; });
  lineSelection = FIRST_SELECTION;
}

void startLine(uint8_t line) {
  instruction = START_LINES[line - 1];
  if (Task *process = addProcess(ONCE, instruction, 0)) {
    process->line = line;
    process->isForeground = true;
    process->selection = lineSelection;
  }
}

}  // namespace logo
