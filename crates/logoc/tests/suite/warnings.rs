//! The warnings for what compiles but was surely not meant, and correct programs that get none.

use logoc_compiler::Level;
use logoc_diagnostics::Diagnostic;

use crate::support::compile;

const CRICKET: &str = "handycricket";
const BOARD: &str = "handylogo";

/// `text` is the body of `main`, and may go on with `end to ...`. `x` and `y` are globals.
fn warnings(target: &str, text: &str) -> Vec<Diagnostic> {
    let dialect = logoc_dialects::built_in(target).unwrap();
    compile(&format!("global [x y]\nto main {text} end"), dialect, Level::Literal).0.diagnostics
}

/// Each program must get just one message, with this `code`, that says the words beside it.
#[track_caller]
fn assert_warns(code: &str, cases: &[(&str, &str, &str)]) {
    for (target, text, words) in cases {
        let found = warnings(target, text);
        let codes: Vec<_> = found.iter().map(|warning| warning.code.name).collect();
        assert_eq!(codes, [code], "{text}");
        let Diagnostic { message, labels, help, .. } = &found[0];
        let said = format!("{message} {labels:?} {help:?}");
        assert!(said.contains(words), "{text}: {said}");
    }
}

#[track_caller]
fn assert_quiet(target: &str, texts: &[&str]) {
    for text in texts {
        let messages: Vec<_> =
            warnings(target, text).into_iter().map(|warning| warning.message).collect();
        assert!(messages.is_empty(), "{text}: {messages:?}");
    }
}

#[test]
fn an_input_that_is_always_out_of_range() {
    assert_warns(
        "out-of-range",
        &[
            (CRICKET, "fastsend 256", "0 to 255"),
            (CRICKET, "bsend 512", "0 to 511"),
            (CRICKET, "onfor -5", "a time"),
            (CRICKET, "repeat -1 [beep]", "a count"),
            (CRICKET, "send sensora + 1000", "from 1000 to 1255"),
            (CRICKET, "setx 100 setpower x", "always 100"),
            (CRICKET, "drive 50 drive 100 end to drive :power setpower :power on", "50 or 100"),
            (BOARD, "note 440 5", "hertz"),
            (BOARD, "send 256", "a byte"),
            (BOARD, "print sensor 7 + random 2", "a sensor port"),
        ],
    );
    assert_quiet(
        CRICKET,
        &[
            "send 255 setpower 8 wait 0 note 400 1 record timer setpower sensora",
            "drive 4 end to drive :p ifelse :p < 0 [thatway setpower 0 - :p] [setpower :p]",
            "drive 4 end to drive :p if :p > 0 [setpower :p stop] back 0 - :p end \
             to back :p thatway setpower :p",
            "wide 1000 end to wide :n send :n / 256 send :n",
            "setx 100 wait x setx 4 setpower x",
        ],
    );
}

#[test]
fn a_comparison_that_no_reading_can_change() {
    assert_warns(
        "constant-comparison",
        &[
            (CRICKET, "waituntil [sensorb > 255]", "never"),
            (CRICKET, "if sensora < 0 [beep]", "never"),
            (CRICKET, "if 1023 > sensora [beep]", "always"),
            (CRICKET, "when [ir = 300] [beep]", "0 to 255"),
            (CRICKET, "if switcha > 100 [beep]", "pressed"),
            (CRICKET, "if (random % 6) = 6 [beep]", "0 to 5"),
            (CRICKET, "waituntil [timer > (60 * 1000)]", "wrap"),
            (CRICKET, "setx sensora if x > 700 [beep]", "0 to 255"),
            (CRICKET, "setx 512 if sensora < x [beep]", "always 512"),
            (CRICKET, "if light > 300 [beep] end to light output 255 - sensora", "never"),
            (CRICKET, "loop [setx x + 1 if (x % 2) = 2 [beep]]", "never"),
            (CRICKET, "loop [setx x + 1 if (x and 1) = 2 [beep]]", "never"),
            (CRICKET, "setx timer if (low-byte x) > 300 [beep]", "0 to 255"),
            (CRICKET, "waituntil [timer = 250]", "steps of 4"),
            (CRICKET, "if ir = 1 or 2 [beep]", "Each side of `or`"),
            (CRICKET, "waituntil [10]", "use `wait`"),
            (BOARD, "if (random 3) = 3 [beep]", "0, 1 or 2"),
            (BOARD, "let [light sensor 0] if :light > 600 [beep]", "never"),
        ],
    );
    assert_warns("left-to-right", &[(CRICKET, "if 10 < sensora < 20 [beep]", "range")]);
    assert_quiet(
        CRICKET,
        &[
            "if sensora > 254 [beep] if sensora < 1 [beep] if switcha = 0 [beep]",
            "if (sensora > -1) and (sensora < 256) [beep]",
            "setx 0 if x = 1 [beep] sety 1 if y = 2 [beep]",
            "setx sensora if x > 255 [setx 255] if x < 0 [setx 0]",
            "setx sensora / 32 if x > 8 [setx 8] setpower x",
            "setx 1000 repeat 9 [if sensora < x [setx sensora]]",
            "setx timer + 500 waituntil [((timer - x) and 32767) < 16384]",
            "setx 100 if (random % 100) < x [beep]",
            "digits sensora end to digits :n if :n > 999 [beep]",
            "if (bsr 1) = -1 [beep]",
            "setx 4 if (x % 2) = 1 [beep] if (x and 4) = 4 [beep] if (low-byte x) > 9 [beep]",
            "if timer = 0 [beep] if 1 [beep] if switcha or 1 [beep] send switcha or 2",
        ],
    );
}

