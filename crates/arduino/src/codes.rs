//! The codes for sketches. Their examples are compiled with `--emit arduino --pins uno-l298n`.

logoc_diagnostics::codes! {
    /// A pins file has a mistake in it.
    ///
    /// The file is not valid TOML, or it lacks a setting, or it names a pin that the board lacks.
    /// Only `format` and `board` must be there:
    ///
    /// ```toml
    /// format = 1
    /// board = "uno"                             # or "nano", or "mega"
    /// beeper = 13
    ///
    /// [motors]
    /// a = { pwm = 5, direction = 4, brake = 9 } # `brake` may be left out
    /// b = { pwm = 6, in1 = 7, in2 = 8 }
    ///
    /// [ports]
    /// 0 = "A0"
    /// 7 = 2
    ///
    /// [buttons]
    /// 1 = 11                                    # starts and stops start line 1
    /// stop = 12
    /// ```
    Error BAD_PINS_FILE = "bad-pins-file";

    /// Two things in a pins file need the same pin or the same timer.
    ///
    /// A pin has one job. `14` and `"A0"` are the same pin of an Uno, and pins 0 and 1 carry the
    /// serial monitor. The beeper needs timer 1 or timer 2 to itself, and a motor's `pwm` pin takes
    /// a timer too. On an Uno or a Nano, do not use 9 or 10 as well as 3 or 11 for `pwm`. On a
    /// Mega, do not use 11 or 12 as well as 9 or 10.
    Error PIN_CONFLICT = "pin-conflict";

    /// A pin cannot do what it is used for.
    ///
    /// A motor's `pwm` needs a pin with PWM, which is marked `~` on an Uno. A sensor needs an analog
    /// pin, from `A0` on. `A6` and `A7` of a Nano can do nothing but read a sensor.
    Error UNSUITABLE_PIN = "unsuitable-pin";

    /// The program uses a motor, a port or the beeper, and the wiring gives it no pin.
    ///
    /// Add it to your pins file, or choose a wiring that has it. Without `--pins`, logoc chooses
    /// one that fits. `--pins mega` has room for all four motors and sixteen ports of a Handy
    /// Board.
    ///
    /// ```logo,wrong
    /// ; target: handylogo
    /// to main c, onfor 10 end
    /// ```
    ///
    /// ```logo,right
    /// ; target: handylogo
    /// to main b, onfor 10 end
    /// ```
    Error MISSING_PIN = "missing-pin";

    /// The sketch needs more flash or RAM than the Arduino has.
    ///
    /// Code goes into flash. Arrays and the stacks of processes go into RAM, of which an Uno has
    /// 2048 bytes and a Mega 8192. The figures are estimates, which err on the high side.
    ///
    /// ```logo,wrong
    /// array [readings 1000]
    /// to main aset readings 0 sensora end
    /// ```
    ///
    /// ```logo,right
    /// array [readings 500]
    /// to main aset readings 0 sensora end
    /// ```
    Error SKETCH_TOO_LARGE = "sketch-too-large";

    /// The Arduino has room for less than the old board had, and the program may need more.
    ///
    /// Recorded data goes into the EEPROM, which holds 1024 bytes on an Uno and 4096 on a Mega.
    /// Recursion and processes share the RAM that is left. A program that does run out stops its
    /// motors, and says where on the serial monitor.
    ///
    /// ```logo,wrong
    /// to main repeat 2000 [record sensora] end
    /// ```
    ///
    /// ```logo,right
    /// to main repeat 1000 [record sensora] end
    /// ```
    Warning LESS_ROOM = "less-room";

    /// A word does not do on an Arduino all that it did on the old board.
    ///
    /// An Arduino has no Cricket bus, and none of the old board's memory map. A motor whose driver
    /// has no brake coasts. A port that is chosen as the program runs reads 0 if it has no pin.
    /// Recording many points without a pause has to wait for the EEPROM.
    ///
    /// ```logo,wrong
    /// global [level]
    /// to main db 3000 sensora setlevel eb 3000 send level end
    /// ```
    ///
    /// ```logo,right
    /// global [level]
    /// to main setlevel sensora send level end
    /// ```
    Warning DIFFERS_ON_ARDUINO = "differs-on-arduino";

    /// A custom word of your dialect calls a C++ function, which is yours to write.
    ///
    /// Put it in a second `.ino` file in the sketch's folder, which the Arduino IDE shows as another
    /// tab, and which logoc never touches. `void logoSetup()` may go there too, to set up pins.
    /// Until the function is there, a command prints its inputs on the serial monitor, and a
    /// reporter gives 0. Once it is, `--allow custom-function` silences this.
    Warning CUSTOM_FUNCTION = "custom-function";
}
