//! Passes of a library user's own: what they can do, and that they can do no harm.

use logoc::pass::{Kind, Node, Pass, Routine};
use logoc::simulation::Script;
use logoc::{Dialect, Error, Image, Optimisation, Options, Source};

use crate::support::{files_in, root};

struct Closure<F>(F);

impl<F: FnMut(&mut Routine) -> Result<(), Error>> Pass for Closure<F> {
    fn name(&self) -> &str {
        "test"
    }

    fn run(&mut self, routine: &mut Routine) -> Result<(), Error> {
        self.0(routine)
    }
}

fn options(optimisation: Optimisation) -> Options {
    let mut options = Options::default();
    options.optimisation = optimisation;
    options
}

fn compile(
    target: &str,
    program: &str,
    optimisation: Optimisation,
    mut change: impl FnMut(&mut Routine),
) -> Result<Image, Error> {
    let mut pass = Closure(|routine: &mut Routine| {
        change(routine);
        Ok(())
    });
    let (files, dialect) = ([Source::new("test", program)], Dialect::built_in(target).unwrap());
    logoc::compile_with_passes(&files, &dialect, &options(optimisation), &mut [&mut pass])
}

/// Compiles with each `beep` replaced by `new`.
fn replace_beep(target: &str, program: &str, new: &Node) -> Result<Image, Error> {
    compile(target, program, Optimisation::Literal, |routine| {
        routine.rewrite(|node| {
            if node.is_operation("beep") {
                *node = new.clone();
            }
        });
    })
}

fn leaf(kind: Kind) -> Node {
    Node::new(kind, [])
}

fn one() -> Node {
    leaf(Kind::Number(1))
}

fn wait(value: Node) -> Node {
    Node::operation("wait", [value])
}

fn block(commands: impl IntoIterator<Item = Node>) -> Node {
    Node::new(Kind::Block, commands)
}

/// The name of its dialect and the text of each example.
fn examples() -> Vec<(&'static str, String)> {
    let of = |name: &'static str| {
        let paths = files_in(&root().join("examples").join(name), "logo");
        paths.into_iter().map(move |path| (name, std::fs::read_to_string(path).unwrap()))
    };
    let compiles = |(name, text): &(&str, String)| {
        logoc::compile(text, &Dialect::built_in(name).unwrap()).is_ok()
    };
    Dialect::built_in_names().flat_map(of).filter(compiles).collect()
}

#[test]
fn a_pass_that_changes_nothing_changes_no_byte_and_no_line() {
    let special = "to f :n if not not :n [send not switcha] output not :n f 1 end menu 1 [stop]";
    for (target, text) in
        examples().into_iter().chain([("bluedot", special.replace(" menu", "\nmenu"))])
    {
        let plain = logoc::compile(&text, &Dialect::built_in(target).unwrap()).unwrap();
        let passed = compile(target, &text, Optimisation::Literal, |_| {}).unwrap();
        assert_eq!(passed.listing(), plain.listing());
    }
}

#[test]
fn new_code_is_lowered_optimised_and_held_to_the_limits() {
    let same_as = |image: Image, program: &str| {
        assert_eq!(image.code(), logoc::compile(program, image.dialect()).unwrap().code());
    };
    let not = wait(Node::operation("not", [leaf(Kind::Global("X".into()))]));
    let image = replace_beep("bluedot", "global [x]\nto main beep end", &not).unwrap();
    same_as(image, "global [x]\nto main wait not x end");

    let many = |count| block(vec![wait(one()); count]);
    let image = replace_beep("bluedot", "loop [beep]", &many(200)).unwrap();
    same_as(image, &format!("loop [{}]", "wait 1 ".repeat(200)));
    let error = replace_beep("bluedot", "beep", &many(1000)).unwrap_err();
    assert_eq!(error.diagnostics()[0].code, "program-too-large");

    let sum = wait(Node::operation("+", [one(), one()]));
    let small = compile("bluedot", "beep", Optimisation::Size, |routine| {
        *routine.statements() = vec![sum.clone()];
    });
    same_as(small.unwrap(), "wait 2");
}

#[test]
fn a_wrong_tree_is_refused_at_the_line_that_it_stands_for() {
    let program =
        "global [x]\nto f :n output :n end\nto main :k\n  beep\n  off\nend\nmenu 1 [main 1]";
    let call = |name: &str, inputs: Vec<Node>| Node::new(Kind::Call(name.into()), inputs);
    let condition = || Node::new(Kind::Condition, [one()]);
    for (new, complaint) in [
        (Node::operation("toggle", []), "no such instruction"),
        (Node::operation("byte", []), "another kind of node"),
        (Node::operation("eol", []), "another kind of node"),
        (leaf(Kind::Text("beep".into(), "hello".into())), "another kind of node"),
        (Node::operation("wait", []), "takes 1 operand, and has 0"),
        (one(), "a value in the place of a command"),
        (wait(Node::operation("on", [])), "a command in the place of a value"),
        (Node::operation("loop", [condition()]), "a condition in the place of a block"),
        (call("f", vec![one()]), "a value in the place of a command"),
        (call("nobody", vec![]), "no procedure called `nobody`"),
        (wait(leaf(Kind::Global("y".into()))), "no global"),
        (wait(leaf(Kind::Variable("n".into()))), "no input or local variable"),
        (wait(Node::new(Kind::Element("x".into()), [one()])), "no array"),
        (Node::new(Kind::SetVariable("k".into()), [one()]), "cannot change an input"),
        (Node::operation("output", [one()]), "nothing expects a value"),
        (Node::operation("when", [condition(), block([Node::operation("stop", [])])]), "outside"),
        (call("main", vec![one()]), "does not allow this recursion"),
    ] {
        let error = replace_beep("bluedot", program, &new).unwrap_err();
        let last = error.diagnostics().last().unwrap();
        assert!(last.code == "invalid-pass" && last.message.contains(complaint), "{error}");
        assert_eq!(last.place.as_ref().unwrap().line, 4, "{error}");
    }
}