#[test]
fn a_condition_where_a_time_belongs() {
    assert_warns(
        "condition-as-time",
        &[
            (CRICKET, "wait sensora > 100", "`waituntil [sensora > 100]`"),
            (CRICKET, "wait not switchb", "`waituntil [not switchb]`"),
            (CRICKET, "onfor switcha", "`on waituntil [switcha] off`"),
            (CRICKET, "wait dark? end to dark? output sensora > 200", "`waituntil [dark?]`"),
            (CRICKET, "repeat sensora > 9 [beep]", "once at most"),
            (BOARD, "wait switch 7", "`waituntil [switch 7]`"),
        ],
    );
    assert_quiet(CRICKET, &["wait 1 wait random % 2 wait 10 * switcha setx switcha wait x"]);
}

#[test]
fn more_points_than_the_buffer_holds() {
    assert_warns(
        "too-much-data",
        &[
            ("bluedot", "repeat 1025 [record 1]", "1025"),
            ("bluedot", "erase repeat 600 [record sensora record sensorb]", "1200"),
            (CRICKET, "repeat 9 [log 2000 log 2000] end to log :n repeat :n [record 1]", "4000"),
            (CRICKET, "when [switcha] [repeat 2501 [record 1]]", "2500"),
            (BOARD, "repeat 20000 [record 1]", "16382"),
        ],
    );
    assert_quiet(
        CRICKET,
        &[
            "repeat 2500 [record 1]",
            "repeat 2000 [record 1] resetdp repeat 2000 [record 1]",
            "repeat 3000 [if switcha [record 1]]",
            "repeat 3000 [record 1 if switcha [stop]]",
            "repeat 3000 [setdp x record 1]",
        ],
    );
}

#[test]
fn a_process_that_is_started_on_every_pass() {
    assert_warns(
        "repeated-process",
        &[
            (BOARD, "loop [forever [beep] wait 10]", "`forever`"),
            (BOARD, "forever [repeat 2 [when [switch 7] [beep]]]", "`when`"),
            (BOARD, "loop [if switch 7 [watch]] end to watch every 10 [beep]", "`every`"),
            (BOARD, "repeat 20 [loop [when [switch 7] [beep] if switch 8 [stop]]]", "16"),
            (BOARD, "when [switch 7] [beep main]", "`when`"),
            (BOARD, "when [switch 7] [beep] wait 5 if switch 8 [main]", "`when`"),
            (BOARD, "every 5 [beep] rest end to rest if switch 8 [stop] main", "`every`"),
            (BOARD, "repeat 16 [when [switch 7] [beep]]", "`when`"),
            (BOARD, "launch [loop [beep]] wait 5 stoprules main", "`launch`"),
        ],
    );
    assert_quiet(CRICKET, &["loop [when [switcha] [beep] wait 10]"]);
    assert_quiet(
        BOARD,
        &[
            "loop [forever [beep] wait 10 stoprules]",
            "loop [launch [beep] wait 10]",
            "loop [launch [forever [beep] wait 5 stoprules] wait 10]",
            "loop [launch [when [switch 7] [stoprules] loop [beep]] wait 100]",
            "repeat 3 [forever [beep]]",
            "when [switch 7] [stoprules main]",
            "wait 5 launch [main]",
            "spawn 3 end to spawn :n forever [beep] if :n > 0 [spawn :n - 1]",
            "when [switch 7] [forever [beep]]",
            "loop [if x = 0 [setx 1 forever [beep]]]",
            "loop [if switch 7 [forever [beep] stop]]",
            "loop [once] end to once if x [stop] setx 1 forever [beep]",
            "spawn 3 end to spawn :n if :n = 0 [stop] forever [beep] spawn :n - 1",
        ],
    );
}

