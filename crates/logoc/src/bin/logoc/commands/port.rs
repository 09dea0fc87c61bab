//! `logoc port`

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use clap::Args;
use logoc_compiler::{Compilation, Level};
use logoc_diagnostics::render::wrap;
use logoc_diagnostics::text::mask;
use logoc_diagnostics::{Diagnostic, Sources};
use logoc_dialects::Dialect;
use logoc_port::check::{self, Difference, Verdict};
use logoc_port::compare::{Standalone, WiringNames};
use logoc_port::{Ported, Request, Rewiring, codes};
use logoc_syntax::Unit;
use serde_json::json;

use crate::arguments::{Building, Input, Target};
use crate::failure::{Failure, Outcome};
use crate::files::{self, Content, Output};
use crate::program::Source;
use crate::session::Session;
use crate::target;

/// The width of the report.
const WIDTH: usize = 79;

#[derive(Args)]
pub struct Port {
    /// The program. `-` is standard input
    file: PathBuf,
    /// The board that it was written for, unless its `; target:` comment says
    #[arg(long, value_name = "NAME")]
    from: Option<String>,
    /// The board to rewrite it for
    #[arg(long, value_name = "NAME")]
    to: String,
    /// Where to write the new program
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// Choose the new place of a port or a motor, as in 7=a or c=b
    #[arg(long = "map", value_name = "OLD=NEW")]
    maps: Vec<String>,
    #[command(flatten)]
    building: Building,
}

impl Port {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let input = Input {
            files: vec![self.file.clone()],
            building: self.building.clone(),
            ..Input::default()
        };
        let source = input.read(session)?;
        let from =
            Target { target: self.from.clone(), fallback: None }.stated(&source.files, session)?;
        let help = "Add `--from NAME`. `logoc compare FILE` shows which boards compile it.";
        let from = from
            .ok_or_else(|| Failure::usage("nothing says which board this program is for", help))?;
        let to = target::named(&self.to, session)?;
        let mut rewiring = Rewiring::default();
        self.maps.iter().try_for_each(|map| rewiring.add(map, from, to)).map_err(Failure::Usage)?;
        self.building.check_libraries(from)?;
        let unit = standalone_unit(&source, from, session)?;
        let output = Output::new(&self.output, Content::Source, session)?;

        let target = self.target_name(to);
        let request = Request {
            unit: &unit,
            from,
            to,
            target: &target,
            rewiring: &rewiring,
            level: source.level,
        };
        let ported = logoc_port::port(&session.sources, &request).map_err(Failure::Fault)?;
        let backup = output.keep_backup(ported.text.as_bytes())?;
        output.save(ported.text.as_bytes())?;

        let outcome = session.report(self.diagnostics(&ported, [from, to]));
        let place = if files::is_stream(&self.output) {
            String::new()
        } else {
            format!(", as {}", files::name(&self.output))
        };
        say(&format!("Ported to the {}{place}.", to.title), session);
        if let Some(backup) = backup {
            say(&format!("The file that was there is kept as {}.", files::name(&backup)), session);
        }
        say_list("Rewire", &ported.wiring.instructions(from, to), session);
        say_list("Changed", &ported.changes, session);
        say_verdict(&ported, [from, to], session);
        outcome
    }

    /// What the new file's `; target:` line says. A path there counts from that file's folder.
    fn target_name(&self, to: &Dialect) -> String {
        let folder = files::folder_of(&self.output);
        match std::path::absolute(&self.to) {
            _ if logoc_dialects::built_in(&self.to).is_some() => to.name.clone(),
            Ok(whole) if folder != Path::new(".") => {
                let folder = std::path::absolute(folder).unwrap_or_default();
                whole.strip_prefix(folder).unwrap_or(&whole).display().to_string()
            }
            _ => self.to.clone(),
        }
    }

    /// The port's diagnostics. The one about a difference gets the commands that show it.
    fn diagnostics(&self, ported: &Ported, boards: [&Dialect; 2]) -> Vec<Diagnostic> {
        let difference = ported.verdict.as_ref().and_then(|verdict| verdict.differences.first());
        let with_commands = |diagnostic: Diagnostic| match difference {
            Some(difference)
                if [codes::PORT_DIFFERS, codes::PORT_FAULTS].contains(&diagnostic.code) =>
            {
                let [old, new] = self.commands_that_show(difference, boards);
                diagnostic.help(format!("To see it:\n`{old}`\n`{new}`"))
            }
            _ => diagnostic,
        };
        ported.diagnostics.iter().cloned().map(with_commands).collect()
    }

    /// The `logoc run` lines for the old program and for the new one.
    fn commands_that_show(&self, difference: &Difference, boards: [&Dialect; 2]) -> [String; 2] {
        let name = |path: &Path, stand_in: &str| {
            if files::is_stream(path) { stand_in.to_owned() } else { files::name(path) }
        };
        let mut old = vec![name(&self.file, "OLD.logo")];
        for (flag, value) in [("--target", &self.from), ("--run", &self.building.run)] {
            if let Some(value) = value {
                old.extend([flag.to_owned(), value.clone()]);
            }
        }
        let mut sides = [old, vec![name(&self.output, "NEW.logo")]];
        [0, 1].map(|side| {
            let words = &mut sides[side];
            for library in &self.building.libraries {
                words.extend(["--lib".to_owned(), library.clone()]);
            }
            if self.building.level() == Level::Small {
                words.push("-Os".to_owned());
            }
            let words = shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default();
            format!("logoc run {} {}", mask(&words), difference.scripts[side].flags(boards[side]))
        })
    }
}

