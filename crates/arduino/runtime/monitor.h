// ---- Printing to the serial monitor -------------------------------------------------------------
#pragma once

#include "program.h"

namespace logo {

// Where a message comes from. Messages from different channels never share a line.
enum Channel : uint8_t { NO_CHANNEL, TOP_LINE, BOTTOM_LINE, SERIAL_LINE, RAW_BYTES, REPORT };

enum Form : uint8_t {
  AS_NUMBER,
  AS_BYTE,
  AS_LOGO_TEXT,  // The value points into flash, at a two-byte length and then the text.
  AS_C_STRING,   // The value points into flash, at text that ends in 0.
};

struct Message {
  Channel channel;
  Form form;
  bool endsLine;
  uint16_t value;
};

// Messages wait here and go out as the serial port has room, so that printing takes no time.
constexpr uint8_t QUEUE_SIZE = 32;
Message queue[QUEUE_SIZE];
uint8_t queueStart;
uint8_t queueLength;

// Set when one more word's messages might not fit, and cleared when two thirds of the queue are
// free. That hysteresis lets every waiting task print, and not just the first.
bool isQueueFull;

void enqueue(const Message &message) {
  queue[(queueStart + queueLength++) % QUEUE_SIZE] = message;
  isQueueFull |= queueLength > QUEUE_SIZE - MESSAGES_PER_WORD;
}

// Adds text from PSTR() to a line of the runtime's own.
void report(const char *text, bool endsLine = false) {
  enqueue({REPORT, AS_C_STRING, endsLine, reinterpret_cast<uint16_t>(text)});
}

void reportNumber(const char *label, uint16_t number) {
  report(label);
  enqueue({REPORT, AS_NUMBER, true, number});
}

// The two bytes at `bytes` in flash, high byte first.
uint16_t flashWord(const uint8_t *bytes) {
  return (pgm_read_byte(bytes) * 256U) + pgm_read_byte(bytes + 1);
}

// Sends a number, a byte, or the next character of a text. Says whether the message is all out.
bool sendPiece(const Message &message) {
  static uint16_t sent;
  const auto *text = reinterpret_cast<const uint8_t *>(message.value);
  char digits[sizeof("-32768")];
  switch (message.form) {
    case AS_NUMBER: Serial.write(itoa(message.value, digits, 10)); return true;
    case AS_BYTE: Serial.write(lowByte(message.value)); return true;
    case AS_LOGO_TEXT:
      if (sent == flashWord(text)) break;
      Serial.write(pgm_read_byte(text + 2 + sent++));
      return false;
    case AS_C_STRING:
      if (pgm_read_byte(text + sent) == 0) break;
      Serial.write(pgm_read_byte(text + sent++));
      return false;
  }
  sent = 0;
  return true;
}

void pollMonitor() {
  static Channel unfinishedLine = NO_CHANNEL;
  constexpr uint8_t LONGEST_PIECE = sizeof("\r\nbottom: -32768\r\n");
  while (queueLength > 0 && Serial.availableForWrite() >= LONGEST_PIECE) {
    const Message &message = queue[queueStart];
    if (message.channel != unfinishedLine) {
      if (unfinishedLine != NO_CHANNEL) Serial.println();
      if (message.channel == BOTTOM_LINE) Serial.print(F("bottom: "));
      unfinishedLine = message.channel;
    }
    if (!sendPiece(message)) continue;
    if (message.endsLine) {
      Serial.println();
      unfinishedLine = NO_CHANNEL;
    }
    queueStart = (queueStart + 1) % QUEUE_SIZE;
    isQueueFull &= --queueLength > QUEUE_SIZE / 3;
  }
}

#if USES_DISPLAY
bool showsOnBottom;

bool isSameText(const Message &left, const Message &right) {
  if (left.form != right.form) return false;
  if (left.form == AS_NUMBER || left.value == right.value) return left.value == right.value;
  const auto *leftBytes = reinterpret_cast<const uint8_t *>(left.value);
  const auto *rightBytes = reinterpret_cast<const uint8_t *>(right.value);
  for (uint16_t index = 0; index < 2 + flashWord(leftBytes); index++) {
    if (pgm_read_byte(leftBytes + index) != pgm_read_byte(rightBytes + index)) return false;
  }
  return true;
}

// Prints to the chosen line of the display. Text that the line already shows is left out, so that a
// loop that prints a sensor gives one line for each change.
void show(Form form, uint16_t value, bool endsLine) {
  struct DisplayLine {
    Message latest;
    bool isAlone;  // Whether the latest message is all that the line shows.
  };
  static DisplayLine lines[2];
  DisplayLine &line = lines[showsOnBottom ? 1 : 0];
  const Message message = {showsOnBottom ? BOTTOM_LINE : TOP_LINE, form, endsLine, value};
  if (endsLine && line.isAlone && line.latest.endsLine && isSameText(line.latest, message)) return;
  line = {message, line.latest.endsLine || line.latest.channel == NO_CHANNEL};
  enqueue(message);
}
#endif

}  // namespace logo
