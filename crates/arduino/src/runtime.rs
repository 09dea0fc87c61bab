//! The C++ runtime, which lies under `runtime/`, cut down to what one program uses.
//!
//! Its files are ordinary headers. Their `#include "..."` and `#if FEATURE` lines are resolved here
//! rather than by the C++ compiler, so that a sketch is one file with nothing in it but what runs.
//! `program.h` is the part of a sketch that is generated.

use std::collections::BTreeSet;

macro_rules! headers {
    ($($name:literal),+ $(,)?) => { &[$(($name, include_str!(concat!("../runtime/", $name)))),+] };
}

const HEADERS: &[(&str, &str)] = headers![
    "beeper.h",
    "clock.h",
    "commands.h",
    "control.h",
    "eeprom.h",
    "fault.h",
    "interpreter.h",
    "memory.h",
    "monitor.h",
    "motors.h",
    "ports.h",
    "processes.h",
    "random.h",
    "rule.h",
    "sketch.h",
    "task.h",
];

const GENERATED_HEADER: &str = "program.h";
const MAIN_HEADER: &str = "sketch.h";

/// The most bytes that a feature adds to a sketch, apart from any tables.
pub(crate) struct Cost {
    pub flash: usize,
    pub ram: usize,
}

/// Declares [`Feature`] from one table of macros and costs.
macro_rules! features {
    ($($name:ident $macro_name:literal flash $flash:literal ram $ram:literal;)+) => {
        /// A part of the runtime that only some programs need.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Feature {
            $($name,)+
        }

        impl Feature {
            pub const ALL: &[Self] = &[$(Self::$name,)+];

            fn named(name: &str) -> Self {
                match name {
                    $($macro_name => Self::$name,)+
                    _ => unreachable!("the runtime asks for {name}, which is not a feature"),
                }
            }

            pub fn cost(self) -> Cost {
                match self {
                    $(Self::$name => Cost { flash: $flash, ram: $ram },)+
                }
            }
        }
    };
}

// The costs are measured with avr-gcc 5.4, and rounded up. `.ci/arduino` checks their sums.
features! {
    Processes "HAS_PROCESSES" flash 1500 ram 4;
    Standby "HAS_STANDBY" flash 30 ram 0;
    Buttons "HAS_BUTTONS" flash 300 ram 4;
    RemoteCodes "HAS_REMOTE_CODES" flash 300 ram 0;
    Ports "USES_PORTS" flash 500 ram 0;
    Sound "USES_SOUND" flash 1000 ram 8;
    MidiPitches "HAS_MIDI_PITCHES" flash 150 ram 0;
    ToneFunction "BEEPS_WITH_TONE" flash 1500 ram 50;
    Random "USES_RANDOM" flash 900 ram 8;
    Display "USES_DISPLAY" flash 600 ram 14;
    Memory "USES_MEMORY" flash 1000 ram 0;
    Arrays "USES_ARRAYS" flash 100 ram 0;
    Data "USES_DATA" flash 1400 ram 104;
    LooseBytes "WRITES_MEMORY" flash 250 ram 1;
    CustomWords "USES_CUSTOM_WORDS" flash 300 ram 0;
}

/// The runtime with `features`: each header once, after those that it includes.
pub(crate) fn text(features: &BTreeSet<Feature>) -> String {
    let mut included = BTreeSet::from([GENERATED_HEADER]);
    let mut sections = Vec::new();
    include(MAIN_HEADER, features, &mut included, &mut sections);
    sections.join("\n")
}

fn include(
    name: &'static str,
    features: &BTreeSet<Feature>,
    included: &mut BTreeSet<&'static str>,
    sections: &mut Vec<String>,
) {
    if !included.insert(name) {
        return;
    }
    let (_, text) = HEADERS.iter().find(|header| header.0 == name).expect("the header is listed");
    let mut section = String::new();
    for line in preprocess(text, features) {
        let is_spare_blank = line.is_empty() && section.ends_with("\n\n");
        if let Some(header) = line.strip_prefix("#include ") {
            include(header.trim_matches('"'), features, included, sections);
        } else if line != "#pragma once" && !is_spare_blank {
            section.extend([line, "\n"]);
        }
    }
    sections.push(section);
}

/// The lines of `text` that remain once its `#if`s are evaluated.
fn preprocess<'a>(text: &'a str, features: &BTreeSet<Feature>) -> Vec<&'a str> {
    let (mut lines, mut conditions) = (Vec::new(), Vec::new());
    for line in text.lines() {
        if let Some(condition) = line.strip_prefix("#if ") {
            let feature = Feature::named(condition.trim_start_matches('!'));
            conditions.push(features.contains(&feature) != condition.starts_with('!'));
        } else if line == "#else" {
            let innermost = conditions.last_mut().expect("an `#if` is open");
            *innermost = !*innermost;
        } else if line == "#endif" {
            conditions.pop();
        } else if !conditions.contains(&false) {
            lines.push(line);
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conditions_nest() {
        let text = "a\n#if USES_DATA\nb\n#if !USES_SOUND\nc\n#else\nd\n#endif\n#else\ne\n#endif\nf";
        let chosen =
            |features: &[Feature]| preprocess(text, &features.iter().copied().collect()).concat();
        assert_eq!(chosen(&[]), "aef");
        assert_eq!(chosen(&[Feature::Data]), "abcf");
        assert_eq!(chosen(&[Feature::Data, Feature::Sound]), "abdf");
    }

    #[test]
    fn a_header_comes_once_after_those_that_it_includes() {
        let text = text(&BTreeSet::from([Feature::Processes]));
        let place = |heading| text.find(heading).unwrap();
        assert!(place("// ---- Time") < place("// ---- Tasks"));
        assert_eq!(text.matches("// ---- Time").count(), 1);
        assert!(!text.contains("\n#") && !text.contains("// ---- Sound"));
    }
}