#[test]
fn what_a_routine_relies_on_cannot_be_taken_away() {
    for (program, complaint) in
        [("to f output 1 end\nmenu 1 []", "never does"), ("let [n 1] wait :n", "never set")]
    {
        let error = compile("handylogo", program, Optimisation::Literal, |routine| {
            routine.statements().retain(|node| node.is_operation("wait"));
        });
        assert!(error.unwrap_err().to_string().contains(complaint), "{program}");
    }
}

#[test]
fn a_tree_of_any_depth_is_compiled_or_refused() {
    let sum: fn(Node) -> Node = |inner| Node::operation("+", [inner, Node::operation("timer", [])]);
    let nest: fn(Node) -> Node = |inner| Node::operation("loop", [block([inner])]);
    for (depth, is_sum, compiles) in
        [(1100, true, true), (100_000, true, false), (60, false, true), (70, false, false)]
    {
        let result = compile("handylogo", "beep", Optimisation::Size, |routine| {
            let wrap = |first, step: fn(Node) -> Node| (0..depth).fold(first, |node, _| step(node));
            let new = if is_sum { wait(wrap(one(), sum)) } else { wrap(wait(one()), nest) };
            *routine.statements() = vec![new];
            routine.rewrite(|_| {});
        });
        match result {
            Ok(_) => assert!(compiles, "{depth}"),
            Err(error) => assert!(!compiles && error.to_string().contains("too deep"), "{error}"),
        }
    }
}

#[test]
fn passes_run_in_order_and_may_refuse_a_routine() {
    let mut append = Closure(|routine: &mut Routine| {
        routine.statements().push(Node::operation("beep", []));
        Ok(())
    });
    let mut refuse = Closure(|routine: &mut Routine| match routine.statements().len() {
        2.. => Err(Error::refusal(format!("{} is too long", routine.name()))),
        _ => Ok(()),
    });
    let (files, dialect) = ([Source::new("test", "to f end\nto main f end")], Dialect::default());
    let run = |passes: &mut [&mut dyn Pass]| {
        logoc::compile_with_passes(&files, &dialect, &Options::default(), passes)
    };
    assert!(run(&mut [&mut refuse, &mut append]).is_ok());
    let error = run(&mut [&mut append, &mut refuse]).unwrap_err();
    let [refusal] = error.diagnostics() else { panic!("{error}") };
    assert_eq!((refusal.code, refusal.message.as_str()), ("refused", "main is too long"));
    assert_eq!(refusal.place.as_ref().unwrap().line, 2);
}

/// Nodes move between routines, programs and dialects, with the places that they came from.
#[test]
fn a_pass_that_scrambles_the_tree_causes_no_panic_and_no_wrong_code() {
    let rounds = std::env::var("PROPTEST_CASES").map_or(40, |cases| cases.parse().unwrap());
    let (mut random, mut seen) = (fastrand::Rng::with_seed(15), vec![block([])]);
    let mut compiled = 0;
    let examples = examples();
    for (target, text) in examples.iter().flat_map(|example| std::iter::repeat_n(example, rounds)) {
        let optimisation = random.choice([Optimisation::Literal, Optimisation::Size]).unwrap();
        let result = compile(target, text, optimisation, |routine| {
            routine.rewrite(|node| {
                match random.u8(..120) {
                    0 => *node = random.choice(&seen).unwrap().clone(),
                    1 => *node = seen[seen.len().saturating_sub(random.usize(1..9))].clone(),
                    2 => node.kind = random.choice(&seen).unwrap().kind.clone(),
                    3 => random.shuffle(&mut node.operands),
                    4 if matches!(node.kind, Kind::Number(_)) => node.kind = Kind::Number(0),
                    _ => {}
                }
                seen.push(node.clone());
            });
        });
        match result {
            Ok(image) => {
                compiled += 1;
                let mut script = Script::default();
                script.length_ms = 10;
                assert!(logoc::run(&image, &script).unwrap().next().is_some());
            }
            Err(error) => {
                let last = error.to_string();
                assert!(
                    last.contains("invalid-pass") && !last.contains("internal-error"),
                    "{last}"
                );
            }
        }
    }
    assert!(compiled > rounds * examples.len() / 4, "only {compiled} compiled");
}
