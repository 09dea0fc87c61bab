//! `logoc port`

use std::path::{Path, PathBuf};

use clap::Args;
use logoc_compiler::Compilation;
use logoc_diagnostics::encoding::DOS_END_MARK;
use logoc_diagnostics::render::wrap;
use logoc_diagnostics::{Diagnostic, Edit, apply_edits};
use logoc_dialects::Dialect;
use logoc_port::{Difference, Ported, Request, Rewiring, codes};
use logoc_sim::timeline::{describe, seconds};

use crate::arguments::{Building, Input, Target};
use crate::failure::{Failure, Outcome};
use crate::files::{self, Content, Output};
use crate::program::Source;
use crate::session::Session;
use crate::target;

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
        let mut source = input.read(session)?;
        let from =
            Target { target: self.from.clone(), fallback: None }.stated(&source.files, session)?;
        let help = "Add `--from NAME`. `logoc compare FILE` shows which boards compile it.";
        let from = from
            .ok_or_else(|| Failure::usage("nothing says which board this program is for", help))?;
        let to = target::named(&self.to, session)?;
        let mut rewiring = Rewiring::default();
        self.maps.iter().try_for_each(|map| rewiring.add(map, from, to)).map_err(Failure::Usage)?;
        self.building.check_libraries(from)?;
        make_run_a_start_line(&mut source, from, session)?;
        let output = Output::new(&self.output, Content::Source, session)?;

        let target = self.target_name(to);
        let request = Request {
            unit: &source.unit,
            from,
            to,
            target: &target,
            rewiring: &rewiring,
            level: source.level,
        };
        let ported = logoc_port::port(&session.sources, &request).map_err(Failure::Fault)?;
        output.save(ported.text.as_bytes())?;
        let report = self.report(&ported, from, to, session.speaks_json());
        let Ported { mut diagnostics, verdict, .. } = ported;
        if let Some(difference) = verdict.and_then(|verdict| verdict.difference) {
            diagnostics.push(self.differs(&difference, [from, to]));
        }
        let outcome = session.report(diagnostics);
        report.iter().for_each(|part| session.note(part));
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

    /// What has been done. A person gets headed lists, and a script one sentence at a time.
    fn report(&self, ported: &Ported, from: &Dialect, to: &Dialect, is_bare: bool) -> Vec<String> {
        let sentence = |text: &str| vec![if is_bare { text.to_owned() } else { wrap(text, 79) }];
        let section = |title: &str, items: &[String]| {
            if is_bare || items.is_empty() {
                return items.to_vec();
            }
            let item = |item: &String| format!("\n  - {}", wrap(item, 75).replace('\n', "\n    "));
            vec![format!("{title}:{}", items.iter().map(item).collect::<String>())]
        };
        let place = if files::is_stream(&self.output) {
            String::new()
        } else {
            format!(", as {}", self.output.display())
        };
        let check = match &ported.verdict {
            Some(verdict) if verdict.agrees() => format!(
                "Both programs did the same in {}. That is a test, and not a proof.",
                verdict.runs()
            ),
            Some(_) => "In the simulator the two programs differed, as shown above. That check is \
                        a test, and not a proof."
                .into(),
            None => {
                "It is not complete, so it has not been checked. Look for NOT PORTED in it.".into()
            }
        };
        [
            sentence(&format!("Ported to the {}{place}.", to.title)),
            section("Rewire", &ported.wiring.instructions(from, to)),
            section("Changed", &ported.changes),
            sentence(&check),
        ]
        .concat()
    }

    fn differs(&self, difference: &Difference, dialects: [&Dialect; 2]) -> Diagnostic {
        let [old, new] = difference
            .events
            .each_ref()
            .map(|it| format!("\"{}\" at {}", describe(&it.kind, dialects[1]), seconds(it.ms)));
        let length = difference.events.iter().map(|event| event.ms).max().unwrap_or(0) / 1000 + 1;
        let run = |side: usize, file: &Path, target: Option<&String>| {
            let file = if files::is_stream(file) {
                ["OLD.logo", "NEW.logo"][side].into()
            } else {
                file.to_string_lossy()
            };
            let mut words = vec!["logoc".into(), "run".into(), file.into_owned()];
            words.extend(target.into_iter().flat_map(|target| ["--target".into(), target.clone()]));
            words.extend(
                self.building.libraries.iter().flat_map(|name| ["--lib".into(), name.clone()]),
            );
            let run = self.building.run.iter().filter(|_| side == 0);
            words.extend(run.flat_map(|commands| ["--run".into(), commands.clone()]));
            let mut line = shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default();
            line += &format!(" --for {length} --seed {}", difference.seed);
            line.extend(
                (difference.start_line > 1).then(|| format!(" --menu {}", difference.start_line)),
            );
            line.extend(
                difference.scripts[side]
                    .iter()
                    .map(|it| format!(" --set {}", it.text(dialects[side]))),
            );
            line
        };
        Diagnostic::new(
            codes::PORT_DIFFERS,
            format!("where the old program gives {old}, the new one gives {new}"),
        )
        .help(format!(
            "To see it:\n`{}`\n`{}`",
            run(0, &self.file, self.from.as_ref()),
            run(1, &self.output, None)
        ))
    }
}

/// The new file has to stand alone, so `--run` becomes its `menu 1`.
fn make_run_a_start_line(source: &mut Source, from: &Dialect, session: &mut Session) -> Outcome {
    let Some(run) = source.unit.run else { return Ok(()) };
    // Mistakes are reported where they were typed.
    let Compilation { ast, checked, mut diagnostics, .. } = source.compile(from, &session.sources);
    if checked.is_none() {
        diagnostics.retain(Diagnostic::is_error);
        return Err(Failure::Fault(diagnostics));
    }
    let (file, sources) = (&mut source.unit.files[0], &mut session.sources);
    let (old, commands) = (&sources[*file], sources[run].text());
    let (text, end) = (old.text().split(DOS_END_MARK).next().unwrap_or_default(), old.line_end());
    let menu = format!("menu 1 [{commands}{}]", if commands.contains(';') { end } else { "" });
    let text = match ast.menus.iter().find(|menu| menu.number == 1) {
        Some(replaced) => apply_edits(text, &[Edit { span: replaced.span, replacement: menu }]),
        None => format!("{text}{end}{menu}{end}"),
    };
    *file = sources.add(old.name().to_owned(), text);
    source.unit.run = None;
    Ok(())
}
