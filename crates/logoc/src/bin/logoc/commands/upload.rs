//! `logoc upload`

use std::path::PathBuf;

use clap::Args;
use logoc_diagnostics::text::count;

use crate::arguments::Target;
use crate::connection::{PortChoice, check_protocol};
use crate::failure::{Failure, Outcome};
use crate::files::{self, Content, Output};
use crate::session::Session;

#[derive(Args)]
pub struct Upload {
    #[command(flatten)]
    port: PortChoice,
    #[command(flatten)]
    target: Target,
    /// How many data points to fetch. A Cricket does not know how many were recorded
    #[arg(long, value_name = "N")]
    count: Option<u16>,
    /// Where to write the CSV, or the memory
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// Draw the data as an SVG picture
    #[arg(long, value_name = "OUT")]
    plot: Option<PathBuf>,
    /// Save all of its memory instead, which `logoc disasm` can list
    #[arg(long, conflicts_with_all = ["count", "plot"])]
    memory: bool,
}

impl Upload {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let dialect = self.target.choose(&[], session)?;
        check_protocol(dialect, session)?;
        let data = &dialect.data;
        let points = self.count.unwrap_or(data.points);
        if points > data.points {
            let message = format!("the {} has {} data points", dialect.title, data.points);
            return Err(Failure::usage(message, format!("Use `--count {}` or less.", data.points)));
        }
        // As with `run`, a picture on standard output takes the place of the text.
        let is_drawn_instead =
            files::is_stream(&self.output) && self.plot.as_deref().is_some_and(files::is_stream);
        files::check_apart(
            Some(&*self.output).filter(|_| !is_drawn_instead),
            self.plot.as_deref(),
        )?;
        let output = Output::new(
            &self.output,
            if self.memory { Content::Binary } else { Content::Text },
            session,
        )?;
        let picture =
            self.plot.as_deref().map(|path| Output::picture(path, session)).transpose()?;

        let (start, width) = (usize::from(data.address), usize::from(data.width));
        let range = if self.memory {
            0..dialect.memory.size
        } else {
            start..start + width * usize::from(points)
        };
        let bytes = self
            .port
            .connect(session)?
            .talk(|cricket, progress| cricket.upload(range, progress))?;
        let what = if self.memory {
            output.save(&bytes)?;
            format!("{} of memory", count(bytes.len(), "byte"))
        } else {
            let number =
                |point: &[u8]| point.iter().fold(0i16, |high, &low| high << 8 | i16::from(low));
            let values: Vec<_> = bytes.chunks(width).map(number).collect();
            if let Some(picture) = picture {
                picture.save(logoc_sim::plot::chart("Recorded data", &values).as_bytes())?;
            }
            if !is_drawn_instead {
                output.save(csv(&values).as_bytes())?;
            }
            count(values.len(), "data point")
        };
        if !files::is_stream(&self.output) {
            session.summary(&format!("Wrote {what} to {}.", files::name(&self.output)));
        }
        Ok(())
    }
}

fn csv(values: &[i16]) -> String {
    let rows = values.iter().enumerate().map(|(index, value)| format!("{index},{value}\n"));
    format!("index,value\n{}", rows.collect::<String>())
}