/// The new file has to stand alone, so `--run` becomes its `menu 1`.
fn standalone_unit(source: &Source, from: &Dialect, session: &mut Session) -> Outcome<Unit> {
    if source.unit.run.is_some() {
        // Mistakes are reported where they were typed.
        let Compilation { checked, mut diagnostics, .. } = source.compile(from, &session.sources);
        if checked.is_none() {
            diagnostics.retain(Diagnostic::is_error);
            return Err(Failure::Fault(diagnostics));
        }
    }
    Ok(Standalone::of(&mut session.sources, &source.unit, from).unit)
}

fn for_reader(sentences: &str, session: &Session) -> String {
    if session.speaks_json() { sentences.to_owned() } else { wrap(sentences, WIDTH) }
}

fn say(sentences: &str, session: &Session) {
    session.note(&for_reader(sentences, session));
}

/// A person gets a list under `title`, and a script one sentence at a time.
fn say_list(title: &str, items: &[String], session: &Session) {
    if !items.is_empty() {
        session.summary(&format!("{title}:"));
    }
    say_items(items, session);
}

fn say_items(items: &[String], session: &Session) {
    for item in items {
        if session.speaks_json() {
            session.note(item);
        } else {
            session.note(&format!("  - {}", wrap(item, WIDTH - 4).replace('\n', "\n    ")));
        }
    }
}

/// For a script, this one message has the verdict and the wiring as fields.
fn say_verdict(ported: &Ported, boards: [&Dialect; 2], session: &Session) {
    let (verdict, sources) = (ported.verdict.as_ref(), &session.sources);
    let outcome = verdict.map_or(check::Outcome::Unchecked, Verdict::outcome);
    let summary = match verdict {
        Some(verdict) => verdict.summary(),
        None if ported.text.contains("NOT PORTED") => {
            format!("{} Look for NOT PORTED in the new one.", Verdict::NOT_RUN)
        }
        None => Verdict::NOT_RUN.to_owned(),
    };
    let reasons = verdict.map(|verdict| verdict.reasons(sources)).unwrap_or_default();
    let WiringNames { ports, motors } = WiringNames::new(&ported.wiring, boards);
    let fields = json!({
        "verdict": outcome,
        "ports": ports,
        "motors": motors,
        "reasons": reasons,
        "unreached": verdict.map(|verdict| unreached_lines(verdict, sources)).unwrap_or_default(),
    });
    session.note_with(&for_reader(&format!("Verdict: {outcome}. {summary}"), session), fields);
    if !session.speaks_json() {
        say_items(&reasons, session);
    }
}

fn unreached_lines(verdict: &Verdict, sources: &Sources) -> BTreeSet<usize> {
    verdict.unreached().into_iter().map(|span| sources.line(span)).collect()
}
