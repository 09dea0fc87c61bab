//! The devices of a run, and the names by which flags refer to them.

use std::path::Path;

use logoc_compiler::Level;
use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::{list, quote};
use logoc_syntax::spelling::key;

use crate::arguments::{Input, Target};
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::program::Program;
use crate::session::Session;

pub struct Device {
    /// That of its file, without the extension.
    pub name: String,
    pub program: Program,
}

/// The device that runs `first`, and one for each `FILE[@TARGET]` of `others`.
pub fn load(first: &Input, others: &[String], session: &mut Session) -> Outcome<Vec<Device>> {
    let mut inputs = vec![first.clone()];
    for other in others {
        let (file, target) = match other.rsplit_once('@').filter(|_| !Path::new(other).exists()) {
            Some((file, target)) => (file, Some(target.to_owned())),
            None => (other.as_str(), None),
        };
        let mut building = first.building.clone();
        building.run = None;
        let target = Target { target, fallback: first.target.target.clone() };
        inputs.push(Input { files: vec![file.into()], target, building });
    }
    let mut devices: Vec<Device> = Vec::new();
    for input in inputs {
        let file = input.files.first().filter(|file| !files::is_stream(file));
        let stem = file.and_then(|file| file.file_stem()).map(|stem| stem.to_string_lossy());
        let mut name = stem.unwrap_or("program".into()).into_owned();
        if devices.iter().any(|device| device.name.eq_ignore_ascii_case(&name)) {
            name = format!("{name}-{}", devices.len() + 1);
        }
        devices.push(Device { name, program: input.load(session)? });
    }
    Ok(devices)
}

/// Splits `[DEVICE.]NAME` into the index of the device and the name.
pub fn split_name<'a>(text: &'a str, devices: &[Device]) -> Outcome<(usize, &'a str)> {
    let Some((prefix, name)) = text.rsplit_once('.') else { return Ok((0, text)) };
    match devices.iter().position(|device| device.name.eq_ignore_ascii_case(prefix)) {
        Some(index) => Ok((index, name)),
        None => {
            let names = list(devices.iter().map(|device| quote(&device.name)), "or");
            Err(Failure::usage(
                format!("there is no device called {}", quote(prefix)),
                format!("A device is named after its file: {names}."),
            ))
        }
    }
}

/// The device and the number of the global that `--watch` names.
pub fn global(text: &str, devices: &[Device], level: Level) -> Outcome<(usize, usize)> {
    let number_in = |device: usize, name: &str| {
        let globals = &devices[device].program.code.symbols.globals;
        globals.iter().position(|global| key(global) == key(name.trim()))
    };
    if level == Level::Small {
        let help = "`-Os` may leave out a global, or keep other values in it. Run without `-Os`.";
        return Err(Failure::usage("`--watch` needs the program as it is written", help));
    }
    // A global's own name may hold a dot.
    let (device, name) =
        if number_in(0, text).is_some() { (0, text) } else { split_name(text, devices)? };
    let program = &devices[device].program;
    if program.footprint.is_none() {
        let message = "`--watch` needs source, because a compiled file has no names";
        return Err(Failure::usage(message, "Give the file that it was compiled from."));
    }
    if let Some(number) = number_in(device, name) {
        return Ok((device, number));
    }
    let globals = &program.code.symbols.globals;
    let owner = (0..devices.len()).find(|&other| number_in(other, name).is_some());
    let help = if let Some(owner) = owner {
        format!("Did you mean {}?", quote(format!("{}.{name}", devices[owner].name)))
    } else if program.code.symbols.arrays.iter().any(|array| key(&array.name) == key(name)) {
        "It is an array. To follow one element, copy it to a global.".to_owned()
    } else if logoc_sim::Input::named(&key(name), program.dialect).is_some() {
        "It is an input, and the timeline shows each change of those already.".to_owned()
    } else if let Some(guess) = closest(&key(name), globals.iter().map(String::as_str)) {
        format!("Did you mean {}?", quote(guess))
    } else if globals.is_empty() {
        "It has none. `global [name]` declares one.".to_owned()
    } else {
        format!("It has {}.", list(globals.iter().map(quote), "and"))
    };
    Err(Failure::usage(format!("the program has no global called {}", quote(name)), help))
}
