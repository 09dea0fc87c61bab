//! Names that are taken on the new board, local variables where it has none, and too many globals.
//!
//! A local variable becomes a global. Procedures that are never unfinished at the same time can
//! share theirs, and what still does not fit goes into an array.

use std::collections::{HashMap, HashSet};

use logoc_compiler::ir::{Kind, ProcedureId};
use logoc_diagnostics::Span;
use logoc_dialects::Pass;
use logoc_syntax::ast::{ArrayId, Call, ExpressionKind, GlobalId, Meaning};
use logoc_syntax::spelling::key;

use super::additions::Additions;
use super::phrase::Phrase;
use super::saving::must_save;
use super::words::Port;
use super::{Porter, Setting, tasks};

/// Where a variable is kept: the words that read it, and those that set it.
#[derive(Clone)]
pub(super) struct Cell {
    read: String,
    pub write: String,
}

impl Cell {
    fn global(name: &str) -> Self {
        Self { read: name.to_owned(), write: format!("set{name}") }
    }

    fn element(array: &str, index: usize) -> Self {
        Self { read: format!("aget {array} {index}"), write: format!("aset {array} {index}") }
    }

    pub fn value(&self) -> Phrase {
        Phrase { is_open: self.read.contains(' '), ..Phrase::atom(&self.read) }
    }
}

/// A variable of a procedure that needs a cell.
#[derive(Clone)]
pub(super) struct Local {
    pub name: String,
    pub is_input: bool,
    /// Whether its procedure has to put the old value back.
    pub is_saved: bool,
    pub cell: Cell,
}

#[derive(Default)]
pub(super) struct Plan {
    /// The new spelling of each use of a name that changes.
    spellings: HashMap<Meaning, String>,
    /// The old name and the new, for the report.
    pub renamed: Vec<(String, String)>,
    locals: HashMap<ProcedureId, Vec<Local>>,
    /// The procedures that a rule may enter while the foreground needs their cells.
    pub interrupting: HashSet<ProcedureId>,
    /// The globals that hold local variables.
    pub globals: Vec<String>,
    /// The program's own globals that have moved into the array.
    pub spilled: Vec<GlobalId>,
    /// The name and the length of that array.
    pub array: Option<(String, usize)>,
}

/// The variables that each procedure changes, by index, if the new board cannot.
fn assigned(Setting { survey, to, .. }: Setting<'_>, id: ProcedureId) -> Vec<usize> {
    let mut indices = std::collections::BTreeSet::new();
    let program = survey.program;
    program
        .procedures
        .get(id.0)
        .unwrap_or_else(|| &program.start_lines[id.0 - program.procedures.len()])
        .body
        .walk(&mut |node| {
            if let Kind::SetInput(index) = node.kind
                && !to.uses(Pass::Locals)
            {
                indices.insert(index);
            }
        });
    indices.into_iter().collect()
}

/// The procedures, and then the start lines, which can have local variables too.
fn routines(setting: Setting<'_>) -> impl Iterator<Item = ProcedureId> {
    (0..setting.survey.program.routines().count()).map(ProcedureId)
}

/// Whether each variable can have a global of its own.
pub(super) fn fit(setting: Setting<'_>, room: usize) -> bool {
    setting.ast.globals.len()
        + routines(setting).map(|id| assigned(setting, id).len()).sum::<usize>()
        <= room
}

impl Plan {
    pub fn of(
        setting: Setting<'_>,
        room: usize,
        tasks: &tasks::Plan<'_>,
        additions: &mut Additions,
    ) -> Self {
        let mut plan = Self::default();
        plan.rename(setting, additions);
        let assigned: Vec<_> = routines(setting).map(|id| assigned(setting, id)).collect();
        let counts: Vec<_> = assigned.iter().map(Vec::len).collect();
        let first_slots = (!fit(setting, room)).then(|| first_slots(setting, &counts));
        plan.interrupting = tasks.interrupting_procedures(setting.survey, first_slots.is_some());

        let ends = first_slots.iter().flatten().zip(&counts).map(|(first, count)| first + count);
        let shared = plan.make_room(setting, room, ends.max().unwrap_or(0), additions);
        for (id, routine) in routines(setting).zip(setting.survey.program.routines()) {
            for (place, &index) in assigned[id.0].iter().enumerate() {
                let name = routine.inputs.iter().chain(&routine.locals).nth(index);
                let name = name.cloned().unwrap_or_default();
                let cell = match &first_slots {
                    Some(first_slots) => shared[first_slots[id.0] + place].clone(),
                    None => plan.new_global(&name, additions),
                };
                let is_saved = plan.interrupting.contains(&id)
                    || must_save(setting.survey, id, index, first_slots.is_some());
                let local = Local { name, is_input: index < routine.inputs.len(), is_saved, cell };
                plan.locals.entry(id).or_default().push(local);
            }
        }
        plan
    }

    fn new_global(&mut self, wish: &str, additions: &mut Additions) -> Cell {
        let name = additions.fresh(wish);
        let cell = Cell::global(&name);
        self.globals.push(name);
        cell
    }

