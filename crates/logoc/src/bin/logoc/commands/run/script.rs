//! The inputs of a run, from `--set` and from the table of `--inputs`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use clap::Args;
use logoc_diagnostics::encoding;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, FileId, codes};
use logoc_sim::table::{DeviceInput, Reader};
use logoc_sim::{BadSetting, Input, Milliseconds, Setting, time};

use super::devices::{Device, split_name};
use crate::failure::{Failure, Outcome};
use crate::files::{self, RawFile};
use crate::scenario::setting;
use crate::session::Session;

/// Settings, each with the index of its device.
type Script = Vec<(usize, Setting)>;

// A table to replay.
#[derive(Args)]
pub struct TableChoice {
    /// Replay a table, with a column `ms` or `seconds` and one for each input
    #[arg(long, value_name = "FILE.csv")]
    inputs: Option<PathBuf>,
    /// The input that the table's one column of values is for, as in what `upload` writes
    #[arg(long = "as", value_name = "NAME", requires = "inputs")]
    series: Option<String>,
    /// The time between the table's rows, such as 100ms or 1min, in place of a column of times
    #[arg(long, value_name = "TIME", requires = "inputs", value_parser = period)]
    period: Option<Milliseconds>,
}

/// A bare number is refused, as it is seconds for `--for` and milliseconds for `--set`.
fn period(text: &str) -> Result<Milliseconds, &'static str> {
    let period = time::parse(text, 0).filter(|&period| period > 0);
    period.ok_or("give a time with its unit, such as 100ms, 1.5s or 10min")
}

/// The settings of the table and of `--set`. At the same moment `--set` comes last, so it wins.
pub fn read(
    texts: &[String],
    table: &TableChoice,
    devices: &[Device],
    session: &mut Session,
) -> Outcome<Script> {
    let typed: Script =
        texts.iter().map(|text| typed_setting(text, devices)).collect::<Outcome<_>>()?;
    let mut script = table.read(devices, session)?;
    // A table says the same row after row, where only a change is worth a line of the timeline.
    let also_typed: BTreeSet<_> =
        typed.iter().map(|(device, setting)| (*device, setting.input)).collect();
    let mut values = BTreeMap::new();
    script.retain(|&(device, Setting { input, value, .. })| {
        let is_change = values.insert((device, input), value).unwrap_or(0) != value;
        is_change || input == Input::Infrared || also_typed.contains(&(device, input))
    });
    script.extend(typed);
    script.sort_by_key(|(_, setting)| setting.ms);
    Ok(script)
}

/// Reads `[TIME:][DEVICE.]NAME=VALUE`.
fn typed_setting(text: &str, devices: &[Device]) -> Outcome<(usize, Setting)> {
    let (time, rest) = text.split_at(text.find(':').map_or(0, |colon| colon + 1));
    let (name, value) = rest.split_at(rest.rfind('=').unwrap_or(0));
    let (device, name) = split_name(name, devices)?;
    Ok((device, setting(&format!("{time}{name}{value}"), devices[device].program.dialect)?))
}

impl TableChoice {
    fn read(&self, devices: &[Device], session: &mut Session) -> Outcome<Script> {
        let Some(path) = &self.inputs else { return Ok(Vec::new()) };
        let series = self.series.as_ref().map(|name| named_input(name, devices)).transpose()?;
        let file = open(path, session)?;
        let devices: Vec<_> =
            devices.iter().map(|device| (device.name.as_str(), device.program.dialect)).collect();
        let reader = Reader { devices: &devices, series, period: self.period };
        let table = reader.read(&session.sources, file).map_err(Failure::Usage)?;
        for note in &table.notes {
            session.note(note);
        }
        Ok(table.settings)
    }
}

fn named_input(text: &str, devices: &[Device]) -> Outcome<DeviceInput> {
    let (device, name) = split_name(text, devices)?;
    let dialect = devices[device].program.dialect;
    let input = Input::named(&name.to_lowercase(), dialect).ok_or_else(|| {
        let BadSetting { message, help } = BadSetting::name(name, dialect);
        Failure::usage(message, help)
    })?;
    Ok(DeviceInput { device, input })
}

/// Adds the table at `path` to the session's sources.
fn open(path: &Path, session: &mut Session) -> Outcome<FileId> {
    if files::is_stream(path) && session.inputs.iter().any(|input| files::is_stream(input)) {
        let message = "the program and the table cannot both come from standard input";
        return Err(Failure::usage(message, "Name a file for one of them."));
    }
    let RawFile { bytes, .. } = RawFile::read(path, session)?;
    let name = files::exact_name(path);
    let decoded = encoding::decode(&name, &bytes, None).map_err(|error| {
        let (what, help) = if error.code == codes::SOURCE_TOO_LARGE {
            (
                "goes past 1 MiB, the most that logoc reads",
                "Keep only the rows in which something changes.",
            )
        } else {
            ("is not a table in plain text", "In the spreadsheet, choose \"Save As\" and pick CSV.")
        };
        let message = format!("{} {what}", quote(&name));
        Failure::Usage(Diagnostic::new(logoc_sim::codes::BAD_TABLE, message).help(help))
    })?;
    Ok(session.sources.add(name, decoded.text))
}
