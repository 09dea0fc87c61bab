// ---- Recorded data, in the EEPROM ---------------------------------------------------------------
#pragma once

#include "program.h"

namespace logo {

// The EEPROM takes 3.3 ms to store a byte, so that is done in the background: first any erasing,
// and then the writes that wait here. Bytes are stored inverted, so that a new chip holds zeros.
struct Write {
  uint16_t offset;
  uint8_t value;
};

Write writes[MAX_WAITING_WRITES];
uint8_t writeCount;
uint16_t bytesToErase;

uint8_t *eepromCell(uint16_t offset) { return reinterpret_cast<uint8_t *>(offset); }

// Starts to store one more byte, if the last is done.
void pollEeprom() {
  if (!eeprom_is_ready()) return;
  if (bytesToErase > 0) {
    eeprom_update_byte(eepromCell(--bytesToErase), 0xff);
  } else if (writeCount > 0) {
    eeprom_update_byte(eepromCell(writes[0].offset), ~writes[0].value);
    memmove(writes, writes + 1, --writeCount * sizeof(Write));
  }
}

uint8_t readData(uint16_t offset) {
  for (uint8_t index = writeCount; index-- > 0;) {
    if (writes[index].offset == offset) return writes[index].value;
  }
  return offset < bytesToErase ? 0 : ~eeprom_read_byte(eepromCell(offset));
}

void writeData(uint16_t offset, uint8_t value) {
  while (writeCount == MAX_WAITING_WRITES) pollEeprom();
  writes[writeCount++] = {offset, value};
}

// Sets the first `count` bytes to 0.
void eraseData(uint16_t count) {
  while (writeCount > 0) pollEeprom();
  bytesToErase = max(bytesToErase, count);
}

}  // namespace logo