    /// Places the program's globals and then `slots` shared cells, and returns those cells. The
    /// first `room` of them all are globals, and the rest go into an array if there can be one.
    fn make_room(
        &mut self,
        Setting { ast, to, .. }: Setting<'_>,
        room: usize,
        slots: usize,
        additions: &mut Additions,
    ) -> Vec<Cell> {
        let overflow = (ast.globals.len() + slots).saturating_sub(room);
        self.array =
            (overflow > 0 && to.has_arrays()).then(|| (additions.fresh("variables"), overflow));
        let array = self.array.clone();
        let element =
            |place: usize| Some(Cell::element(&array.as_ref()?.0, place.checked_sub(room)?));
        for global in (0..ast.globals.len()).map(GlobalId) {
            if let Some(Cell { read, write }) = element(global.0) {
                self.spellings.insert(Meaning::Global(global), read);
                self.spellings.insert(Meaning::SetGlobal(global), write);
                self.spilled.push(global);
            }
        }
        let cell = |slot: usize| {
            element(ast.globals.len() + slot)
                .unwrap_or_else(|| self.new_global(&format!("local-{}", slot + 1), additions))
        };
        (0..slots).map(cell).collect()
    }

    fn rename(&mut self, Setting { ast, sources, to, .. }: Setting<'_>, additions: &mut Additions) {
        let procedures = ast
            .procedures
            .iter()
            .enumerate()
            .map(|(index, it)| (&it.name, Meaning::Procedure(ProcedureId(index))));
        let globals = ast
            .globals
            .iter()
            .enumerate()
            .map(|(index, it)| (it, Meaning::Global(GlobalId(index))));
        let arrays = ast
            .arrays
            .iter()
            .enumerate()
            .map(|(index, it)| (&it.name, Meaning::Array(ArrayId(index))));
        for (name, meaning) in procedures.chain(globals).chain(arrays) {
            let setter = if let Meaning::Global(global) = meaning {
                Some(Meaning::SetGlobal(global))
            } else {
                None
            };
            if to.word(&name.key).is_some()
                || setter.is_some() && to.word(&format!("set{}", name.key)).is_some()
            {
                let old = sources.text(name.span);
                let new = additions.fresh(&format!("my-{old}"));
                self.spellings.extend(setter.map(|setter| (setter, format!("set{new}"))));
                self.spellings.insert(meaning, new.clone());
                self.renamed.push((old.to_owned(), new));
            }
        }
    }

    pub fn new_name(&self, meaning: Meaning) -> Option<String> {
        self.spellings.get(&meaning).cloned()
    }

    pub fn saves_any(&self) -> bool {
        self.locals.values().flatten().any(|local| local.is_saved)
    }

    pub fn locals(&self, id: Option<ProcedureId>) -> &[Local] {
        id.and_then(|id| self.locals.get(&id)).map_or(&[], Vec::as_slice)
    }
}

/// For each routine: the first shared slot that none of its callers uses. A task may come between
/// at any moment, but its procedures put back what they find.
fn first_slots(setting: Setting<'_>, counts: &[usize]) -> Vec<usize> {
    let (calls, procedures) = (&setting.survey.calls, setting.survey.program.procedures.len());
    let mut firsts = vec![0; counts.len()];
    let under_all = counts[procedures..].iter().copied().max().unwrap_or(0);
    for group in calls.groups().iter().rev() {
        let callers = group
            .iter()
            .flat_map(|&id| calls.callers(id))
            .filter(|caller| !calls.leads_back(*caller, group[0]));
        let first =
            callers.map(|caller| firsts[caller.0] + counts[caller.0]).fold(under_all, usize::max);
        group.iter().for_each(|id| firsts[id.0] = first);
    }
    firsts
}

impl Porter<'_> {
    fn cell(&self, name: &str) -> Option<Cell> {
        self.variables
            .locals(self.procedure)
            .iter()
            .find(|local| local.name == name)
            .map(|it| it.cell.clone())
    }

    pub(super) fn read_variable(&self, name: &str, span: Span) -> Phrase {
        self.cell(name).map_or_else(|| Phrase::atom(self.text(span)), |cell| cell.value())
    }

    /// `let` and `make`.
    pub(super) fn assignment(&mut self, call: &Call) -> Option<Port> {
        let pairs: Vec<_> = match (&call.inputs[0].kind, call.inputs.get(1)) {
            _ if self.to.uses(Pass::Locals) => return None,
            (ExpressionKind::Bindings(bindings), _) => {
                bindings.iter().map(|it| (it.name.key.clone(), &it.value)).collect()
            }
            (ExpressionKind::Quoted(name), Some(value)) => vec![(key(name), value)],
            _ => return None,
        };
        self.changed("Local variables are now globals.");
        let values: Vec<_> = pairs.iter().map(|(_, value)| value.span).collect();
        self.rescue_comments(call.inputs[0].span, &values);
        let stores = pairs.into_iter().map(|(name, value)| {
            Some(format!("{} {}", self.cell(&name)?.write, self.phrase(value)))
        });
        Some(Port::text(stores.collect::<Option<Vec<_>>>()?.join("  ")))
    }
}
