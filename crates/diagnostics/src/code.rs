//! Diagnostic codes, each with its page for `logoc explain`.

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// Nothing is compiled.
    Error,
    /// The program compiles, but may not do what was meant.
    Warning,
}

impl Severity {
    /// `error` or `warning`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

/// A kind of diagnostic. Its name never changes once released. Made by [`codes!`](crate::codes!).
#[derive(Debug)]
pub struct Code {
    /// The name that `--allow` and `logoc explain` take.
    pub name: &'static str,
    /// Whether it is an error or a warning.
    pub severity: Severity,
    /// The lines of the code's doc comment.
    pub documentation: &'static [&'static str],
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Code {}

/// A fenced example on a code's page.
#[derive(Debug)]
pub struct Example {
    /// The fence's language: `logo` or `toml`.
    pub language: &'static str,
    /// Whether the example shows the mistake rather than its correction.
    pub is_wrong: bool,
    /// The lines between the fences.
    pub text: String,
}

impl Code {
    /// The `TOTAL` codes of `lists` as one list, for a crate whose codes fill several files.
    pub const fn concat<const TOTAL: usize>(lists: &[&[&'static Self]]) -> [&'static Self; TOTAL] {
        let mut all = [lists[0][0]; TOTAL];
        let (mut index, mut unfilled) = (0, all.as_mut_slice());
        while index < lists.len() {
            let (part, rest) = unfilled.split_at_mut(lists[index].len());
            part.copy_from_slice(lists[index]);
            (index, unfilled) = (index + 1, rest);
        }
        all
    }

    /// The lines of the page, in Markdown.
    pub fn page(&self) -> impl Iterator<Item = &'static str> {
        self.documentation.iter().map(|line| line.strip_prefix(' ').unwrap_or(line))
    }

    /// The first line of the page.
    pub fn summary(&self) -> &'static str {
        self.page().next().unwrap_or_default()
    }

    /// The examples, whose fences are marked like `logo,wrong` and `logo,right`.
    pub fn examples(&self) -> Vec<Example> {
        let mut examples = Vec::new();
        let mut lines = self.page();
        while let Some(line) = lines.next() {
            let fence = line.strip_prefix("```").and_then(|marks| marks.split_once(','));
            if let Some((language, verdict)) = fence {
                let inside = lines.by_ref().take_while(|line| *line != "```");
                let text = inside.flat_map(|line| [line, "\n"]).collect();
                examples.push(Example { language, is_wrong: verdict == "wrong", text });
            }
        }
        examples
    }
}

/// Declares a constant for each diagnostic code, and `ALL`, which lists them.
///
/// A code's doc comment is its page: a one-line summary, an explanation, and then examples
/// fenced as `logo,wrong` and `logo,right`, which the tests compile.
#[macro_export]
macro_rules! codes {
    ($($(#[doc = $line:literal])+ $severity:ident $constant:ident = $name:literal;)+) => {
        $(
            $(#[doc = $line])+
            pub const $constant: &$crate::Code = &$crate::Code {
                name: $name,
                severity: $crate::Severity::$severity,
                documentation: &[$($line),+],
            };
        )+

        /// Every code of this module.
        pub const ALL: &[&$crate::Code] = &[$($constant),+];
    };
}
