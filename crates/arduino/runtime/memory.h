// ---- The old board's memory ---------------------------------------------------------------------
#pragma once

#include "fault.h"
#if USES_DATA
#include "eeprom.h"
#endif

namespace logo {

// Arrays are in RAM, the program is in flash, and recorded data is in the EEPROM.
#if USES_ARRAYS
uint8_t arrays[CODE_ADDRESS];
#endif

#if USES_DATA
constexpr uint16_t DATA_BYTES = DATA_POINTS * DATA_WIDTH;
#endif

#if WRITES_MEMORY
// Bytes that the program has written to any other address.
struct LooseByte {
  uint16_t address;
  uint8_t value;
};

LooseByte looseBytes[MAX_LOOSE_BYTES];
uint8_t looseCount;

// The index of the loose byte at `address`, or `looseCount` if there is none.
uint8_t findLoose(uint16_t address) {
  uint8_t index = 0;
  while (index < looseCount && looseBytes[index].address != address) index++;
  return index;
}
#endif

// Whether `address` is one of the `length` from `start` on.
bool isWithin(uint32_t address, uint16_t start, uint32_t length) {
  return address - start < length;
}

bool checkAddress(uint32_t address) {
  if (address >= MEMORY_SIZE) fail(PSTR("an address is outside the board's memory"));
  return address < MEMORY_SIZE;
}

uint8_t readByte(uint32_t address) {
  if (!checkAddress(address)) return 0;
#if USES_ARRAYS
  if (address < CODE_ADDRESS) return arrays[address];
#endif
  if (isWithin(address, CODE_ADDRESS, sizeof(PROGRAM))) {
    return pgm_read_byte(&PROGRAM[address - CODE_ADDRESS]);
  }
#if USES_DATA
  if (isWithin(address, DATA_ADDRESS, DATA_BYTES)) return readData(address - DATA_ADDRESS);
#endif
#if WRITES_MEMORY
  const uint8_t loose = findLoose(address);
  if (loose < looseCount) return looseBytes[loose].value;
#endif
  if (isWithin(address, POINTERS_ADDRESS, sizeof(START_POINTERS))) {
    return pgm_read_byte(&START_POINTERS[address - POINTERS_ADDRESS]);
  }
  return 0;
}

void writeByte(uint32_t address, uint8_t value) {
  if (!checkAddress(address)) return;
#if USES_ARRAYS
  if (address < CODE_ADDRESS) {
    arrays[address] = value;
    return;
  }
#endif
  if (isWithin(address, CODE_ADDRESS, sizeof(PROGRAM))) {
    return fail(PSTR("the program wrote over its own code"));
  }
#if USES_DATA
  if (isWithin(address, DATA_ADDRESS, DATA_BYTES)) return writeData(address - DATA_ADDRESS, value);
#endif
#if WRITES_MEMORY
  const uint8_t loose = findLoose(address);
  if (loose < MAX_LOOSE_BYTES) {
    looseBytes[loose] = {static_cast<uint16_t>(address), value};
    if (loose == looseCount) looseCount++;
    return;
  }
#endif
  fail(PSTR("the Arduino has no memory to spare for this address"));
}

int16_t readWord(uint32_t address) { return (readByte(address) * 256U) + readByte(address + 1); }

void writeWord(uint32_t address, int16_t value) {
  writeByte(address, highByte(value));
  writeByte(address + 1, lowByte(value));
}

#if USES_DATA
// The next point for `record`, and for `recall` if that has a pointer of its own.
int16_t dataPointers[DATA_POINTERS];
int16_t &recordPointer = dataPointers[0];
int16_t &recallPointer = dataPointers[DATA_POINTERS - 1];

uint16_t addressOfPoint(uint16_t point) { return DATA_ADDRESS + (point * DATA_WIDTH); }

int16_t readPoint(uint16_t point) {
  return DATA_WIDTH == 1 ? readByte(addressOfPoint(point)) : readWord(addressOfPoint(point));
}

void writePoint(uint16_t point, int16_t value) {
  if (point >= DATA_POINTS) return fail(PSTR("there is no room for this data point"));
  if (DATA_WIDTH == 1) return writeByte(addressOfPoint(point), lowByte(value));
  writeWord(addressOfPoint(point), value);
}

void erasePoints(uint16_t points) {
  const uint32_t bytes = static_cast<uint32_t>(points) * DATA_WIDTH;
  if (bytes > 0 && checkAddress(DATA_ADDRESS + bytes - 1)) eraseData(min(bytes, DATA_BYTES));
}
#endif

}  // namespace logo
