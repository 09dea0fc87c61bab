//! Lays the local variables out in numbered slots, as a stack would.

use crate::tree::Program;

/// For each routine, the first slot that nothing unfinished beneath it uses. `counts` says how many
/// each needs.
pub(super) fn first_slots(program: &Program, counts: &[usize]) -> Vec<usize> {
    let procedures = program.procedures();
    let above_start_lines = counts[procedures.len()..].iter().copied().max().unwrap_or(0);
    let mut firsts = vec![above_start_lines; procedures.len()];
    firsts.resize(counts.len(), 0);
    raise_above_callers(program, counts, &mut firsts);

    // The rule may come at any moment, so its procedures lie above all the others.
    let background = program.background();
    let is_background = |index: &usize| background.contains(&procedures[*index].name);
    let (rule, others): (Vec<_>, Vec<_>) = (0..procedures.len()).partition(is_background);
    let top = others.into_iter().map(|index| firsts[index] + counts[index]).max();
    for index in rule {
        firsts[index] = top.unwrap_or(above_start_lines);
    }
    raise_above_callers(program, counts, &mut firsts);
    firsts
}

/// The procedures in one circle of calls get the same slots, and save them.
fn raise_above_callers(program: &Program, counts: &[usize], firsts: &mut [usize]) {
    for group in program.call_groups().into_iter().rev() {
        let first = group.iter().map(|&index| firsts[index]).max().unwrap_or(0);
        let end = first + group.iter().map(|&index| counts[index]).max().unwrap_or(0);
        for &index in &group {
            program.procedures()[index].body.walk(&mut |term| {
                if let Some(callee) = term.callee().and_then(|name| program.index_of(name)) {
                    firsts[callee] = firsts[callee].max(end);
                }
            });
        }
        group.into_iter().for_each(|index| firsts[index] = first);
    }
}
