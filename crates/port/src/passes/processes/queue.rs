//! Sounds and infrared bytes that wait for the foreground.
//!
//! They take time, so the rule must not do them. A machine leaves a request in globals, and sleeps
//! for as long as the old command took. Beeps are counted. For the rest each process has one place.

use logoc_dialects::Operation::{self, Beep, Note, SendInfrared};

use crate::tree::build::{apply, call, decrease, global, if_then, primitive, set_global, variable};
use crate::tree::{Helper, Name, Program, Term};

/// The globals in which a request waits.
#[derive(Clone, Debug)]
pub(super) enum Request {
    Beep {
        count: Name,
    },
    /// There is one while `tenths` is more than 0.
    Note {
        pitch: Name,
        tenths: Name,
    },
    Send {
        byte: Name,
        flag: Name,
    },
}

#[derive(Debug, Default)]
pub(super) struct Queue {
    /// Each with its operation and the name of its process.
    requests: Vec<(Operation, String, Request)>,
}

impl Queue {
    /// Where `process` asks for `operation`.
    pub fn request(
        &mut self,
        operation: Operation,
        process: &str,
        program: &mut Program,
    ) -> Request {
        let owner = if operation == Beep { "" } else { process };
        if let Some((.., request)) =
            self.requests.iter().find(|(kind, name, _)| *kind == operation && name == owner)
        {
            return request.clone();
        }
        let mut declare = |purpose: &str| program.fresh_global(&format!("{process}-{purpose}"));
        let request = match operation {
            Note => Request::Note { pitch: declare("pitch"), tenths: declare("length") },
            SendInfrared => Request::Send { byte: declare("byte"), flag: declare("sends") },
            _ => Request::Beep { count: program.fresh_global("beeps") },
        };
        self.requests.push((operation, owner.to_owned(), request.clone()));
        request
    }

    /// The globals that are more than 0 while a request waits.
    pub fn flags(&self) -> impl Iterator<Item = &Name> {
        self.requests.iter().map(|(.., request)| match request {
            Request::Beep { count: flag }
            | Request::Note { tenths: flag, .. }
            | Request::Send { flag, .. } => flag,
        })
    }

    /// Commands that carry out one request from each place that holds any.
    pub fn serve(&self, program: &mut Program) -> Vec<Term> {
        let serve = |((_, owner, request), flag): (&(Operation, String, Request), &Name)| {
            let (operation, name, inputs, values): (_, _, &[_], _) = match request {
                Request::Beep { count } => {
                    return if_then(global(flag).above(0), [decrease(count, 1), primitive(Beep)]);
                }
                Request::Note { pitch, tenths } => {
                    (Note, "play", &["pitch", "tenths"], vec![pitch, tenths])
                }
                Request::Send { byte, .. } => (SendInfrared, "send", &["byte"], vec![byte]),
            };
            let purpose =
                &format!("Frees the place of `{owner}` in the queue, and does what was there.");
            let helper = Helper { name: &format!("{name}-for-{owner}"), inputs, purpose };
            let command = apply(operation, inputs.iter().map(|input| variable(input)));
            let helper = program.helper(helper, |_| vec![set_global(flag, 0), command]);
            if_then(global(flag).above(0), [call(&helper, values.into_iter().map(global))])
        };
        self.requests.iter().zip(self.flags()).map(serve).collect()
    }
}
