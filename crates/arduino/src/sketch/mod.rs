//! Prints a plan as a sketch, and tells the user how to wire it.

mod connections;
mod cpp;
mod opcodes;
mod program;
mod settings;

use logoc_diagnostics::text::{list, mask};
use logoc_dialects::Operation;

pub use self::connections::Connection;
use self::cpp::Item;
pub(crate) use self::cpp::identifier;
use crate::plan::{Choice, Plan, Usage};
use crate::runtime::{self, Feature};

/// The width to which instructions are wrapped.
const TERMINAL_WIDTH: usize = 80;

/// A sketch, and what a user needs to know about it.
#[derive(Clone, Debug)]
pub struct Sketch {
    /// The contents of the `.ino` file.
    pub text: String,
    /// The board's name, such as `Arduino Uno`.
    pub board: &'static str,
    /// The name of the built-in wiring or of the pins file.
    pub wiring: String,
    /// What to plug where.
    pub connections: Vec<Connection>,
    /// The flash that it takes, without any custom words' functions.
    pub flash: Usage,
    /// The RAM that it takes, with the C++ stack.
    pub ram: Usage,
    instructions: String,
    choice: String,
}

impl Sketch {
    pub(crate) fn new(plan: &Plan<'_>) -> Self {
        let connections = connections::all(plan);
        let instructions = instructions(plan, &connections);
        let runtime = runtime::text(&plan.features);
        let print = |items: Vec<Item>| items.iter().map(Item::to_string).collect::<String>();
        let head = print(preface(plan, &instructions)) + &print(tables(plan, &runtime));
        Self {
            text: format!("{head}{runtime}\n{}", print(opcodes::perform_named(plan))),
            board: plan.wiring.board.title,
            wiring: plan.wiring.name.clone(),
            connections,
            flash: plan.memory.flash,
            ram: plan.memory.ram,
            instructions,
            choice: explain_choice(&plan.choice),
        }
    }

    /// Lines for a terminal: the board, what to plug where, how to use the serial monitor, the
    /// flash and RAM, and why the wiring was chosen. Each ends in a newline, and the user's text in
    /// them is masked.
    pub fn summary(&self) -> String {
        let Self { flash, ram, instructions, choice, .. } = self;
        format!(
            "{instructions}Estimated: at most {} of {} bytes of flash, and {} of {} bytes of RAM.\n\
             {choice}",
            flash.estimate, flash.available, ram.estimate, ram.available
        )
    }
}

fn wrap(text: &str) -> String {
    textwrap::fill(&mask(text), TERMINAL_WIDTH) + "\n"
}

/// The user may not own the parts that logoc has chosen.
fn explain_choice(choice: &Choice) -> String {
    let chosen = match choice {
        Choice::User => return String::new(),
        Choice::Automatic => "logoc chose this wiring".to_owned(),
        Choice::LargerBoard(reason) => format!("logoc chose this board because {reason}"),
    };
    wrap(&format!("{chosen}. For other parts or other pins, use `--pins`."))
}

/// A sketch is passed around, so it does not say which folder its source was in.
fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// What can be typed into the serial monitor.
fn commands(plan: &Plan<'_>) -> String {
    let menu = match plan.code.image.start_lines.len() {
        1 => "`menu 1`".to_owned(),
        lines => format!("`menu 1` to `menu {lines}`"),
    };
    let mut commands = vec![menu.as_str(), "`stop`", "`ir BYTE`"];
    if plan.has(Feature::Data) {
        commands.push("`data POINTS`");
    }
    list(commands, "or")
}

fn instructions(plan: &Plan<'_>, connections: &[Connection]) -> String {
    let wiring = &plan.wiring;
    let description = wiring.description.as_deref().filter(|_| !plan.needs.motors.is_empty());
    let mut text = wrap(&format!(
        "For an {}, wired as in `{}`. {}",
        wiring.board.title,
        file_name(&wiring.name),
        description.unwrap_or_default()
    ));
    let widths = connections.iter().map(|connection| connection.part.chars().count());
    let width = widths.max().unwrap_or(0);
    for Connection { part, place } in connections {
        text += &format!("  {part:width$}  {place}\n");
    }
    text += &wrap(&format!(
        "Printing, infrared and faults show in the serial monitor, at {} baud. There you can type \
         {}.",
        wiring.baud,
        commands(plan)
    ));
    if wiring.autostart && plan.needs.operations.contains_key(&Operation::Record) {
        text += &wrap(
            "Opening the monitor resets the board, and the program may then record over its data. \
             With `autostart = false` in a pins file, it waits to be started.",
        );
    }
    text
}

/// What stands before the runtime's namespace.
fn preface(plan: &Plan<'_>, instructions: &str) -> Vec<Item> {
    let board = plan.wiring.board;
    let source = plan.lines.last().map(|line| file_name(plan.sources[line.file].name()));
    let mut items = vec![
        Item::comment(format!(
            "{}: a Logo program for the {}, and an interpreter that runs it here. logoc wrote this \
             file, and will write over it: to change the program, change the Logo.",
            source.unwrap_or("A sketch"),
            plan.code.dialect.title
        )),
        Item::CommentLine(String::new()),
    ];
    items.extend(instructions.lines().map(|line| Item::CommentLine(line.to_owned())));
    items.extend([
        Item::Blank,
        Item::code("#include <Arduino.h>"),
        Item::code("#include <avr/eeprom.h>"),
        Item::code("#include <avr/sleep.h>"),
        Item::Blank,
        Item::code(format!("#if !defined({}) || F_CPU != 16000000", board.processor_macro)),
        Item::code(format!("#error \"Choose the {} under Tools > Board.\"", board.title)),
        Item::code("#endif"),
        Item::Blank,
        // The IDE declares every tab's functions above the first one that it finds. If that were
        // one of the runtime's, the user's would be declared inside the namespace.
        Item::code("namespace logo { void setUp(); void run(); }"),
        Item::code("void setup() { logo::setUp(); }"),
        Item::code("void loop() { logo::run(); }"),
        Item::Blank,
    ]);
    if plan.has(Feature::CustomWords) {
        items.push(Item::comment(
            "Write these in a second tab: one to set up your pins, and one for each custom word. \
             The sketch builds without them. Keep them quick, as everything else waits meanwhile.",
        ));
        let signatures = plan.custom_words.iter().map(|word| word.signature());
        for signature in ["void logoSetup()".to_owned()].into_iter().chain(signatures) {
            items.push(Item::code(format!("{signature} __attribute__((weak));")));
        }
        items.push(Item::Blank);
    }
    items
}

/// What the runtime knows as `program.h`.
fn tables(plan: &Plan<'_>, runtime: &str) -> Vec<Item> {
    let mut items = vec![Item::code("namespace logo {"), Item::Blank, Item::Heading("Pins")];
    items.extend(settings::pins(plan));
    items.push(Item::Heading("The program"));
    items.extend(opcodes::enumeration(plan.code.dialect, runtime));
    items.extend(program::items(plan));
    items.extend(program::indexes(plan));
    items.push(Item::Heading("The room that this program needs"));
    items.extend(settings::sizes(plan));
    items.push(Item::Heading("How the old board behaved; times are in milliseconds"));
    items.extend(settings::dialect(plan));
    items.extend([Item::code("}  // namespace logo"), Item::Blank]);
    items
}
