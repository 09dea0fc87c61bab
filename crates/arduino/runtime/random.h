// ---- Random numbers -----------------------------------------------------------------------------
#pragma once

#include "program.h"

namespace logo {

uint64_t randomState;

// Stirs in the electrical noise on a pin, so that a game differs after each reset. Where there is
// no noise, as in an emulator, the numbers are those of `logoc run`.
void seedRandom() {
  int16_t previous = analogRead(NOISE_PIN);
  for (uint8_t round = 0; round < 24; round++) {
    const int16_t reading = analogRead(NOISE_PIN);
    randomState = randomState * 5 + (reading - previous);
    previous = reading;
  }
}

// A number from 0 to 32767, by the wyrand method: both halves of a 128-bit product, folded.
int16_t nextRandom() {
  randomState += 0x2d358dccaa6c78a5;
  const uint64_t other = randomState ^ 0x8bb84b93962eacc9;
  const auto *left = reinterpret_cast<const uint8_t *>(&randomState);
  const auto *right = reinterpret_cast<const uint8_t *>(&other);
  uint8_t product[16] = {};
  for (uint8_t row = 0; row < 8; row++) {
    uint16_t carry = 0;
    for (uint8_t column = 0; column < 8; column++) {
      carry += static_cast<uint16_t>(left[row]) * right[column] + product[row + column];
      product[row + column] = lowByte(carry);
      carry >>= 8;
    }
    product[row + 8] = carry;
  }
  return word(product[3] ^ product[11], product[2] ^ product[10]) >> 1;
}

}  // namespace logo
