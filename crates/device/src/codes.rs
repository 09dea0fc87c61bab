//! The codes for errors between the computer and a Cricket.

logoc_diagnostics::codes! {
    /// The serial port does not exist, or none was chosen.
    ///
    /// The infrared interface plugs into a serial port, usually through a USB adapter. Name it with
    /// `--port`, or in the `LOGOC_PORT` environment variable. With neither, logoc uses the only USB
    /// serial adapter. If there are none or several, it lists the ports and opens none.
    Error NO_SERIAL_PORT = "no-serial-port";

    /// You may not use the serial port.
    ///
    /// On Linux, serial ports belong to a group, usually `dialout` or `uucp`. `ls -l` on the port
    /// shows which. Add yourself to that group, and log in again.
    Error SERIAL_PORT_DENIED = "serial-port-denied";

    /// Another program has the serial port open.
    ///
    /// Close the other program. It may be a terminal program, the old Cricket Logo software, or
    /// another `logoc console`.
    Error SERIAL_PORT_BUSY = "serial-port-busy";

    /// Nothing on the serial port echoes.
    ///
    /// The infrared interface sends back every byte that it gets, whether or not a Cricket is near.
    /// With no echo, the interface is switched off, its battery is flat, or it is on another port.
    Error NO_INTERFACE = "no-interface";

    /// The interface is there, but no Cricket answers.
    ///
    /// The Cricket must be switched on, face the interface, and be idle: it does not listen while
    /// it runs a program. Press its button to stop the program.
    Error NO_CRICKET = "no-cricket";

    /// Bytes were lost or garbled on the infrared link.
    ///
    /// logoc reads back all that it writes and tries again several times, but not for ever.
    /// Sunlight, fluorescent lamps, distance and a second Cricket nearby all disturb the link. A
    /// download that has failed leaves half a program, so repeat it before you press the button.
    /// Switch the Cricket off and on first, in case it still waits for bytes to store. A garbled
    /// command may also have changed arrays, recorded data or the Cricket's name.
    Error LINK_UNRELIABLE = "link-unreliable";

    /// The download is right, but the link garbled some bytes on the way.
    ///
    /// The program and its start pointers have been read back, and are right. But the protocol has
    /// no check on addresses, so a garbled one can send bytes elsewhere: into arrays, recorded data
    /// or the Cricket's name.
    Warning LINK_DISTURBED = "link-disturbed";

    /// The program needs room that holds recorded data.
    ///
    /// A program that does not use the data buffer may be larger, and lie where the data was. To
    /// keep the data, fetch it with `logoc upload` first. `-Os` may make the program small enough.
    Warning OVERWRITES_DATA = "overwrites-data";

    /// This board cannot be reached over a serial port.
    ///
    /// The Handy Board's 1996 interpreter has opcodes and a protocol that are not published.
    /// logoc's Handy Logo bytecode is its own, so an original board cannot run it. `logoc run` runs
    /// it in the simulator, and `logoc port` rewrites the program for a Cricket.
    Error NO_DOWNLOAD = "no-download";
}
