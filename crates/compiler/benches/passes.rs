//! What `-Os` makes of the programs in `programs/`, and what each of its passes earns on them.

#![allow(clippy::print_stdout, clippy::disallowed_methods, reason = "a benchmark reports")]

use std::path::Path;

use logoc_compiler::ir::Lowered;
use logoc_compiler::optimise::{Pass, optimise, optimise_without};
use logoc_compiler::{Level, compile_alone, lower};
use logoc_diagnostics::Sources;
use logoc_dialects::{Dialect, built_in};

struct Sample {
    name: String,
    dialect: &'static Dialect,
    literal: Lowered,
}

impl Sample {
    fn read(path: &Path) -> Self {
        let text = std::fs::read_to_string(path).expect("the program can be read");
        let target = text.lines().find_map(|line| line.strip_prefix("; target: "));
        let dialect = target.and_then(built_in).expect("it names its target");
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let mut sources = Sources::default();
        let unit = sources.add(&name, text).into();
        let checked = compile_alone(&sources, &unit, dialect, Level::Literal).checked;
        Self { name, dialect, literal: lower(&checked.expect("it has no errors"), dialect) }
    }

    fn ratio(&self, small: &Lowered) -> f64 {
        small.code_size() as f64 / self.literal.code_size() as f64
    }
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

fn main() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let entries = folder.read_dir().expect("the folder can be read").flatten();
    let mut samples: Vec<_> = entries.map(|entry| Sample::read(&entry.path())).collect();
    samples.sort_by(|left, right| left.name.cmp(&right.name));

    println!("program            -O0   -Os");
    let mut ratios = Vec::new();
    for sample in &samples {
        let small = optimise(&sample.literal, sample.dialect);
        let (before, after) = (sample.literal.code_size(), small.code_size());
        println!("{:16} {before:5} {after:5}  {:.2}", sample.name, sample.ratio(&small));
        ratios.push(sample.ratio(&small));
    }
    println!("geometric mean {:.3}\n", geometric_mean(&ratios));

    println!("without           the mean grows by  and one program by");
    for pass in Pass::ALL {
        let growths = samples.iter().zip(&ratios).map(|(sample, ratio)| {
            sample.ratio(&optimise_without(pass, &sample.literal, sample.dialect)) / ratio
        });
        let growths: Vec<_> = growths.collect();
        let most = growths.iter().copied().fold(0.0, f64::max);
        let [mean, most] = [geometric_mean(&growths), most].map(|growth| 100.0 * (growth - 1.0));
        println!("{:16} {mean:17.2}% {most:18.1}%", pass.name);
    }
}
