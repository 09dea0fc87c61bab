//! `logoc port`

use std::path::{Path, PathBuf};

use clap::Args;
use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::render::wrap;
use logoc_diagnostics::text::count;
use logoc_dialects::Dialect;
use logoc_port::{Difference, Ported, Request, Rewiring, Verdict, codes};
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
        make_run_a_start_line(&mut source, session);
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
        let summary = self.summary(&ported, from, to);
        let Ported { mut diagnostics, verdict, .. } = ported;
        if let Some(Verdict::Differed(difference)) = &verdict {
            diagnostics.push(self.differs(difference, [from, to]));
        }
        let outcome = session.report(diagnostics);
        session.note(&summary);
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

    fn summary(&self, ported: &Ported, from: &Dialect, to: &Dialect) -> String {
        let section = |title: &str, items: &[String]| {
            let items: String = items
                .iter()
                .map(|item| format!("\n  - {}", wrap(item, 75).replace('\n', "\n    ")))
                .collect();
            (!items.is_empty()).then(|| format!("{title}:{items}"))
        };
        let place = if files::is_stream(&self.output) {
            String::new()
        } else {
            format!(", as {}", self.output.display())
        };
        let check = match &ported.verdict {
            Some(Verdict::Agreed(runs)) => format!(
                "Both programs did the same in {}. That is a test, and not a proof.",
                count(*runs, "simulated run")
            ),
            Some(Verdict::Differed(_)) => "In the simulator the two programs differed, as shown \
                                           above. That check is a test, and not a proof."
                .into(),
            None => {
                "It is not complete, so it has not been checked. Look for NOT PORTED in it.".into()
            }
        };
        let parts = [
            Some(wrap(&format!("Ported to the {}{place}.", to.title), 79)),
            section("Rewire", &ported.wiring.instructions(from, to)),
            section("Changed", &ported.changes),
            Some(wrap(&check, 79)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("\n")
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
            let mut line = shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default();
            line += &format!(" --for {length} --seed {}", difference.seed);
            line.extend((difference.line > 1).then(|| format!(" --menu {}", difference.line)));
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
fn make_run_a_start_line(source: &mut Source, session: &mut Session) {
    if let Some(run) = source.unit.run.take() {
        let (file, sources) = (&mut source.unit.files[0], &mut session.sources);
        let (old, end) = (&sources[*file], sources[*file].line_end());
        let text =
            old.text().split(logoc_diagnostics::encoding::DOS_END_MARK).next().unwrap_or_default();
        let text = format!("{text}{end}menu 1 [{}]{end}", sources[run].text());
        *file = sources.add(old.name().to_owned(), text);
    }
}
