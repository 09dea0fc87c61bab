//! The boards that the page offers, and the program that a request brings.

use logoc::editing::{Analysis, target_line};
use logoc::{Dialect, Image, Optimisation, Source};
use logoc_diagnostics::text::quote;
use serde::Deserialize;

use super::error::{ApiError, ApiResult};

/// What the page holds. The server keeps no copy, so any number of tabs can be open.
#[derive(Deserialize)]
pub struct Program {
    pub text: String,
    /// The id of a board that counts before the `; target:` line, as `--target` does.
    pub board: Option<String>,
    /// Whether it is compiled with `-Os`.
    #[serde(default)]
    pub small: bool,
}

impl Program {
    pub fn optimisation(&self) -> Optimisation {
        if self.small { Optimisation::Size } else { Optimisation::Literal }
    }
}

/// One entry of the page's list of boards.
pub struct BoardChoice {
    /// What a `; target:` line calls it.
    pub id: String,
    pub dialect: Dialect,
    pub facts: &'static logoc_dialects::Dialect,
}

impl BoardChoice {
    /// `path` is its id, unless it is built in.
    pub fn new(facts: &'static logoc_dialects::Dialect, path: Option<String>) -> Self {
        let is_built_in = logoc_dialects::built_in(&facts.name) == Some(facts);
        let id = path.filter(|_| !is_built_in).unwrap_or_else(|| facts.name.clone());
        Self { id, dialect: logoc::internal::dialect(facts), facts }
    }
}

pub struct Workspace {
    file_name: String,
    boards: Vec<BoardChoice>,
    default: String,
    /// Whether `--target` has named the default.
    is_default_forced: bool,
}

impl Workspace {
    pub fn new(file_name: String, default: BoardChoice, is_default_forced: bool) -> Self {
        let boards =
            logoc_dialects::built_ins().map(|facts| BoardChoice::new(facts, None)).collect();
        let mut workspace =
            Self { file_name, boards, default: default.id.clone(), is_default_forced };
        workspace.add(default);
        workspace
    }

    pub fn add(&mut self, board: BoardChoice) {
        if self.board(&board.id).is_err() {
            self.boards.push(board);
        }
    }

    pub fn boards(&self) -> &[BoardChoice] {
        &self.boards
    }

    /// What messages and downloads call the program.
    pub fn file_name(&self) -> &str {
        &self.file_name
    }

    /// The file's name without its extension.
    pub fn file_stem(&self) -> &str {
        let stem = self.file_name.rsplit_once('.').map(|(stem, _)| stem);
        stem.filter(|stem| !stem.is_empty()).unwrap_or(&self.file_name)
    }

    pub fn forced_board(&self) -> Option<&str> {
        if self.is_default_forced { Some(&self.default) } else { None }
    }

    pub fn board(&self, id: &str) -> ApiResult<&BoardChoice> {
        self.boards.iter().find(|board| board.id == id).ok_or_else(|| {
            ApiError::new(
                format!("the page has no board called {}", quote(id)),
                "Choose one from the list of boards. A dialect file is read only as `logoc serve` \
                 starts, and `logoc check` says what is wrong with one.",
            )
        })
    }

    pub fn default_board(&self) -> &BoardChoice {
        self.board(&self.default).expect("the default is among the boards")
    }

    /// The board that `program` is for.
    pub fn board_of(&self, program: &Program) -> ApiResult<&BoardChoice> {
        let named = program.board.clone().or_else(|| Some(target_line(&program.text)?.target));
        self.board(named.as_ref().unwrap_or(&self.default))
    }

    pub fn source<'a>(&'a self, text: &'a str) -> Source<'a> {
        Source::new(&self.file_name, text)
    }

    /// The page has no `--lib`, so every driver can be called.
    pub fn analyse(
        &self,
        text: &str,
        board: &BoardChoice,
        level: Optimisation,
    ) -> ApiResult<Analysis> {
        let mut options = logoc::Options::default();
        (options.optimisation, options.libraries) = (level, board.dialect.libraries());
        Ok(logoc::analyse(self.source(text), &board.dialect, &options)?)
    }

    /// The analysis of `program` on its own board.
    pub fn compile(&self, program: &Program) -> ApiResult<Analysis> {
        self.analyse(&program.text, self.board_of(program)?, program.optimisation())
    }
}

/// The compiled program, or else its first error.
pub fn image(analysis: &Analysis) -> ApiResult<&Image> {
    analysis.image().ok_or_else(|| {
        ApiError::new("the program has an error", "Mend what the messages under the editor say.")
    })
}
