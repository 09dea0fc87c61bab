//! The limits of the boards hold to the byte, and huge inputs are dealt with.

use logoc_compiler::Level;

use crate::support::{Desk, compile};

#[test]
fn each_limit_holds_to_the_byte() {
    for (name, limit, start) in [
        ("bluedot", 1792, "array [row 100]\nwait 1"),
        ("bluedot", 768, "array [row 100]\nrecord 1"),
        ("handycricket", 4080, "array [row 100]\nwait 1"),
        ("handycricket", 1280, "array [row 100]\nerase 1"),
        ("handylogo", 16384, "record 1"),
    ] {
        let dialect = logoc_dialects::built_in(name).unwrap();
        let taken = 4 + if dialect.has_arrays() { 200 } else { 0 };
        let of_size = |bytes: usize| {
            compile(&format!("{start}{}", " rd".repeat(bytes - taken)), dialect, Level::Literal).0
        };
        assert_eq!(of_size(limit).code.unwrap().image.range().end, limit);
        let error = of_size(limit + 1).diagnostics.remove(0);
        assert!(error.message.contains("1 byte too large"), "{}", error.message);
        assert!(error.help.unwrap().contains("With `-Os` it would fit"));
    }
}

#[test]
fn a_block_holds_254_bytes_and_a_longer_one_is_split() {
    let routines = |bytes: usize| {
        let text = format!("repeat 2 [{}]", "rd ".repeat(bytes));
        compile(&text, logoc_dialects::default_dialect(), Level::Literal)
            .0
            .code
            .unwrap()
            .symbols
            .routines
            .len()
    };
    assert_eq!([routines(254), routines(255)], [1, 2]);
}

#[test]
fn nesting_and_operators_stop_where_the_manual_says() {
    let nested = |depth: usize| format!("wait {}1{}", "(".repeat(depth), ")".repeat(depth));
    let chained = |operators: usize| format!("wait 1{}", " + 1".repeat(operators));
    for (within, beyond, complaint) in
        [(nested(63), nested(65), "64"), (chained(1000), chained(1001), "1000")]
    {
        let desk = Desk::with(within);
        for command in [
            "check -Os",
            "run",
            "compare",
            "port --from bluedot --to handylogo",
            "build --emit ast",
        ] {
            desk.run(&format!("{command} main.logo")).output();
        }
        Desk::with(beyond).run("check main.logo").assert_refused(1, complaint);
    }
}

#[test]
fn forty_thousand_procedures_or_unknown_words_get_an_answer() {
    let chain: String =
        (0..40_000).map(|number| format!("to p{number} p{} end\n", number + 1)).collect();
    Desk::with(chain + "to p40000 beep end")
        .run("check -Os main.logo")
        .assert_refused(1, "too large");
    let words: String = (0..40_000).map(|number| format!("word{number}\n")).collect();
    Desk::with(words).run("check main.logo").assert_refused(1, "and 39950 more");
}

#[test]
fn a_program_that_reads_its_own_code_is_left_as_it_is() {
    let size = |text: &str, level| {
        compile(text, logoc_dialects::default_dialect(), level).0.code.unwrap().image.code.len()
    };
    for (text, can_shrink) in [
        ("send eb 2 + 1", false),
        ("send eb sensora + 1 + 1", false),
        ("send eb 2000 + 1", true),
        ("setdp -1280 send recall + 1 + 1", false),
        ("setdp 5 send 1 + 1", true),
    ] {
        assert_eq!(size(text, Level::Small) < size(text, Level::Literal), can_shrink, "{text}");
    }
}
