//! Takes the processes out of the tree, and leaves placeholders where they were started or stopped.
//!
//! A process joins the family of whoever starts it, unless `launch` does. So a procedure that
//! starts or stops processes is copied for each further family that calls it.

use std::collections::HashMap;

use logoc_diagnostics::Span;
use logoc_dialects::Operation;

use super::desugar;
use super::process::{Inherited, Process, Processes, Role};
use super::selection::{self, Liveness, Use};
use super::timing::Timing;
use crate::job::Job;
use crate::tree::build::{block, nothing, select, sequence};
use crate::tree::{FamilyId, Kind, Name, ProcessId, Program, Routine, Search, Source, Term};

/// The family of each start line. Only one line runs at a time, so they can share it.
const LINE_FAMILY: FamilyId = FamilyId(0);

pub(super) fn is_process_word(term: &Term) -> bool {
    term.is(Operation::StopRules) || term.starts_task() && !term.is(Operation::When)
}

pub(super) fn extract(program: &mut Program, job: &Job<'_>) -> Processes {
    let old = program.clone();
    let mut extractor = Extractor {
        job,
        old: &old,
        timing: Timing::of(&old, job.from),
        liveness: Liveness::of(&old),
        involves_processes: Search::new(&old, is_process_word),
        involves_family: Search::new(&old, |term| {
            is_process_word(term) && !term.is(Operation::Launch)
        }),
        cuts_onfor: may_cut_onfor(&old),
        processes: Vec::new(),
        by_site: HashMap::new(),
        copies: HashMap::new(),
        unvisited: Vec::new(),
    };
    for line in 0..program.start_lines.len() {
        let root = &old[old.root(line)];
        let (name, title) = match root.source {
            Source::Procedure { .. } => (root.name.to_string(), format!("`{}`", root.name)),
            _ => (format!("menu-{}", root.name), format!("start line {}", root.name)),
        };
        extractor.add(&name, title, Role::Main { line }, LINE_FAMILY);
    }
    for line in 0..program.start_lines.len() {
        let mut body = std::mem::take(&mut program.start_lines[line].body);
        extractor.visit(&mut body, LINE_FAMILY, program);
        program.start_lines[line].body = body;
    }
    extractor.finish(program);

    let mut processes = Processes { list: extractor.processes, set_ups: Vec::new() };
    let (timing, liveness) = (Timing::of(program, job.from), Liveness::of(program));
    for line in 0..program.start_lines.len() {
        let root = old.root(line);
        let statements = &program[root].body.operands;
        let length = set_up_length(statements, &timing);
        let main = &mut processes.list[line];
        main.body = block(statements[length..].to_vec());
        let known = main.body.statements().next().and_then(|first| liveness.known_before(first));
        main.inherited = Inherited::new(liveness.use_of(&main.body), known);
        processes.set_ups.push((root, length));
    }
    processes
}

/// How many of `statements` can run at once and stay where they are, whatever becomes of the rest.
fn set_up_length(statements: &[Term], timing: &Timing<'_>) -> usize {
    let declares = |statement: &Term| statement.any(&mut |term| matches!(term.kind, Kind::Let(_)));
    let is_instant = |statement: &Term| !timing.waits(statement) && !statement.may_leave();
    if statements.iter().all(is_instant) {
        return statements.len();
    }
    statements.iter().take_while(|statement| is_instant(statement) && !declares(statement)).count()
}

/// Whether a `stoprules` may find another process in the middle of an `onfor`.
fn may_cut_onfor(program: &Program) -> bool {
    let in_process = |operation| {
        let search = Search::new(program, |term| term.is(operation));
        program
            .terms(Term::starts_task)
            .iter()
            .flat_map(|task| &task.operands)
            .any(|operand| search.finds(operand))
    };
    in_process(Operation::OnFor)
        || in_process(Operation::StopRules) && program.has(Operation::OnFor)
}

/// Code whose placeholders are still to be put in.
enum Unvisited {
    Procedure(Name),
    Process(ProcessId),
}

struct Extractor<'a> {
    job: &'a Job<'a>,
    old: &'a Program,
    timing: Timing<'a>,
    liveness: Liveness,
    involves_processes: Search<'a>,
    involves_family: Search<'a>,
    /// Whether `stoprules` may have to switch motors off, and so change the selection.
    cuts_onfor: bool,
    processes: Vec<Process>,
    /// What stands for each command that starts a process, in each family that runs it.
    by_site: HashMap<(Option<Span>, Option<FamilyId>), ProcessId>,
    /// For each procedure, its name in each family that calls it.
    copies: HashMap<Name, Vec<(FamilyId, Name)>>,
    unvisited: Vec<(Unvisited, FamilyId)>,
}

