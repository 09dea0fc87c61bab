//! The public API of the `logoc` crate, which is a promise to its users.

use logoc::ast::{Kind, Node};
use logoc::backend::{self, Backend};
use logoc::simulation::{Ending, EventKind, MotorState, Script};
use logoc::{Dialect, Severity, Source, compile};

use crate::support::Desk;

fn handy_logo() -> Dialect {
    Dialect::built_in("handylogo").unwrap()
}

#[test]
fn an_image_gives_its_place_its_file_and_its_listing() {
    let image = compile("array [marks 2]\nto main beep end", &Dialect::default()).unwrap();
    assert_eq!(image.load_address(), 4);
    assert_eq!(image.code(), [0, 12, 7, 128, 4, 0]);
    assert_eq!(image.start_lines().collect::<Vec<_>>(), [7]);
    assert_eq!(image.to_chirp(), [b"CHRP\0\x04\0\x07\0\x06", image.code()].concat());
    assert!(image.listing().contains("to main beep end"));
    assert_eq!(image.warnings(), []);
}

#[test]
fn a_warning_comes_with_the_image() {
    let image = compile("to main\nwait 1 + 2 * 3\nend", &Dialect::default()).unwrap();
    let [warning] = image.warnings() else { panic!("{:?}", image.warnings()) };
    assert_eq!((warning.severity, warning.code), (Severity::Warning, "left-to-right"));
    assert_eq!(warning.place.as_ref().unwrap().line, 2);
}

#[test]
fn a_dialect_file_is_read_or_refused_at_its_line() {
    let text = "format = 1\nextends = \"bluedot\"\nname = \"mine\"\ntitle = \"My Board\"\n";
    let dialect = Dialect::from_toml("mine.toml", text).unwrap();
    assert_eq!((dialect.name(), dialect.title()), ("mine", "My Board"));

    let error = Dialect::from_toml("mine.toml", &format!("{text}colour = 3\n")).unwrap_err();
    let place = error.diagnostics()[0].place.as_ref().unwrap();
    assert_eq!((place.file.as_str(), place.line), ("mine.toml", 5));
}

#[test]
fn results_can_be_shared_between_threads_and_kept_across_a_panic() {
    use std::panic::{RefUnwindSafe, UnwindSafe};
    fn shareable<T: Clone + Send + Sync + UnwindSafe + RefUnwindSafe>(value: &T) -> T {
        value.clone()
    }
    let dialect = shareable(&Dialect::default());
    assert_eq!(shareable(&compile("beep", &dialect).unwrap()).code(), [12, 0]);
    let error = || compile("beeep", &dialect).unwrap_err();
    assert_eq!(shareable(&error()), error());
    assert_eq!(shareable(&logoc::Options::default()).run, None);
}

fn outline(node: Node<'_>) -> String {
    let name = node.name().map(|name| format!(" {name}")).unwrap_or_default();
    let children: String = node.children().map(|child| format!(" {}", outline(child))).collect();
    format!("({:?}{name}{children})", node.kind())
}

#[test]
fn the_tree_has_every_item_in_source_order() {
    let first =
        "Notes.\nglobal [Top-Speed]\nto Go :N ; soon\n  let [m - :n] print [a b] type \"c\nend";
    let second = "menu 2 [if (top-speed) [go 1 settop-speed 2]]";
    let files = [Source::new("first", first), Source::new("second", second)];
    let tree = logoc::parse(&files, &handy_logo()).unwrap();
    assert_eq!(
        tree.items().map(outline).collect::<Vec<_>>(),
        [
            "(Prose)",
            "(GlobalDeclaration Top-Speed)",
            "(Procedure Go (Input n) (Primitive let (Bindings (Binding m (Negation (Variable n))))) \
             (Primitive print (Text)) (Primitive type (Quoted)))",
            "(Comment)",
            "(Menu(2) (Primitive if (Parentheses (Global Top-Speed)) (Block (Call Go (Number(1))) \
             (SetGlobal Top-Speed (Number(2))))))",
        ]
    );
    let last = tree.items().last().unwrap().descendants().last().unwrap();
    let place = last.place();
    assert_eq!((place.file.as_str(), place.column, &second[last.range()]), ("second", 43, "2"));
}

