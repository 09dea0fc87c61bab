//! The example programs for the built-in boards. This folder is a crate so that they can be built
//! into the command: a package cannot include files from outside itself.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

/// One program.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    /// Its folder, which is named after its dialect.
    pub target: &'static str,
    /// The name of its file, without `.logo`.
    pub name: &'static str,
    /// Its source.
    pub text: &'static str,
}

macro_rules! examples {
    ($($target:literal: $($name:literal),+;)+) => {
        &[$($(Example {
            target: $target,
            name: $name,
            text: include_str!(concat!($target, "/", $name, ".logo")),
        },)+)+]
    };
}

/// Every example.
pub const ALL: &[Example] = examples! {
    "bluedot": "dance", "light-logger", "night-light", "tune";
    "handycricket": "bumper-car", "echo-game", "receiver", "remote", "stopwatch";
    "handylogo": "crane", "dice", "greenhouse", "sumo", "weather";
};
