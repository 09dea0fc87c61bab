//! The speed of each stage. `docs/performance.md` has the figures.

use divan::Bencher;
use divan::counter::ItemsCount;
use logoc_compiler::{Code, Compilation, Level, compile};
use logoc_diagnostics::Sources;
use logoc_sim::{Machine, Options, Simulation};

fn main() {
    divan::main();
}

fn build(text: &str, level: Level) -> Compilation {
    let mut sources = Sources::default();
    let unit = sources.add("bench", text).into();
    compile(&sources, &unit, logoc_dialects::default_dialect(), level)
}

/// A program of mixed statements that takes just under `bytes` with `-O0`.
fn program(bytes: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut statement = || {
        let (small, large) = (random.u8(1..9), random.u8(1..200));
        let [global, other] = [(); 2].map(|()| ["p", "q", "r", "s"][random.usize(..4)]);
        let motors = ["a,", "b,", "ab,"][random.usize(..3)];
        match random.u8(..6) {
            0 => format!("note {} {small}", 60 + 8 * small),
            1 => format!("{motors} setpower {small} rd onfor {large}"),
            2 => format!("set{global} {other} + {small}"),
            3 => format!("if sensora > {large} [{motors} on send {global}]"),
            4 => format!("repeat {small} [beep wait {global}]"),
            _ => format!("wait {small}"),
        }
    };
    let (mut calls, mut procedures, mut total) = (String::new(), String::new(), 5);
    for number in 0.. {
        let body: Vec<_> = (0..6).map(|_| statement()).collect();
        let body = body.join("\n");
        let alone = build(&format!("global [p q r s]\n{body}"), Level::Literal).footprint;
        total += 3 + alone.map_or(0, |footprint| footprint.bytes());
        if total > bytes {
            break;
        }
        calls += &format!("job{number}\n");
        procedures += &format!("to job{number}\n{body}\nend\n");
    }
    format!("global [p q r s]\nto main\n{calls}end\n{procedures}")
}

#[divan::bench(args = logoc_dialects::built_in_names())]
fn load_a_dialect(name: &str) -> bool {
    let mut sources = Sources::default();
    let file = sources.add("bench", format!("format = 1\nname = \"copy\"\nextends = \"{name}\""));
    logoc_dialects::load(&sources, file).is_ok()
}

#[divan::bench(args = [408, 4080])]
fn compile_literally(bencher: Bencher<'_, '_>, bytes: usize) {
    let text = program(bytes);
    bencher.bench(|| build(&text, Level::Literal));
}

#[divan::bench(args = [408, 4080, 40800], sample_count = 10)]
fn compile_small(bencher: Bencher<'_, '_>, bytes: usize) {
    let text = program(bytes);
    bencher.bench(|| build(&text, Level::Small));
}

/// Runs `code` for a virtual minute, and returns the number of its instructions that ran.
fn run_a_minute(code: &Code) -> u64 {
    let dialect = logoc_dialects::default_dialect();
    let machine = Machine::running(&code.image, 0, dialect, Options::default());
    let mut simulation = Simulation::new(vec![machine], 60_000);
    simulation.by_ref().for_each(drop);
    simulation.machines()[0].instructions()
}

fn bench_a_minute(bencher: Bencher<'_, '_>, text: &str) {
    let code = build(text, Level::Literal).code.expect("it compiles");
    bencher.counter(ItemsCount::new(run_a_minute(&code))).bench(|| run_a_minute(&code));
}

#[divan::bench(sample_count = 20)]
fn simulate_computing(bencher: Bencher<'_, '_>) {
    bench_a_minute(bencher, include_str!("programs/computing.logo"));
}

#[divan::bench(sample_count = 20)]
fn simulate_polling(bencher: Bencher<'_, '_>) {
    bench_a_minute(bencher, include_str!("programs/polling.logo"));
}
