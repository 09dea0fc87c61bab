// ---- Blocks and calls ---------------------------------------------------------------------------
#pragma once

#if HAS_PROCESSES
#include "processes.h"
#else
#include "rule.h"
#endif

namespace logo {

// A running block or call keeps a frame on the stack, of as many cells as in the simulator:
//
//   if, ifelse         return address
//   repeat             passes left, start, return address
//   loop, waituntil    when the pass began, start
//   call               the inputs; the caller's frame, when the pass began, return address
//
// An address has 14 bits, which leaves two in the top cell to say what kind of frame it is.
constexpr uint16_t ADDRESS_BITS = 0x3fff;
constexpr uint16_t BRANCH_FRAME = 0x0000;
constexpr uint16_t REPEAT_FRAME = 0x4000;
constexpr uint16_t LOOP_FRAME = 0x8000;
constexpr uint16_t REPORTER_FRAME = 0x4000;  // In a call's frame: it must end with `output`.
constexpr uint8_t CALL_CELLS = 3;

const uint8_t *codeAt(uint16_t address) { return &PROGRAM[address - CODE_ADDRESS]; }

uint8_t fetch() { return pgm_read_byte(codeAt(task->address++)); }

uint16_t fetchWord() {
  task->address += 2;
  return flashWord(codeAt(task->address - 2));
}

// The input that is `back` places before the last.
int16_t &input(uint8_t back) { return task->frame[-CALL_CELLS - 1 - back]; }

#if HAS_PROCESSES
// No other process gets a turn during the innermost frame, up to its first wait.
void holdTurn() {
  if (task->statement == nullptr) task->statement = task->top;
}

#endif
// Pops the stack down to `top`, and jumps to the address in `cell`. Leaving the frame for which
// holdTurn() was called ends the turn.
Step leave(int16_t *top, int16_t cell) {
  task->top = top;
  task->address = cell & ADDRESS_BITS;
#if HAS_PROCESSES
  if (task->statement != nullptr) {
    if (top < task->statement) task->statement = nullptr;
    return STATEMENT_DONE;
  }
#endif
  return NEXT_INSTRUCTION;
}

// Pushes the address of the block that starts here, and jumps over it.
Step skipBlock(uint16_t length) {
  push(task->address);
  task->address += length;
  return NEXT_INSTRUCTION;
}

Step enterBranch(uint16_t block) {
  push(task->address | BRANCH_FRAME);
#if HAS_PROCESSES
  holdTurn();
#endif
  task->address = block;
  return NEXT_INSTRUCTION;
}

Step enterRepeat(int16_t times, uint16_t block) {
  if (times <= 0) return NEXT_INSTRUCTION;
  push(times - 1);
  push(block);
  push(task->address | REPEAT_FRAME);
  task->address = block;
  return NEXT_INSTRUCTION;
}

Step enterLoop(uint16_t block) {
  push(task->wakesAt);
  push(block | LOOP_FRAME);
  task->address = block;
  return NEXT_INSTRUCTION;
}

// Begins a pass of the innermost loop or tail call, or else of the task's job.
void beginPass() {
  if (task->top == task->bottom) {
    task->passBegan = task->wakesAt;
    task->isTesting = true;
    task->address = task->start;
    return;
  }
  task->top[-2] = task->wakesAt;
#if HAS_PROCESSES
  if (task->top == task->frame && (task->top[-1] & REPORTER_FRAME) != 0) holdTurn();
#endif
}

Step pause() { return sleepUntil(now + 1, BEGIN_PASS); }

// A pass in which no time went by takes a millisecond.
Step endPass(uint16_t began) {
  if (began == static_cast<uint16_t>(task->wakesAt)) return pause();
  beginPass();
  return NEXT_INSTRUCTION;
}

// Pops all the task's frames, as if its code had ended.
Step unwind() {
  task->top = task->frame = task->bottom;
  return task->job == EVERY || task->job == FOREVER || task->job == WHEN ? pause() : FINISHED;
}

Step endTaskBlock() {
  if (task->job == ONCE) return FINISHED;
  if (task->job == EVERY) {
    const uint32_t due = task->passBegan + period(*task);
    if (!isDue(due)) return sleepUntil(due, BEGIN_PASS);
  }
  return endPass(task->passBegan);
}

Step endBlock() {
  int16_t *top = task->top;
  if (top == task->bottom) return endTaskBlock();
  switch (top[-1] & ~ADDRESS_BITS) {
    case BRANCH_FRAME: return leave(top - 1, top[-1]);
    case REPEAT_FRAME:
      if (top[-3]-- > 0) {
        task->address = top[-2];
      } else {
        leave(top - 3, top[-1]);
      }
      return NEXT_INSTRUCTION;
    default: task->address = top[-1] & ADDRESS_BITS; return endPass(top[-2]);
  }
}

Step endCondition() {
  const bool isTrue = pop() != 0;
  if (task->top != task->bottom) {
    if (!isTrue) return endBlock();
    leave(task->top - 2, task->address + 1);  // The `waituntil` stands right after its condition.
    return NEXT_INSTRUCTION;
  }
  // A condition may have replaced or ended its own rule.
  if (task->job != WHEN || !task->isTesting) return unwind();
  const bool fires = isTrue && !task->wasTrue;
  task->wasTrue = isTrue;
  if (!fires) return pause();
  task->isTesting = false;
  task->address = task->argument;
  return NEXT_INSTRUCTION;
}

bool isReporter(uint16_t procedure) {
  const uint16_t *reporter = REPORTERS;
  while (pgm_read_word(reporter) < procedure) reporter++;
  return pgm_read_word(reporter) == procedure;
}

// A procedure starts with its count of inputs.
Step call(uint16_t procedure) {
  const bool reports = isReporter(procedure);
  push(task->frame - task->bottom);
  push(task->wakesAt);
  push(task->address | (reports ? REPORTER_FRAME : 0));
#if HAS_PROCESSES
  if (reports) holdTurn();
#endif
  task->frame = task->top;
  task->address = procedure + 1;
  return NEXT_INSTRUCTION;
}

// A procedure's last call of itself puts the new inputs in place of the old.
Step tailCall(uint16_t procedure) {
  const uint8_t inputs = pgm_read_byte(codeAt(procedure));
  for (uint8_t back = 0; back < inputs; back++) input(back) = pop();
  leave(task->frame, procedure + 1);
  return endPass(task->frame[-2]);
}

Step returnFromCall() {
  int16_t *frame = task->frame;
  const uint16_t procedure = flashWord(codeAt((frame[-1] & ADDRESS_BITS) - 2)) & ADDRESS_BITS;
  task->frame = task->bottom + frame[-CALL_CELLS];
  return leave(frame - CALL_CELLS - pgm_read_byte(codeAt(procedure)), frame[-1]);
}

}  // namespace logo
