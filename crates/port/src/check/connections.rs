//! Which port and which motor of the new board stands for each of the old, in a run.

use std::collections::{BTreeMap, BTreeSet};

use logoc_dialects::{Dialect, Motor, Port};
use logoc_sim::{Input, Setting};

use super::Script;
use crate::Wiring;

/// A [`Wiring`] in which the ports and motors that it leaves out are paired too. They are driven
/// and watched like the others, in case the plan is wrong about which ones the programs use.
pub(crate) struct Connections<'a> {
    ports: BTreeMap<Port, Port>,
    motors: BTreeMap<Motor, Motor>,
    from: &'a Dialect,
    to: &'a Dialect,
}

impl<'a> Connections<'a> {
    pub fn new(wiring: &Wiring, [from, to]: [&'a Dialect; 2]) -> Self {
        let ports = with_spares(&wiring.ports, from.ports.all(), to.ports.all());
        let motors = with_spares(&wiring.motors, from.motors.all(), to.motors.all());
        Self { ports, motors, from, to }
    }

    /// The letters of each old motor that has a place, and of the new one there.
    pub fn motors(&self) -> impl Iterator<Item = [char; 2]> {
        let (from, to) = (&self.from.motors, &self.to.motors);
        self.motors.iter().map(|(&old, &new)| [from.name(old), to.name(new)])
    }

    /// What the new board gets in the run of `script`. Switches that share a port are in parallel.
    pub fn carry(&self, script: &Script) -> Script {
        let mut pressed = BTreeSet::new();
        script.with(script.settings.iter().filter_map(|setting| {
            let input = self.new_input(setting.input)?;
            let mut value = setting.value;
            if let Input::Switch(_) = input {
                if value == 0 {
                    pressed.remove(&(input, setting.input));
                } else {
                    pressed.insert((input, setting.input));
                }
                value = pressed.iter().any(|&(shared, _)| shared == input).into();
            }
            Some(Setting { ms: setting.ms, input, value })
        }))
    }

    /// Where `input` of the old board arrives on the new one, if it does.
    fn new_input(&self, input: Input) -> Option<Input> {
        let Self { ports, from, to, .. } = self;
        match input {
            Input::Sensor(port) => {
                ports.get(&port).copied().filter(|&new| to.ports.is_analog(new)).map(Input::Sensor)
            }
            Input::Switch(port) => ports.get(&port).copied().map(Input::Switch),
            Input::Infrared => Some(input),
            Input::Custom(_) => Input::all(to).find(|new| new.name(to) == input.name(from)),
        }
    }
}

/// `planned`, and the rest of `old` paired in order with the rest of `new`.
fn with_spares<T: Copy + Ord>(
    planned: &BTreeMap<T, T>,
    old: impl Iterator<Item = T>,
    new: impl Iterator<Item = T>,
) -> BTreeMap<T, T> {
    let spare_old = old.filter(|place| !planned.contains_key(place));
    let spare_new = new.filter(|place| !planned.values().any(|taken| taken == place));
    planned.iter().map(|(&old, &new)| (old, new)).chain(spare_old.zip(spare_new)).collect()
}
