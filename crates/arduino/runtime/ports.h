// ---- Sensors and switches -----------------------------------------------------------------------
#pragma once

#include "program.h"

namespace logo {

// A port that has no pin reads 0.
constexpr uint8_t PORT_COUNT = sizeof(PORT_PINS) / sizeof(PORT_PINS[0]);

int16_t readSensor(uint16_t port) {
  if (port >= PORT_COUNT || PORT_PINS[port].asSensor == NO_PIN) return 0;
  return analogRead(PORT_PINS[port].asSensor) >> 2;
}

bool readSwitch(uint16_t port) {
  if (port >= PORT_COUNT || PORT_PINS[port].asSwitch == NO_PIN) return false;
  return digitalRead(PORT_PINS[port].asSwitch) == LOW;
}

void setUpPorts() {
  for (const PortPins &pins : PORT_PINS) {
    if (pins.asSwitch != NO_PIN) pinMode(pins.asSwitch, INPUT_PULLUP);
  }
}

}  // namespace logo
