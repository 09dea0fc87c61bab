//! Inputs and globals that are used, but were never made.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::Operation;
use rustc_hash::FxHashSet;

use super::{Detective, Scene};
use crate::ast::Meaning;
use crate::{Token, TokenKind, codes, spelling};

impl Detective<'_> {
    pub(super) fn unknown_variable(
        &mut self,
        name: &str,
        span: Span,
        scene: &mut Scene<'_>,
    ) -> Option<Diagnostic> {
        let written = self.reader.sources.text(span);
        let message = match scene.frame {
            Some(frame) => format!(
                "{} has no input called {}",
                quote(self.reader.sources.text(frame.name.span)),
                quote(written)
            ),
            None => format!("there is no input called {} here", quote(written)),
        };
        let error = Diagnostic::new(codes::UNKNOWN_INPUT, message).at(span, "unknown input");
        if let Some((Meaning::Global(_), _)) = self.reader.scope.get(name) {
            let bare: String = written.chars().skip(1).collect();
            let help =
                format!("It is a global, and globals have no colon. Write {}.", quote(&bare));
            return Some(error.help(help).fix(Fix::certain(span, bare)));
        }
        if let Some(error) = self.glued(span, scene) {
            return Some(error);
        }
        if let Some(guess) = self.search(name, scene.variables.iter().map(String::as_str)) {
            let is_use =
                |it: &Token| matches!(&it.kind, TokenKind::Variable(name) if name == guess);
            // If the input is never used as it is spelt, the slip may as well be in the header.
            if !scene.tokens.iter().any(is_use) {
                scene.attempted.insert(name.into());
            }
            let guess = format!(":{guess}");
            return Some(
                error
                    .help(format!("Did you mean {}?", quote(&guess)))
                    .fix(Fix::likely(span, guess)),
            );
        }
        let help = match scene.frame {
            Some(frame) => {
                let header = format!("{} {written}", self.reader.sources.text(frame.header));
                format!(
                    "To make it an input, write {}. A procedure sees only its own inputs.",
                    quote(header)
                )
            }
            None => "Only procedures have inputs. Write a number or a global here.".into(),
        };
        // One missing input is one mistake, however often it is used.
        let owner = scene.frame.map_or("", |frame| &frame.name.key);
        self.lacking_input.insert(owner.into());
        self.reported.insert(format!("{owner} :{name}")).then(|| error.help(help))
    }

    pub(super) fn set_input(&self, name: &str, span: Span) -> Diagnostic {
        let help = match self.reader.dialect.word_for(Operation::SetInput) {
            Some(make) => format!("Change it with {}.", quote(format!("{} \"{name} 5", make.name))),
            None => "An input cannot be changed on this board. Copy it into a global, and change \
                     that."
                .into(),
        };
        Diagnostic::new(
            codes::UNKNOWN_WORD,
            format!("{} is not a global, so it has no `set` word", quote(format!(":{name}"))),
        )
        .at(span, "only a `global` has one")
        .help(help)
    }

    /// Whether the program both sets and reads a variable of this name, and declares none.
    pub(super) fn is_undeclared_global(&self, key: &str) -> bool {
        let scope = self.reader.scope;
        let assigned = self.assigned.get_or_init(|| {
            let words = self.files.iter().copied().flatten().filter_map(Token::word);
            let unknown: FxHashSet<_> = words.filter(|word| !scope.knows(word)).collect();
            let names = unknown.iter().filter_map(|word| word.strip_prefix("set"));
            names.filter(|name| unknown.contains(name) && spelling::is_name(name)).collect()
        });
        assigned.contains(key)
            || key.strip_prefix("set").is_some_and(|name| assigned.contains(name))
    }

    pub(super) fn undeclared_global(&mut self, key: &str, span: Span) -> Option<Diagnostic> {
        let name = key.strip_prefix("set").filter(|name| spelling::is_name(name)).unwrap_or(key);
        let is_new = self.reported.insert(name.into());
        self.reported.insert(format!("set{name}"));
        let help = format!(
            "Declare it with {} at the top of the file. Then {} changes it.",
            quote(format!("global [{name}]")),
            quote(format!("set{name} 5"))
        );
        is_new.then(|| {
            Diagnostic::new(
                codes::UNDECLARED_GLOBAL,
                format!("there is no global called {}", quote(name)),
            )
            .at(span, "it is used here")
            .help(help)
        })
    }
}
