//! A run of one or more devices, which share the time and hear each other's infrared.

use crate::{Ending, Event, EventKind, Input, Machine, Milliseconds, Setting};

/// The events of a run, in order of time, each with the index of its device.
///
/// A run covers the moments before its limit. Each device's last event is an `End`, which is put off
/// while the device's script holds a remote-control code. A device that has ended runs again if
/// another sends it such a code.
#[derive(Clone, Debug)]
pub struct Simulation<'a> {
    machines: Vec<Machine<'a>>,
    has_ended: Vec<bool>,
    /// The device that is working through the present moment.
    current: usize,
    now: Milliseconds,
    limit: Milliseconds,
}

impl<'a> Simulation<'a> {
    /// A run of `machines`, which have been started.
    pub fn new(machines: Vec<Machine<'a>>, limit: Milliseconds) -> Self {
        Self { has_ended: vec![false; machines.len()], machines, current: 0, now: 0, limit }
    }

    /// What one device does: its events without the inputs.
    pub fn behaviour(
        mut machine: Machine<'a>,
        script: &[Setting],
        limit: Milliseconds,
    ) -> impl Iterator<Item = Event> + use<'a> {
        for &setting in script {
            machine.schedule(setting);
        }
        Self::new(vec![machine], limit)
            .map(|(_, event)| event)
            .filter(|event| event.kind.is_behaviour())
    }

    /// The devices.
    pub fn machines(&self) -> &[Machine<'a>] {
        &self.machines
    }

    pub(crate) fn machines_mut(&mut self) -> &mut [Machine<'a>] {
        &mut self.machines
    }

    pub(crate) fn limit(&self) -> Milliseconds {
        self.limit
    }

    /// Moves the limit, which must not come before the present. Devices that it has cut off go on.
    pub(crate) fn set_limit(&mut self, limit: Milliseconds) {
        for (machine, has_ended) in self.machines.iter().zip(&mut self.has_ended) {
            *has_ended &= !machine.is_running();
        }
        (self.limit, self.current) = (limit, 0);
    }

    fn living(&mut self) -> impl Iterator<Item = (usize, &mut Machine<'a>)> {
        self.machines.iter_mut().enumerate().filter(|&(index, _)| !self.has_ended[index])
    }

    /// A byte arrives a millisecond after it is sent, so the order of the devices never matters.
    fn broadcast(&mut self, value: u8) {
        let setting = Setting { ms: self.now + 1, input: Input::Infrared, value: value.into() };
        let sender = self.current;
        for (machine, has_ended) in self.machines.iter_mut().zip(&mut self.has_ended) {
            if *has_ended && machine.is_started_by(value) {
                // Its script was not followed while it had ended. Only the latest values matter.
                machine.catch_up(self.now);
                *has_ended = false;
            }
        }
        for (index, machine) in self.living() {
            if index != sender {
                machine.schedule(setting);
            }
        }
    }

    fn advance(&mut self) {
        let limit = self.limit;
        let moments = self.living().filter_map(|(_, machine)| machine.next_moment());
        let next = moments.min().map_or(limit, |next| next.min(limit));
        for (_, machine) in self.living() {
            machine.advance(next);
        }
        (self.now, self.current) = (next, 0);
    }
}

/// The machine's next event at this moment. It has not finished while a remote control has more
/// to say to it. One that `is_alone` need not keep in step, and may go on to later moments.
fn next_event(machine: &mut Machine<'_>, limit: Milliseconds, is_alone: bool) -> Option<Event> {
    match machine.next_event_running_ahead(if is_alone { limit } else { machine.now() }) {
        Some(event) if !matches!(event.kind, EventKind::End(Ending::Finished)) => Some(event),
        _ if machine.is_running() || machine.expects_remote_code(limit) => None,
        _ => Some(Event::new(machine.now(), EventKind::End(Ending::Finished))),
    }
}

impl Iterator for Simulation<'_> {
    type Item = (usize, Event);

    fn next(&mut self) -> Option<Self::Item> {
        while self.has_ended.contains(&false) {
            let (device, is_alone) = (self.current, self.machines.len() == 1);
            let event = match self.machines.get_mut(device) {
                None => {
                    self.advance();
                    continue;
                }
                Some(_) if self.has_ended[device] => None,
                Some(machine) if self.now < self.limit => {
                    let event = next_event(machine, self.limit, is_alone);
                    self.now = machine.now();
                    event
                }
                Some(machine) => Some(Event::new(self.now, EventKind::End(machine.cut_off()))),
            };
            match event.as_ref().map(|event| &event.kind) {
                None => self.current += 1,
                Some(EventKind::End(_)) => self.has_ended[device] = true,
                Some(&EventKind::Infrared { value }) => self.broadcast(value),
                Some(_) => {}
            }
            if let Some(event) = event {
                return Some((device, event));
            }
        }
        None
    }
}
