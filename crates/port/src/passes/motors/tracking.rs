//! A global that says which motors are selected, with a small number for each selection.

use logoc_dialects::MotorSet;

use super::Board;
use crate::job::Report;
use crate::tree::build::{global, if_then, set_global, variable};
use crate::tree::{Helper, Kind, Name, Program, Term};

pub(super) struct Tracker<'a> {
    board: Board<'a>,
    global: Name,
    /// Every selection of new motors that the program can make. Each stands for its place, from 1.
    selections: Vec<MotorSet>,
}

impl<'a> Tracker<'a> {
    pub fn new(program: &mut Program, board: Board<'a>, report: &mut Report) -> Self {
        let mentioned = |term: &Term| {
            let numbered = if let Kind::NumberOf(motors) = term.kind { Some(motors) } else { None };
            [term.selections(), numbered.or(term.selected()).as_slice()].concat()
        };
        let old = program.terms(|_| true).into_iter().flat_map(mentioned);
        let old = old.chain([board.job.from.motors.power_on_selection()]);
        let mut selections = Vec::from_iter(old.map(|motors| board.wiring.moved(motors)));
        selections.sort();
        selections.dedup();
        let global = program.fresh_global("selected");
        report.changed(format!("`{global}` keeps track of which motors are selected."));
        Self { board, global, selections }
    }

    fn number(&self, motors: MotorSet) -> i16 {
        self.selections.partition_point(|&other| other <= motors) as i16
    }

    /// Whether the new `motors` are the ones selected.
    pub fn are_selected(&self, motors: MotorSet) -> Term {
        global(&self.global).equals(self.number(motors))
    }

    /// A helper that selects the new `motors`.
    pub fn selector(&self, motors: MotorSet, program: &mut Program) -> Name {
        let (letters, number) = (self.board.letters(motors), self.number(motors));
        let name = &format!("select-{letters}");
        let purpose = &format!("Selects {letters}, which is selection {number}.");
        // The global is set first, in case a rule comes between the two and goes by it.
        let body = vec![set_global(&self.global, number), self.board.selector(motors).joined()];
        program.helper(Helper { name, inputs: &[], purpose }, |_| body)
    }

    /// Replaces a term that [tracks the selection](Term::tracks_selection).
    pub fn spell_out(&self, term: &mut Term, program: &mut Program) {
        match term.kind {
            Kind::Selection => return term.replace(global(&self.global)),
            Kind::NumberOf(old) => {
                return term.replace(self.number(self.board.wiring.moved(old)).into());
            }
            _ => {}
        }
        let purpose = "Brings back an earlier selection, by its number.";
        let helper = Helper { name: "reselect", inputs: &["selection"], purpose };
        term.kind = Kind::Call(program.helper(helper, |_| {
            let selectable =
                self.selections.iter().filter(|&&motors| self.board.has_selector(motors));
            let cases = selectable.map(|&motors| {
                let is_meant = variable("selection").equals(self.number(motors));
                if_then(is_meant, [self.board.selector(motors)])
            });
            std::iter::once(set_global(&self.global, variable("selection"))).chain(cases).collect()
        }));
    }
}
