//! Checks that the facts about the board agree with one another.

use std::collections::BTreeSet;

use super::{File, Problems, is_plain_line, is_word};
use crate::{MotorSet, Pass, Pitch};

/// A call holds 14 bits of address.
const MAX_PROGRAM: usize = 1 << 14;
const MAX_MEMORY: usize = 1 << 16;
/// `1 n` numbers a global.
const MAX_GLOBALS: usize = 256;

fn all_differ<T: Ord>(items: &[T]) -> bool {
    items.iter().collect::<BTreeSet<_>>().len() == items.len()
}

pub(super) fn check(file: &File, problems: &mut Problems) {
    let mut require = |holds: bool, suspects: &[(&str, &str)], rule: &str| {
        if !holds {
            let (section, key) = suspects[0];
            let name = if section.is_empty() { key.into() } else { format!("{section}.{key}") };
            problems.report(suspects, format!("`{name}` cannot be right"), rule);
        }
    };
    let File { motors, ports, memory, data, sound, passes, .. } = file;

    require(is_word(&file.name), &[("", "name")], "A name is one short word in lower case.");
    let one_line = "Write one short line, with no control characters.";
    require(file.title.as_deref().is_none_or(is_plain_line), &[("", "title")], one_line);
    require(file.assumed.iter().all(|line| is_plain_line(line)), &[("", "assumed")], one_line);
    require(file.hints.values().all(|hint| is_plain_line(hint)), &[("hints", "")], one_line);
    require(
        passes.iter().filter(|pass| matches!(pass, Pass::LogicalNot | Pass::BitwiseNot)).count()
            == 1,
        &[("", "passes")],
        "List either `logical-not` or `bitwise-not`, to say what `not` does to a plain number.",
    );

    require(
        (1..=MotorSet::CAPACITY).contains(&motors.names.len())
            && motors.names.iter().all(char::is_ascii_lowercase)
            && all_differ(&motors.names),
        &[("motors", "names")],
        "A board has 1 to 8 motors, each named by a different letter from a to z.",
    );
    require(
        !motors.selected.is_empty()
            && motors.selected.iter().all(|name| motors.names.contains(name)),
        &[("motors", "selected"), ("motors", "names")],
        "At least one motor is selected at power-on, and each must be in `names`.",
    );
    require(
        motors.power <= motors.full_power && motors.full_power > 0,
        &[("motors", "power"), ("motors", "full-power")],
        "The power at power-on is at most `full-power`, which is at least 1.",
    );

    let is_port = |name: &String| {
        (1..=8).contains(&name.len())
            && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9'))
    };
    require(
        ports.names.len() <= 64 && ports.names.iter().all(is_port) && all_differ(&ports.names),
        &[("ports", "names")],
        "A board has at most 64 ports, each with a different short name such as \"a\" or \"7\".",
    );
    require(
        usize::from(ports.analog) <= ports.names.len(),
        &[("ports", "analog"), ("ports", "names")],
        "There cannot be more analog ports than `names` has.",
    );

    let pointers = usize::from(memory.start_pointers);
    require(memory.size <= MAX_MEMORY, &[("memory", "size")], "Memory is at most 65536 bytes.");
    require(
        (1..=MAX_PROGRAM.min(pointers)).contains(&memory.program),
        &[("memory", "program"), ("memory", "start-pointers")],
        "A program is 1 to 16384 bytes, and ends before `start-pointers`.",
    );
    require(
        memory.program_with_data <= memory.program.min(data.address.into()),
        &[("memory", "program-with-data"), ("memory", "program"), ("data", "address")],
        "`program-with-data` is at most `program`, and at most the address of the data buffer.",
    );
    require(memory.globals <= MAX_GLOBALS, &[("memory", "globals")], "The most is 256.");
    require((4..=4096).contains(&memory.stack), &[("memory", "stack")], "Choose 4 to 4096 cells.");
    require(
        (1..=16).contains(&memory.start_lines) && pointers + 2 * memory.start_lines <= memory.size,
        &[("memory", "start-lines"), ("memory", "start-pointers"), ("memory", "size")],
        "There are 1 to 16 start lines, and their pointers, two bytes each, lie within `size`.",
    );

    require(matches!(data.width, 1 | 2), &[("data", "width")], "A data point is 1 or 2 bytes.");
    require(
        usize::from(data.address) + usize::from(data.points) * usize::from(data.width)
            <= memory.size,
        &[("data", "points"), ("data", "address"), ("data", "width"), ("memory", "size")],
        "The whole data buffer must lie within the memory's `size`.",
    );

    require(
        sound.pitch == Pitch::Midi || sound.octave.len() == 13 && !sound.octave.contains(&0),
        &[("sound", "octave"), ("sound", "pitch")],
        "Where pitch is a delay count, list the 13 counts from middle C to the C above.",
    );
}
