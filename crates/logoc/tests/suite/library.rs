//! The public API of the `logoc` crate, which is a promise to its users.

use logoc::{Dialect, Severity, compile};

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