#[test]
fn a_selector_that_nothing_uses() {
    assert_warns(
        "unused-selector",
        &[
            (CRICKET, "b, a, on a, off b, off", "`ab,`"),
            (CRICKET, "a, c, on", "after each selector"),
            (CRICKET, "a, wait 10 b, on a, on", "such as `on`"),
            (CRICKET, "onfor 10 a,", "come after it"),
            (BOARD, "a, d, on", "`ad,`"),
        ],
    );
    assert_quiet(
        CRICKET,
        &[
            "a, on b, on ab,",
            "a, go b, go end to go on",
            "a, if switcha [b,] on",
            "when [switcha] [rd] a, wait 10 b, wait 10",
            "a, end to go on",
        ],
    );
    assert_quiet(BOARD, &["b, launch [on] c, on"]);
}

#[test]
fn stop_where_off_was_meant() {
    assert_warns(
        "stop-for-off",
        &[
            (CRICKET, "loop [ifelse switcha [a, on] [a, stop]]", "`off`"),
            (CRICKET, "on wait 10 stop", "`off`"),
            (CRICKET, "on wait 10 stop wait 10 on", "`off`"),
            (CRICKET, "go waituntil [switcha] stop! end to go a, on", "every procedure"),
            (BOARD, "ab, on wait 10 halt end to halt ab, stop", "`off`"),
        ],
    );
    assert_quiet(
        CRICKET,
        &[
            "on loop [if switcha [stop]]",
            "on wait 10 off beep stop",
            "on stop",
            "on if switcha [ab, off a, stop] rd",
            "turn on end to turn a, on if switcha [ab, stop] b, on ab,",
            "pick on end to pick if switcha [a, stop] b,",
        ],
    );
}

#[test]
fn parentheses_that_do_not_end_an_input() {
    assert_warns(
        "swallowed-operator",
        &[
            (CRICKET, "send half(x + 1) * 3 end to half :n output :n / 2", "`(half (x + 1)) * 3`"),
            (CRICKET, "send low-byte (x) + 1", "`(low-byte x) + 1`"),
            (BOARD, "print sensor 0 + sensor 1", "`(sensor 0) + sensor 1`"),
            (BOARD, "setx 9 print sensor 0 - x + 9", "`(sensor 0) - x + 9`"),
            (BOARD, "wait sensor 4 / 2", "`(sensor 4) / 2`"),
            (BOARD, "wait random(10) + 5", "`(random 10) + 5`"),
        ],
    );
    assert_quiet(BOARD, &["print sensor 1 + x print sensor x + 1 print sensor 2 + random 2"]);
    assert_warns("swallowed-comparison", &[(BOARD, "if sensor(0) > 9 [beep]", "sensor")]);
    assert_quiet(
        CRICKET,
        &[
            "wait(x + 1) * 2",
            "send low-byte (x + 1) * 2",
            "send 1 + low-byte(x)",
            "send (not x) + 1",
        ],
    );
}

#[test]
fn a_global_that_is_read_in_place_of_an_input() {
    assert_warns("global-for-input", &[(CRICKET, "go 1 end to go :x wait x", "`:x`")]);
    assert_quiet(CRICKET, &["go 1 end to go :x setx :x wait x", "go 1 end to go :x wait y"]);
}

#[test]
fn the_examples_get_no_warning() {
    for path in crate::support::examples() {
        let text = std::fs::read_to_string(&path).unwrap();
        let folder = path.parent().unwrap().file_name().unwrap().to_str().unwrap();
        // The others need a library or a dialect file, and are built by the tests of the manual.
        if let Some(dialect) = logoc_dialects::built_in(folder).filter(|_| !text.contains("--lib"))
        {
            let diagnostics = compile(&text, dialect, Level::Literal).0.diagnostics;
            assert!(diagnostics.is_empty(), "{}: {diagnostics:?}", path.display());
        }
    }
}
