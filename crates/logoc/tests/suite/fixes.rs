//! What `check --fix` may change and what it must leave, and `check --each`.

use std::cell::Cell;

use logoc_compiler::{Level, apply_certain_fixes};
use logoc_diagnostics::Sources;
use logoc_dialects::Dialect;
use logoc_testing::{Features, config};

use crate::random_programs::for_programs;
use crate::support::{Desk, compile, examples};

/// What people type in place of what, by accident or from the habit of another language.
const CONFUSIONS: &[(&str, &[&str])] = &[
    (" ", &["", ", ", ". ", " , ", ": ", "; ", " :", " \"", " = ", "\n"]),
    (",", &["", ".", ";", ":", " ,"]),
    (":", &["", ";", ": ", "\"", "set"]),
    ("\"", &["", "'", ":"]),
    ("[", &["", "(", "{", "]"]),
    ("]", &["", ")", "}", "["]),
    ("(", &["", "["]),
    (")", &["", "]"]),
    (" = ", &["=", " == ", " - "]),
    (" + ", &["+", " +", " = "]),
    (" - ", &["-", " -", "- "]),
    (" * ", &["*", " x "]),
    (" / ", &["/", " // ", " \\ "]),
    (" < ", &["<", " , "]),
    (" > ", &[">", " . "]),
    ("; ", &["// ", "# ", ": ", ""]),
    ("set", &["", "set "]),
    ("if ", &[""]),
    ("output ", &[""]),
    ("waituntil ", &["wait until ", "wait "]),
];

/// `text` with one typo: a confusion, or a character dropped, doubled, swapped or parted.
fn with_typo(text: &str, random: &mut fastrand::Rng) -> String {
    let (right, wrongs) = CONFUSIONS[random.usize(..CONFUSIONS.len())];
    let places: Vec<_> = text.match_indices(right).map(|(place, _)| place).collect();
    if let Some(place) = random.choice(places).filter(|_| random.u8(..3) > 0) {
        let wrong = wrongs[random.usize(..wrongs.len())];
        return [&text[..place], wrong, &text[place + right.len()..]].concat();
    }
    let mut characters: Vec<_> = text.chars().collect();
    let place = random.usize(..characters.len() - 1);
    // A swap at a line's end or near a minus sign can make two typos, one of which is no error.
    let pair = [characters[place], characters[place + 1]];
    let swap_makes_two_typos =
        pair.contains(&'\n') || characters[..=place].iter().rev().take(2).any(|&last| last == '-');
    match random.u8(..4) {
        0 => drop(characters.remove(place)),
        1 => characters.insert(place, characters[place]),
        2 if !swap_makes_two_typos => characters.swap(place, place + 1),
        _ => characters.insert(place, ' '),
    }
    characters.into_iter().collect()
}

/// A person means `wait 8` by `wait [8]`. Only the generator could have meant `waituntil [8]`.
fn waits_for_a_number_in_brackets(text: &str) -> bool {
    let mut lists = text.split("wait [").skip(1).filter_map(|rest| rest.split_once(']'));
    lists.any(|(list, _)| list.parse::<i16>().is_ok())
}

/// The part of `text` around the first place at which it differs from `other`.
fn first_difference(text: &str, other: &str) -> String {
    let same = text.chars().zip(other.chars()).take_while(|(left, right)| left == right).count();
    text.chars().skip(same.saturating_sub(30)).take(60).collect()
}

/// Puts one typo at a time into `text`. Gives how many of them were fixed.
fn assert_fixes_never_guess(text: &str, dialect: &Dialect, typos: u32, seed: u64) -> u32 {
    let image = |text: &str| compile(text, dialect, Level::Literal).0.code.map(|code| code.image);
    let (original, mut random, mut restored) = (image(text), fastrand::Rng::with_seed(seed), 0);
    for _ in 0..typos {
        let (wrong, mut sources) = (with_typo(text, &mut random), Sources::default());
        if waits_for_a_number_in_brackets(&wrong) {
            continue;
        }
        let file = sources.add("typo.logo", &wrong);
        if apply_certain_fixes(&mut sources, &file.into(), dialect) == [0] {
            continue;
        }
        let fixed = sources[file].text();
        if let Some(image) = image(fixed) {
            assert!(
                Some(image) == original,
                "{}: {:?} was typed as {:?}, and became {:?}",
                dialect.name,
                first_difference(text, &wrong),
                first_difference(&wrong, text),
                first_difference(fixed, text),
            );
            restored += 1;
        }
    }
    restored
}

