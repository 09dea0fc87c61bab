// ---- Motors -------------------------------------------------------------------------------------
#pragma once

#include "program.h"

namespace logo {

enum Drive : uint8_t { COASTING, TURNING, BRAKING };

// A motor keeps its direction and its power while it is off.
struct Motor {
  Drive drive;
  bool isThatWay;
  uint8_t power;
};

constexpr uint8_t MOTOR_COUNT = sizeof(MOTOR_PINS) / sizeof(MOTOR_PINS[0]);
Motor motors[MOTOR_COUNT];

// The motors that commands work on: bit 0 for the first, and so on.
uint8_t selection;

void setPin(uint8_t pin, bool isHigh) {
  if (pin != NO_PIN) digitalWrite(pin, isHigh ? HIGH : LOW);
}

void setUpOutput(uint8_t pin) {
  if (pin != NO_PIN) pinMode(pin, OUTPUT);
}

// Tells the driver what a motor is to do.
void writeMotor(const Motor &motor, const MotorPins &pins) {
  if (pins.pwm == NO_PIN) return;
  const bool turns = motor.drive == TURNING;
  const bool brakes = motor.drive == BRAKING && (pins.brake != NO_PIN || pins.in1 != NO_PIN);
  // The power goes off first and on last, so that the motor never jerks the wrong way.
  if (!turns) digitalWrite(pins.pwm, LOW);
  setPin(pins.direction, motor.isThatWay);
  setPin(pins.in1, brakes || (turns && !motor.isThatWay));
  setPin(pins.in2, brakes || (turns && motor.isThatWay));
  setPin(pins.brake, brakes);
  if (brakes) digitalWrite(pins.pwm, HIGH);
  if (turns) analogWrite(pins.pwm, ((255U * motor.power) + (FULL_POWER / 2)) / FULL_POWER);
}

// Does what `opcode` says to each of the `chosen` motors. Only `setpower` has a `level`.
void commandMotors(uint8_t chosen, uint8_t opcode, int16_t level = 0) {
  for (uint8_t index = 0; index < MOTOR_COUNT; index++, chosen >>= 1) {
    if ((chosen & 1) == 0) continue;
    Motor &motor = motors[index];
    const Motor before = motor;
    switch (opcode) {
      case OP_ON: motor.drive = TURNING; break;
      case OP_OFF: motor.drive = COASTING; break;
      case OP_BRAKE: motor.drive = BRAKING; break;
      case OP_TOGGLE: motor.drive = motor.drive == TURNING ? COASTING : TURNING; break;
      case OP_THISWAY: motor.isThatWay = false; break;
      case OP_THATWAY: motor.isThatWay = true; break;
      case OP_RD: motor.isThatWay = !motor.isThatWay; break;
      default: motor.power = constrain(level, 0, FULL_POWER); break;
    }
    if (memcmp(&motor, &before, sizeof(Motor)) != 0) writeMotor(motor, MOTOR_PINS[index]);
  }
}

// Switches every motor off, and gives it the direction and the power that it has at power-on.
void resetMotors() {
  for (uint8_t index = 0; index < MOTOR_COUNT; index++) {
    motors[index] = {COASTING, false, FIRST_POWER};
    writeMotor(motors[index], MOTOR_PINS[index]);
  }
  selection = FIRST_SELECTION;
}

void setUpMotors() {
  for (const MotorPins &pins : MOTOR_PINS) {
    setUpOutput(pins.pwm);
    setUpOutput(pins.direction);
    setUpOutput(pins.in1);
    setUpOutput(pins.in2);
    setUpOutput(pins.brake);
  }
#if HAS_STANDBY
  pinMode(STANDBY_PIN, OUTPUT);
  digitalWrite(STANDBY_PIN, HIGH);
#endif
}

}  // namespace logo
