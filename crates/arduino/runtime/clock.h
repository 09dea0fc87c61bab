// ---- Time ---------------------------------------------------------------------------------------
#pragma once

#include "program.h"

namespace logo {

// The program's clock, in milliseconds. As in logoc's simulator, it stands still until every task
// has done what is due, so that things happen in the same order. Then it catches up with millis().
uint32_t now;

// The furthest that it falls behind, however much there is to compute.
constexpr uint8_t MAX_LAG = 20;

bool isDue(uint32_t moment) { return static_cast<int32_t>(now - moment) >= 0; }

// The milliseconds in some tenths of a second. A negative count takes no time.
uint32_t fromTenths(int16_t tenths) { return tenths > 0 ? tenths * 100UL : 0; }

uint32_t timerStart;

int16_t readTimer() {
  const int16_t elapsed = (now - timerStart) & INT16_MAX;
  return elapsed - (elapsed % TIMER_STEP);
}

}  // namespace logo