#[test]
fn a_program_with_mistakes_has_a_tree_but_is_not_formatted() {
    let file = Source::new("wrong", "array [row 2]\nto main beeep aset row 0 c loop [\nend");
    let dialect = Dialect::built_in("bluedot").unwrap();
    let tree = logoc::parse(&[file], &dialect).unwrap();
    let kinds: Vec<_> = tree.items().flat_map(Node::descendants).map(Node::kind).collect();
    assert_eq!(
        kinds[..4],
        [Kind::ArrayDeclaration(2), Kind::Procedure, Kind::Error, Kind::Primitive]
    );
    assert!(matches!(kinds[4..7], [Kind::Array, Kind::Number(0), Kind::Note(_)]), "{kinds:?}");
    assert_eq!(tree.diagnostics()[0].code, "unknown-word");
    assert_eq!(logoc::format(file, &dialect).unwrap_err().diagnostics()[0], tree.diagnostics()[1]);
}

#[test]
fn too_much_source_is_refused_before_it_is_parsed() {
    let text = "beep ".repeat(300_000);
    let (file, dialect) = (Source::new("long", &text), Dialect::default());
    for error in [logoc::parse(&[file], &dialect).err(), logoc::format(file, &dialect).err()] {
        assert_eq!(error.unwrap().diagnostics()[0].code, "source-too-large");
    }
}

#[test]
fn a_run_follows_its_script_and_reads_as_the_command_prints_it() {
    let program = "menu 1 []\nmenu 3 [waituntil [switch 7] c, thatway on say random 100 loop []]";
    let image = compile(program, &handy_logo()).unwrap();
    let mut script = Script::default();
    (script.start_line, script.seed, script.length_ms) = (3, 9, 2000);
    script.set(u64::MAX, "switch7", 0).set(250, "switch7", 1);
    let events: Vec<_> = logoc::run(&image, &script).unwrap().collect();
    assert!(matches!(
        events[0].kind,
        EventKind::Motor { motor: 'c', state: MotorState::ThatWay(8), .. }
    ));
    assert_eq!((events[0].ms, events[2].ms), (250, 2000));
    assert_eq!(events[2].kind, EventKind::End(Ending::TimeLimit));

    let line = "run main.logo -t handylogo --menu 3 --seed 9 --for 2 --set 250:switch7=1";
    let printed = Desk::with(program).run(line).output();
    assert!(events[..2].iter().all(|event| printed.contains(&event.to_string())), "{printed}");
}

#[test]
fn a_fault_ends_a_run_at_its_line() {
    let image = compile("beep\nwait 1 / sensora", &Dialect::default()).unwrap();
    let last = logoc::run(&image, &Script::default()).unwrap().last().unwrap();
    let EventKind::End(Ending::Fault(fault)) = last.kind else { panic!("{last}") };
    assert_eq!((fault.code, fault.place.unwrap().line), ("division-fault", 2));
}

#[test]
fn a_script_that_the_board_cannot_follow_is_refused() {
    let image = compile("menu 1 []\nmenu 3 [beep]", &handy_logo()).unwrap();
    let refusal = |change: fn(&mut Script)| {
        let mut script = Script::default();
        change(&mut script);
        logoc::run(&image, &script).unwrap_err().to_string()
    };
    assert!(refusal(|script| script.start_line = 0).contains("no start line 0"));
    assert!(refusal(|script| script.start_line = 2).contains("no start line 2"));
    assert!(refusal(|script| script.length_ms = u64::MAX).contains("a year"));
    assert!(refusal(|script| _ = script.set(0, "nose", 1)).contains("no input called `nose`"));
    assert!(refusal(|script| _ = script.set(0, "switch7", 2)).contains("from 0 to 1"));
}

#[test]
fn each_kind_of_output_is_a_back_end() {
    let program = "array [row 2]\nto main\n  beep\nend";
    let files = [Source::new("main.logo", program)];
    let image = logoc::compile_with(&files, &Dialect::default(), &Default::default()).unwrap();
    let desk = Desk::with(program);
    let kinds: [(&str, &dyn Backend); 7] = [
        ("chirp", &backend::Chirp),
        ("raw", &backend::Raw),
        ("hex", &backend::Hex),
        ("bytes", &backend::Bytes),
        ("listing", &backend::Listing),
        ("json", &backend::Json),
        ("ast", &backend::Ast),
    ];
    for (kind, backend) in kinds {
        desk.run(&format!("main.logo --emit {kind} -o out")).output();
        assert_eq!(backend.emit(&image).unwrap().contents, desk.read("out"), "{kind}");
    }
    let instructions = image.routines().flat_map(|routine| routine.instructions);
    assert_eq!(instructions.flat_map(|each| each.bytes).collect::<Vec<_>>(), image.code());
    assert_eq!((image.bytes_used(), image.byte_limit()), (10, 4080));
}
