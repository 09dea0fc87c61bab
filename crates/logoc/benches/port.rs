//! How long a port takes with its check. `docs/performance.md` has the figures.

use std::fmt;

use logoc::{Dialect, Source, porting};

/// A Handy Logo program.
struct Sample {
    name: &'static str,
    text: &'static str,
}

const SAMPLES: [Sample; 3] = [
    Sample { name: "rules", text: include_str!("../../../examples/handylogo/greenhouse.logo") },
    Sample {
        name: "processes",
        text: "
            global [laps]
            to main
              launch [wait 450 stoprules ab, off]
              forever [a, onfor 20 rd wait 5]
              every 13 [b, toggle]
              when [switch 7] [setlaps laps + 1 note 72 3 wait 4 irsend laps]
              when [(sensor 0) > 200] [b, rd wait 15 rd]
            end",
    },
    // It never idles and has a statement that nothing reaches, so the check spends all its budget.
    Sample {
        name: "worst case",
        text: "
            global [total]
            to main
              loop [
                repeat 10 [settotal total + (sensor 0) + 1]
                if (total - total) = 1 [beep]
                if switch 7 [onfor 1]
              ]
            end",
    },
];

impl fmt::Display for Sample {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name)
    }
}

fn main() {
    divan::main();
}

#[divan::bench(args = &SAMPLES, sample_count = 5)]
fn port_and_check(sample: &Sample) -> porting::Ported {
    let [from, to] =
        ["handylogo", "handycricket"].map(|name| Dialect::built_in(name).expect("it is built in"));
    let file = Source::new(sample.name, sample.text);
    let ported = logoc::port(file, &from, &to, &porting::Options::default()).expect("it compiles");
    assert!(!ported.has_errors(), "a port with errors is not checked");
    ported
}
