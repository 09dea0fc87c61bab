//! What the runs have not shown: statements never reached, and output left out or not compared.

use std::collections::{BTreeMap, BTreeSet};

use logoc_compiler::ir::{Kind, Node};
use logoc_diagnostics::text::{count, list};
use logoc_diagnostics::{Sources, Span};
use logoc_dialects::Operation;
use logoc_sim::{Fault, FaultKind};

use super::Pair;
use super::coverage::Coverage;

/// How many lines, or ranges of lines, a sentence names.
const MOST_RANGES: usize = 12;

/// What the runs have been like, apart from their coverage and their differences.
#[derive(Debug, Default)]
pub(super) struct Evidence {
    pub agreed_runs: usize,
    /// Those of them that were given up as too much work.
    pub cut_short_runs: usize,
    pub races: usize,
    /// Whether too few runs, or none of full length, could be followed to their end.
    pub is_too_busy: bool,
    /// By the address of each instruction that has made a sound: whether that was ever compared.
    pub sounds: BTreeMap<usize, bool>,
    pub has_overlap: bool,
    pub has_beeps: bool,
    pub has_other_output: bool,
    pub shared_fault: Option<Fault>,
}

/// Something that the runs say nothing about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Caveat {
    Missed(Vec<Span>),
    Uncalled(Vec<Span>),
    TooBusy,
    /// Output of this kind, which the new board cannot give.
    LeftOut(&'static str, Vec<Span>),
    ResultLeftOut,
    /// These sounds always came when two had overlapped.
    NeverHeard(Vec<Span>),
    Overlap,
    Races(usize),
    SharedFault(FaultKind, Option<Span>),
}

/// All the caveats of a check. Those that rule out `same` come first.
pub(super) fn caveats(
    pair: &Pair<'_>,
    evidence: &Evidence,
    coverage: &Coverage,
    all_agreed: bool,
) -> Vec<Caveat> {
    let mut caveats = gaps_in_coverage(evidence, coverage);
    if all_agreed {
        caveats.extend(remarks_on_runs(pair, evidence));
    }
    caveats.extend(left_out(pair, evidence, all_agreed));
    caveats.sort_by_key(|caveat| !caveat.rules_out_same());
    caveats
}

fn gaps_in_coverage(evidence: &Evidence, coverage: &Coverage) -> Vec<Caveat> {
    let mut caveats = Vec::new();
    if evidence.is_too_busy {
        caveats.push(Caveat::TooBusy);
    }
    // With no run to its end, the lines that were missed would be all of them.
    if !coverage.is_saturated() && evidence.cut_short_runs < evidence.agreed_runs.max(1) {
        caveats.push(Caveat::Missed(coverage.missed()));
    }
    if !coverage.uncalled().is_empty() {
        caveats.push(Caveat::Uncalled(coverage.uncalled().to_vec()));
    }
    caveats
}

fn remarks_on_runs(pair: &Pair<'_>, evidence: &Evidence) -> Vec<Caveat> {
    let span = |address| pair.old.code.symbols.location(address).map(|location| location.span);
    let never_heard = evidence.sounds.iter().filter(|&(_, &is_compared)| !is_compared);
    let never_heard: Vec<_> = never_heard.filter_map(|(&address, _)| span(address)).collect();
    let mut caveats = Vec::new();
    if !never_heard.is_empty() {
        caveats.push(Caveat::NeverHeard(never_heard));
    } else if evidence.has_overlap {
        caveats.push(Caveat::Overlap);
    }
    if evidence.races > 0 {
        caveats.push(Caveat::Races(evidence.races));
    }
    if let Some(fault) = &evidence.shared_fault {
        caveats.push(Caveat::SharedFault(fault.kind, span(fault.address)));
    }
    caveats
}

/// The output that the new board cannot give. If the runs `agree`, whether that was all of it.
fn left_out(pair: &Pair<'_>, evidence: &Evidence, agree: bool) -> Vec<Caveat> {
    let mut kinds = BTreeMap::<_, Vec<_>>::new();
    let (mut loses_output, mut loses_numbers) = (false, false);
    pair.program.walk(|node| {
        if let Some((kind, operation)) = kind_of_output(node)
            && pair.leaves_out(operation)
        {
            kinds.entry(kind).or_default().push(node.span);
            loses_output |= operation != Operation::Brake;
            loses_numbers |= node.operands.iter().any(|value| value.as_number().is_none());
        }
    });
    // A beep can be a result, but beside a number that is worked out it only draws attention.
    let keeps_result = evidence.has_other_output || (evidence.has_beeps && !loses_numbers);
    let result = (agree && loses_output && !keeps_result).then_some(Caveat::ResultLeftOut);
    kinds.into_iter().map(|(kind, spans)| Caveat::LeftOut(kind, spans)).chain(result).collect()
}