#[test]
fn one_typo_in_an_example_is_undone_or_stays_an_error() {
    let (typos, mut restored) = (config(60).cases, 0);
    for path in examples() {
        let folder = path.parent().unwrap().file_name().unwrap().to_str().unwrap();
        if let Some(dialect) = logoc_dialects::built_in(folder) {
            let text = std::fs::read_to_string(&path).unwrap();
            restored += assert_fixes_never_guess(&text, dialect, typos, text.len() as u64);
        }
    }
    assert!(restored > typos, "only {restored} typos were fixed");
}

#[test]
fn one_typo_in_a_random_program_is_undone_or_stays_an_error() {
    let restored = Cell::new(0);
    let features = Features { processes: true, rule: true, is_portable: false };
    for_programs(30, features, |case| {
        let seed = case.text.len() as u64;
        restored.set(restored.get() + assert_fixes_never_guess(&case.text, case.dialect, 8, seed));
    });
    assert!(restored.get() > 30, "only {} typos were fixed", restored.get());
}

#[test]
fn each_change_is_shown_as_a_diff() {
    let desk = Desk::with("to main\n  ab on\n  beep\n  beep\n  beep\n  wait 3+4\n  beeep\nend\n");
    let ran = desk.run("check --fix main.logo");
    ran.assert_refused(1, "Fixed 2 mistakes in main.logo.");
    assert_eq!(
        ran.stdout,
        "--- main.logo\n+++ main.logo\n@@ -1,3 +1,3 @@\n to main\n-  ab on\n+  ab, on\n   beep\n\
         @@ -5,3 +5,3 @@\n   beep\n-  wait 3+4\n+  wait 3 + 4\n   beeep\n"
    );
    assert_eq!(desk.run("check --fix main.logo").stdout, "");
}

#[test]
fn a_piped_program_keeps_standard_output_to_itself() {
    let ran = Desk::new().pipe("ab on\n", "check --fix -");
    assert!(ran.stderr.contains("\n-ab on\n+ab, on\n"), "{}", ran.stderr);
    assert_eq!(ran.output(), "ab, on\n");
}

#[test]
fn each_file_of_a_class_is_a_program_with_its_own_board() {
    let desk = Desk::new();
    desk.write("ana.logo", "to main beeep end");
    desk.write("ben.logo", "; target: handylogo\nto main toggle end");
    desk.write("cy.logo", "to main ab on end");
    desk.run("check ana.logo cy.logo").assert_refused(1, "`logoc check --each`");

    let ran = desk.run("check --each --fix ana.logo ben.logo cy.logo");
    for line in ["ana.logo: failed.", "ben.logo: no errors", "2 of 3 programs passed."] {
        ran.assert_refused(1, line);
    }
    desk.run("check --each ben.logo cy.logo").output();
    desk.run("check --each gone.logo cy.logo").assert_refused(2, "cy.logo: no errors");
}

#[test]
fn the_summary_names_a_start_procedure_that_was_guessed() {
    Desk::with("to dance beep end").run("check main.logo").assert_refused(0, "starts at `dance`");
}

#[test]
fn another_board_is_suggested_only_if_none_was_named() {
    let desk = Desk::with("toggle");
    desk.write("named.logo", "; target: handycricket\ntoggle");
    let suggests = |line| desk.run(line).stderr.contains("--target handylogo");
    assert!(suggests("check main.logo"));
    assert!(!suggests("check -t handycricket main.logo") && !suggests("check named.logo"));
}