impl Extractor<'_> {
    fn add(&mut self, wish: &str, title: String, role: Role, family: FamilyId) -> ProcessId {
        let is_taken = |name: &String| self.processes.iter().any(|process| process.name == *name);
        let numbered = (2..).map(|number| format!("{wish}-{number}"));
        let name = std::iter::once(wish.to_owned()).chain(numbered).find(|name| !is_taken(name));
        let (name, body, inherited) = (name.unwrap_or_default(), block([]), Inherited::Nothing);
        self.processes.push(Process {
            name,
            title,
            role,
            family,
            body,
            command: nothing(),
            inherited,
        });
        ProcessId(self.processes.len() - 1)
    }

    fn finish(&mut self, program: &mut Program) {
        while !self.unvisited.is_empty() {
            for (code, family) in std::mem::take(&mut self.unvisited) {
                match code {
                    Unvisited::Procedure(name) => {
                        let Some(id) = program.id_of(&name) else { continue };
                        let mut body = std::mem::take(&mut program[id].body);
                        self.visit(&mut body, family, program);
                        program[id].body = body;
                    }
                    Unvisited::Process(id) => {
                        let mut body = std::mem::take(&mut self.processes[id.0].body);
                        self.visit(&mut body, family, program);
                        self.processes[id.0].body = body;
                    }
                }
            }
        }
    }

    /// Rewrites `code`, which a process of `family` runs.
    fn visit(&mut self, code: &mut Term, family: FamilyId, program: &mut Program) {
        for index in 0..code.operands.len() {
            let (term, later) = code.operands[index..].split_at_mut(1);
            let term = &mut term[0];
            let starts_task = term.starts_task();
            for operand in
                term.operands.iter_mut().filter(|operand| starts_task && !operand.is_block())
            {
                self.visit_term(operand, family, program);
            }
            if starts_task {
                term.replace_with(|start| self.start(start, family, program));
            } else if term.is(Operation::StopRules) {
                let stop = Term::new(Kind::StopFamily(family), []).standing_for(term);
                let is_live = self.liveness.use_of_all(&*later) != Use::Replaces;
                let [before, after] = if self.cuts_onfor && is_live {
                    selection::preserve(term.selection(), "own-motors", program)
                } else {
                    Default::default()
                };
                term.replace(sequence(before.into_iter().chain([stop]).chain(after)));
            } else {
                self.visit_term(term, family, program);
            }
        }
        code.splice_sequences();
    }

    fn visit_term(&mut self, term: &mut Term, family: FamilyId, program: &mut Program) {
        self.visit(term, family, program);
        if let Kind::Call(name) = &mut term.kind
            && self.involves_processes.finds_in(name)
        {
            *name = self.copy_for(name, family, program);
        }
    }

    /// The name of `procedure` for `family`. The first family to call it gets the original.
    fn copy_for(&mut self, procedure: &Name, family: FamilyId, program: &mut Program) -> Name {
        let copies = self.copies.entry(procedure.clone()).or_default();
        let serves_all = !self.involves_family.finds_in(procedure);
        if let Some((_, name)) = copies.iter().find(|(owner, _)| serves_all || *owner == family) {
            return name.clone();
        }
        let mut name = procedure.clone();
        if let Some(original) = self.old.procedure(procedure).filter(|_| !copies.is_empty()) {
            name = program.fresh_name(procedure);
            let source = Source::Added(format!("`{procedure}`, for another family of processes."));
            program.add(Routine { name: name.clone(), source, ..original.clone() });
        }
        copies.push((family, name.clone()));
        self.unvisited.push((Unvisited::Procedure(name.clone()), family));
        name
    }

    /// What stands in the place of `command`, which starts a process.
    fn start(&mut self, command: Term, parent: FamilyId, program: &mut Program) -> Term {
        if let Some(inlined) = self.inline_launch(&command) {
            return inlined;
        }
        let is_launch = command.is(Operation::Launch);
        let site = (command.span(), (!is_launch).then_some(parent));
        let period = command.is(Operation::Every).then(|| command.operands[0].clone());
        let id = match self.by_site.get(&site) {
            Some(&id) => id,
            None => {
                let family = if is_launch { FamilyId(self.processes.len()) } else { parent };
                let id = self.new_process(&command, family, program);
                *self.by_site.entry(site).or_insert(id)
            }
        };
        let process = &self.processes[id.0];
        let keep_period =
            period.and_then(|period| desugar::keep_period(period, &process.name, program));
        let keep_motors = (process.inherited == Inherited::Kept)
            .then(|| selection::keep(&process.motors(program)));
        let start = Term::new(Kind::Start(id), []).standing_for(&command);
        sequence(keep_period.into_iter().chain(keep_motors).chain([start]))
    }

    /// The commands of a `launch` that is over at once, if they can simply stand in its place.
    fn inline_launch(&self, command: &Term) -> Option<Term> {
        let body = command.operands.first().filter(|_| command.is(Operation::Launch))?;
        if self.timing.waits(body) || self.involves_processes.finds(body) {
            return None;
        }
        let selects = self.liveness.may_select(body);
        let restore = if selects { select(command.selection()?) } else { nothing() };
        Some(sequence(body.operands.iter().cloned().chain([restore]).map(Term::joined)))
    }

    fn new_process(
        &mut self,
        command: &Term,
        family: FamilyId,
        program: &mut Program,
    ) -> ProcessId {
        let word = command.operation().and_then(|operation| self.job.from.word_for(operation));
        let word = word.map_or("process", |word| &word.name);
        let line = command.span().map_or(0, |span| self.job.line(span));
        let statements =
            Vec::from_iter(command.operands.last().into_iter().flat_map(Term::statements));
        let name = match statements[..] {
            [Term { kind: Kind::Call(name), .. }] => name.to_string(),
            _ => format!("{word}-{line}"),
        };
        let title = format!("the `{word}` of line {line}");
        let inherits =
            self.liveness.use_of_all(command.operands.iter().filter(|operand| operand.is_block()));

        // A ticker is stepped before its `every`, so that no time is lost between them.
        let ticker = desugar::needs_ticker(command, &self.timing).then(|| {
            let title = format!("the period of {title}");
            self.add(&format!("{name}-period"), title, Role::Ticker, family)
        });
        let role = if command.is(Operation::WhenProcess) { Role::When } else { Role::Other };
        let id = self.add(&name, title, role, family);
        let name = self.processes[id.0].name.clone();
        self.processes[id.0].inherited = Inherited::new(inherits, command.selection());
        if let Some(ticker) = ticker {
            self.processes[ticker.0].body = desugar::ticker(command, &name, program);
        }
        self.processes[id.0].body = desugar::body(command, &name, ticker, &self.timing, program);
        self.processes[id.0].command = command.clone();
        self.unvisited.push((Unvisited::Process(id), family));
        id
    }
}