/// For output that not every board can give: its name, and the operation that a board needs for it.
fn kind_of_output(node: &Node) -> Option<(&'static str, Operation)> {
    use Operation::{
        Brake, BusSend, Custom, Print, PrintText, Say, SayText, SendSerial, Type, TypeText,
    };
    let (Kind::Operation(operation) | Kind::Text(operation, _)) = node.kind else { return None };
    Some(match operation {
        Print | PrintText | Type | TypeText => ("Printing", Print),
        Say | SayText => ("Serial output", Say),
        SendSerial => ("Serial output", operation),
        BusSend => ("Output on the bus", operation),
        Brake => ("Braking", operation),
        Custom(custom) if !custom.reports => ("A custom instruction", operation),
        _ => return None,
    })
}

impl Caveat {
    pub fn rules_out_same(&self) -> bool {
        match self {
            Self::Missed(_)
            | Self::Uncalled(_)
            | Self::TooBusy
            | Self::ResultLeftOut
            | Self::NeverHeard(_) => true,
            Self::LeftOut(..) | Self::Overlap | Self::Races(_) | Self::SharedFault(..) => false,
        }
    }

    pub fn sentence(&self, sources: &Sources) -> String {
        let lines = |spans: &[Span]| lines(spans, sources);
        match self {
            Self::Missed(spans) => format!("No run reached a statement on {}.", lines(spans)),
            Self::Uncalled(spans) => {
                format!("No start line leads to {}. `--run` can call a procedure.", lines(spans))
            }
            Self::TooBusy => "The programs are too busy to be followed for long enough.".to_owned(),
            Self::LeftOut(kind, spans) => {
                format!("{kind} is left out, and was not compared: {}.", lines(spans))
            }
            Self::ResultLeftOut => "What is left out is the program's whole result.".to_owned(),
            Self::NeverHeard(spans) => format!(
                "The old program plays two sounds at once, so those of {} were never compared.",
                lines(spans)
            ),
            Self::Overlap => "Once the old program had played two sounds at once, sound was not \
                              compared for the rest of that run."
                .to_owned(),
            Self::Races(runs) => format!(
                "In {} an input raced with the programs. They agreed once it came a few \
                 milliseconds earlier or later.",
                count(*runs, "more run")
            ),
            Self::SharedFault(kind, span) => {
                let place = span.map(|span| format!(" on {}", lines(&[span]))).unwrap_or_default();
                format!("Both programs can stop with a fault{place}, because {kind}.")
            }
        }
    }
}

/// The lines on which `spans` start, such as `lines 3, 5 to 9 and 12`. Files are named if there
/// are several.
fn lines(spans: &[Span], sources: &Sources) -> String {
    let all: BTreeSet<_> = spans.iter().map(|&span| (span.file, sources.line(span))).collect();
    let all: Vec<_> = all.into_iter().collect();
    let has_one_file = all.iter().all(|&(file, _)| file == all[0].0);
    let mut ranges = Vec::new();
    for run in all.chunk_by(|&(file, line), &next| next == (file, line + 1)) {
        let name =
            if has_one_file { String::new() } else { format!(" of {}", sources[run[0].0].name()) };
        match run {
            [(_, first), _, .., (_, last)] => ranges.push(format!("{first} to {last}{name}")),
            _ => ranges.extend(run.iter().map(|(_, line)| format!("{line}{name}"))),
        }
    }
    if ranges.len() > MOST_RANGES {
        ranges.truncate(MOST_RANGES);
        ranges.push("more".to_owned());
    }
    format!("{} {}", if all.len() == 1 { "line" } else { "lines" }, list(ranges, "and"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(numbers: impl Iterator<Item = usize>) -> String {
        let mut sources = Sources::default();
        let file = sources.add("test", "\n".repeat(100));
        let spans: Vec<_> = numbers.map(|line| Span::new(file, line - 1..line)).collect();
        lines(&spans, &sources)
    }

    #[test]
    fn lines_are_joined_into_ranges_and_a_long_list_is_cut() {
        assert_eq!(named([9, 3, 5, 6, 7, 8, 12].into_iter()), "lines 3, 5 to 9 and 12");
        assert!(named((1..=23).step_by(2)).ends_with("21 and 23"));
        assert!(named((1..=27).step_by(2)).ends_with("21, 23 and more"));
    }
}
