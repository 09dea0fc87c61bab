//! Whole tables, as they are really saved.

use super::*;

/// The settings and the notes of `text` as one line, or the error with the text that it points at.
fn read_with(text: &str, series: Option<&str>, period: Option<Milliseconds>) -> String {
    let (dialect, mut sources) = (logoc_dialects::default_dialect(), Sources::default());
    let file = sources.add("in.csv", text);
    let series =
        series.map(|name| DeviceInput { device: 0, input: Input::named(name, dialect).unwrap() });
    let reader = Reader { devices: &[("first", dialect), ("second", dialect)], series, period };
    match reader.read(&sources, file) {
        Ok(Table { settings, notes }) => {
            let settings = settings
                .iter()
                .map(|(device, setting)| "+".repeat(*device) + &setting.text(dialect));
            settings.chain(notes).collect::<Vec<_>>().join(" ")
        }
        Err(error) => match error.span() {
            Some(span) => {
                format!("{}: line {} `{}`", error.message, sources.line(span), sources.text(span))
            }
            None => error.message,
        },
    }
}

fn read(text: &str) -> String {
    read_with(text, None, None)
}

#[test]
fn one_table_means_the_same_however_it_is_saved() {
    for text in [
        "ms,sensora,switchb\n0,10,\n1500,120,1\n",
        "seconds;sensora;switchb\r\n0;10\r\n1,5;120,0;WAHR\r\n;;\r\n",
        "Time (s)\tSensor A (light)\tSwitch_B\r0.000\t10\r1.500\t120\tTRUE",
        "sep=;\nMy time in seconds, first try;;\n\n;ms;sensora;switchb\n;0;10\n;1.500;120;1\n",
        "\"ms\", \"sensora\", \"switchb\"\n\"1,500\",=\"120\",'1\n# earlier\n0,10\n\u{1a}",
        "time,sensora,switchb\n0,10\ntime,sensora,switchb\n0:00:01.5,120,1",
        "time;sensora;switchb\n0 s;10\n1,5 s;120;1",
        "Zeit (s);sensora;switchb\n0;10\n1,5;120;pressed",
        "time,sensora,switchb\n(s),light,\n0,10\n#1,99\n####\n1.5,120,1",
        "minutes  sensora  switchb\n0  10\n0.025  120  1",
    ] {
        assert_eq!(read(text), "sensora=10 1500:sensora=120 1500:switchb=1", "{text}");
    }
}

#[test]
fn what_is_left_out_or_rounded_is_mentioned() {
    assert_eq!(
        read("ms,notes,second.ir,sensora\n5,\"dark, at last\",7,99.6"),
        "+5:ir=7 5:sensora=100 The table's column `notes` is not used. \
         Inputs are whole numbers, so fractions such as `99.6` on line 2 are rounded."
    );
}

#[test]
fn a_series_is_replayed_at_its_period() {
    let series = |text| read_with(text, Some("sensorb"), Some(250));
    assert_eq!(series("index,value\n0,7\n2,9\n"), "sensorb=7 500:sensorb=9");
    assert_eq!(series("light\n7\n\n9\n"), "sensorb=7 250:sensorb=9");
    assert_eq!(series("0,7\n1,9\n"), "`in.csv` has no header");
    assert_eq!(read_with("Time [s],Light\n2,9", Some("sensorb"), None), "2000:sensorb=9");
    assert_eq!(read_with("ir\n4\n4", None, Some(100)), "ir=4 100:ir=4");
}

#[test]
fn what_could_be_misread_is_refused_at_its_cell() {
    for (text, error) in [
        ("", "`in.csv` has no header"),
        ("ms,ir\n", "`in.csv` has no values"),
        ("index,value\n0,7", "no column is named after an input: line 1 `index,value`"),
        ("sensora\n7", "the table has no column of times: line 1 `sensora`"),
        ("ms,s,ir\n1,1,1", "the table has two columns of times: line 1 `s`"),
        ("ms,ir,IR\n1,1,1", "`IR` has a column already: line 1 `IR`"),
        (
            "ms,ir,swicha\n1,1,1",
            "the Handy Cricket v1.5 has no input called `swicha`: line 1 `swicha`",
        ),
        (
            "ms,ir,third.sensora",
            "the Handy Cricket v1.5 has no input called `third.sensora`: line 1 `third.sensora`",
        ),
        ("time,ir\n2,1", "nothing says in which unit `2` is: line 2 `2`"),
        ("time,ir\n1:30,1", "`1:30` is not a time: line 2 `1:30`"),
        ("s,ir\r\n\r\n1,5,1", "this row has more cells than the header: line 3 `1`"),
        ("s;ir\n1.500;1", "`1.500` may be a fraction, or a number of thousands: line 2 `1.500`"),
        ("ms,ir\n,1", "this row has no time: line 2 `,1`"),
        ("ms,ir\n1,1\nTotal,1", "`Total` is not a time: line 3 `Total`"),
        ("ms,ir\n1,1\n#DIV/0!,1", "`#DIV/0!` is not a time: line 3 `#DIV/0!`"),
        ("ms,ir\n####,1", "`####` is not a time: line 2 `####`"),
        ("ms,ir\ns,byte\n1,1", "`s` is not a time: line 2 `s`"),
        ("ms,ir\n-1,1", "`-1` is not a time: line 2 `-1`"),
        ("ms,sensora\n1,256", "sensora cannot be `256`: line 2 `256`"),
        ("ms,switcha\n1,0.5", "switcha cannot be `0.5`: line 2 `0.5`"),
    ] {
        assert_eq!(read(text), error, "{text}");
    }
}

#[test]
fn no_jumble_of_cells_panics() {
    let pieces =
        ["ms", "ir", "value", "1", "é", "\"", "=", ",", ";", ".", " ", "\r", "\n", ":", "1e9"];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let body: String = (0..random.u8(..20)).map(|_| random.choice(pieces).unwrap()).collect();
        assert!(!read(&format!("{}{body}", ["", "s,ir\n"][random.usize(..2)])).is_empty());
    }
}
