//! Which procedures may be entered again before they have ended: by recursion, or by the rule.

use std::collections::{HashMap, HashSet};

use logoc_dialects::Operation::{Loop, Repeat, WaitUntil};

use crate::tree::{Kind, Name, Program, Routine, Search, Term};

pub(super) struct Reentry {
    /// For each procedure, the number of its circle of calls.
    groups: HashMap<Name, usize>,
    /// The procedures that the rule calls, and the foreground too once the rule is set.
    shared: HashSet<Name>,
}

impl Reentry {
    pub fn of(program: &Program) -> Self {
        let mut groups = HashMap::new();
        for (number, group) in program.call_groups().into_iter().enumerate() {
            groups.extend(
                group.into_iter().map(|index| (program.procedures()[index].name.clone(), number)),
            );
        }
        let sets_rule = Search::new(program, Term::starts_task);
        let roots = (0..program.start_lines.len()).map(|line| &program[program.root(line)].body);
        let after_rule = roots
            .flat_map(|root| root.statements().skip_while(|statement| !sets_rule.finds(statement)));
        Self { groups, shared: &program.background() & &program.called_from(after_rule) }
    }

    pub fn is_interrupted(&self, procedure: &Routine) -> bool {
        self.shared.contains(&procedure.name)
    }

    /// Whether `call`, which stands in `routine`, may lead back there while that has more to do.
    pub fn leads_back(&self, routine: &Routine, call: &Term) -> bool {
        let is_jump = routine.tail_call().is_some_and(|jump| std::ptr::eq(jump, call));
        let group = call.callee().and_then(|callee| self.groups.get(callee));
        !is_jump && group.is_some() && group == self.groups.get(&routine.name)
    }

    /// Whether entering `routine` again may spoil its `variable`. If procedures share their
    /// globals, any procedure on the way may need that one.
    pub fn may_spoil(&self, routine: &Routine, variable: &Name, are_shared: bool) -> bool {
        let reenters = |term: &Term| self.leads_back(routine, term);
        let mut liveness = Liveness { variable, reenters: &reenters, is_read_after: false };
        liveness.visit(&routine.body, false);
        self.is_interrupted(routine)
            || liveness.is_read_after
            || are_shared && routine.body.any(&mut |term| reenters(term))
    }
}

/// Finds out whether a variable is live across a call that reenters its procedure.
struct Liveness<'a> {
    variable: &'a Name,
    reenters: &'a dyn Fn(&Term) -> bool,
    is_read_after: bool,
}

impl Liveness<'_> {
    /// Whether such a call may be the last thing to have touched the variable, after `term`.
    fn visit(&mut self, term: &Term, mut is_spoilt: bool) -> bool {
        let repeats = matches!(term.operation(), Some(Repeat | Loop | WaitUntil));
        for operand in &term.operands {
            // A pass that makes such a call may come before the next one.
            is_spoilt |=
                repeats && operand.is_block() && operand.any(&mut |term| (self.reenters)(term));
            // A block may be skipped, so what it assigns does not count.
            is_spoilt = self.visit(operand, is_spoilt) || is_spoilt && operand.is_block();
        }
        match &term.kind {
            Kind::Variable(name) => self.is_read_after |= is_spoilt && name == self.variable,
            Kind::Let(name) | Kind::SetVariable(name) if name == self.variable => return false,
            _ => {}
        }
        is_spoilt || (self.reenters)(term)
    }
}
