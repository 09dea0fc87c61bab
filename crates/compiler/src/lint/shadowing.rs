//! Inputs that lose their colon and become the global of the same name.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_syntax::ast::{ExpressionKind, Meaning, Procedure};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::Context;
use crate::codes;

/// `to drive :speed setpower speed end`, where `speed` is a global too.
pub(super) fn check(
    procedure: &Procedure,
    context: Context<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let namesake = |key| match context.ast.scope.get(key) {
        Some((global @ Meaning::Global(_), _)) => Some(global),
        _ => None,
    };
    if !procedure.inputs.iter().any(|input| namesake(&input.key).is_some()) {
        return;
    }
    let (mut variables, mut first_uses) = (FxHashSet::default(), FxHashMap::default());
    procedure.body.walk(&mut |expression| match &expression.kind {
        ExpressionKind::Variable(name) => {
            variables.insert(name);
        }
        ExpressionKind::Call(call) => {
            first_uses.entry(call.meaning).or_insert(call.word);
        }
        _ => {}
    });
    for input in procedure.inputs.iter().filter(|input| !variables.contains(&input.key)) {
        let Some(&word) = namesake(&input.key).and_then(|global| first_uses.get(&global)) else {
            continue;
        };
        let meant = quote(format!(":{}", context.sources.text(word)));
        let message = format!("{} is the global here, and not the input", context.quote(word));
        diagnostics.push(
            Diagnostic::new(codes::GLOBAL_FOR_INPUT, message)
                .at(word, "no colon")
                .at(input.span, "nothing reads this input")
                .help(format!("To read the input, write {meant}."))
                .fix(Fix::likely(word.before(), ":")),
        );
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::{CRICKET, assert_quiet, assert_warns};

    #[test]
    fn a_global_that_is_read_in_place_of_an_input() {
        assert_warns("global-for-input", &[(CRICKET, "go 1 end to go :x wait x", "`:x`")]);
        assert_quiet(CRICKET, &["go 1 end to go :x setx :x wait x", "go 1 end to go :x wait y"]);
    }
}
