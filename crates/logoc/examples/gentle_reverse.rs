//! A lowering pass of one's own: spares a robot's gears by pausing after each `rd`.

#![allow(clippy::disallowed_methods, reason = "an example prints")]

use std::io::{Write, stdout};

use logoc::pass::{Kind, Node, Pass, Routine};
use logoc::simulation::Script;
use logoc::{Dialect, Error, Options, Source};

struct GentleReverse {
    tenths: i16,
}

impl Pass for GentleReverse {
    fn name(&self) -> &str {
        "gentle-reverse"
    }

    fn run(&mut self, routine: &mut Routine) -> Result<(), Error> {
        routine.rewrite(|node| {
            if node.is_operation("rd") {
                let pause = Node::operation("wait", [Node::new(Kind::Number(self.tenths), [])]);
                *node = Node::new(Kind::Block, [node.clone(), pause]);
            }
        });
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let files = [Source::new("shuttle.logo", "a, repeat 2 [onfor 10 rd]")];
    let (dialect, options) = (Dialect::default(), Options::default());
    let mut pass = GentleReverse { tenths: 3 };
    let image = logoc::compile_with_passes(&files, &dialect, &options, &mut [&mut pass])?;
    for event in logoc::run(&image, &Script::default())? {
        writeln!(stdout(), "{event}")?;
    }
    Ok(())
}
