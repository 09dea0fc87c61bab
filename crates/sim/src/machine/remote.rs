//! Inputs as they arrive, and the remote-control codes among them that start and stop programs.

use super::{Machine, State};
use crate::{Input, Milliseconds, Setting};

impl Machine<'_> {
    /// Sets an input. An idle board obeys a remote control, and one with processes always does.
    pub(super) fn apply(&mut self, Setting { input, value, .. }: Setting) {
        self.board.set(input, value);
        let (dialect, code) = (self.dialect(), value as u8);
        let listens = match self.state {
            State::Idle => true,
            State::Running => dialect.has_processes(),
            State::Failing { .. } => false,
        };
        if input != Input::Infrared || !listens || !self.board.obeys_remote {
            return;
        }
        if dialect.infrared.stops.contains(&code) {
            self.stop();
        } else if let Some(line) = dialect.infrared.line_started_by(code) {
            self.toggle_line(line);
        }
    }

    /// Whether the infrared `code` would make it run again, once it has finished.
    pub(crate) fn is_started_by(&self, code: u8) -> bool {
        self.board.obeys_remote && self.dialect().infrared.line_started_by(code).is_some()
    }

    /// Whether the infrared `code` would start or stop a start line.
    pub(crate) fn obeys(&self, code: u8) -> bool {
        let stops = self.board.obeys_remote && self.dialect().infrared.stops.contains(&code);
        stops || self.is_started_by(code)
    }

    /// Whether its script holds a remote-control code, before `limit`, that it would obey.
    pub(crate) fn expects_remote_code(&self, limit: Milliseconds) -> bool {
        let mut coming = self.script.iter().take_while(|setting| setting.ms < limit);
        coming.any(|setting| setting.input == Input::Infrared && self.obeys(setting.value as u8))
    }

    /// Moves an idle machine on to `moment`, with its inputs set as by then, and no events.
    pub(crate) fn catch_up(&mut self, moment: Milliseconds) {
        while let Some(setting) = self.script.pop_front_if(|setting| setting.ms <= moment) {
            self.board.set(setting.input, setting.value);
        }
        self.board.events.clear();
        self.advance(moment);
    }
}
