//! Transfers over a real pseudo-terminal, and over a faster stand-in, with seeded faults.

#![cfg(unix)]
#![allow(clippy::unwrap_used, reason = "tests may panic")]

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use logoc_bytecode::{Address, Image};
use logoc_device::serial::{PseudoTerminal, Serial};
use logoc_device::{Cricket, Emulator, Link, LinkError, Timeouts};
use logoc_dialects::{Dialect, default_dialect};
use logoc_sim::{Machine, Options};

const QUICK: Timeouts = Timeouts {
    reply: Duration::from_millis(60),
    write: Duration::from_millis(1),
    quiet: Duration::from_millis(5),
};

#[derive(Clone, Copy, Debug)]
enum Fault {
    Lost,
    Doubled,
    Flipped(u8),
}

impl Fault {
    fn on(self, byte: u8) -> Vec<u8> {
        match self {
            Self::Lost => Vec::new(),
            Self::Doubled => vec![byte, byte],
            Self::Flipped(bit) => vec![byte ^ 1 << bit],
        }
    }
}

/// An interface and a Cricket, with a bad infrared link between them.
struct Bench {
    emulator: Emulator<'static>,
    random: fastrand::Rng,
    /// One byte in this many is lost, doubled or flipped. 0 means none.
    fault_rate: u32,
    /// The Cricket hears this many more bytes, and is then out of sight.
    bytes_left: usize,
    /// The Cricket hears so many bytes rightly, and then one with this fault.
    failure: Option<(usize, Fault)>,
    has_interface: bool,
    waiting: VecDeque<u8>,
    /// How long the host would have waited in vain.
    waited: Duration,
}

impl Bench {
    /// Its memory starts out full of noise, so that a stray write shows.
    fn new(seed: u64, fault_rate: u32) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut emulator =
            Emulator::new(Machine::new(dialect(), Options { steps: 10_000, ..Options::default() }));
        emulator.machine.write(
            Address(0),
            &(0..dialect().memory.size).map(|_| random.u8(..)).collect::<Vec<_>>(),
        );
        emulator.replies_to_writes = seed.is_multiple_of(2);
        let (waiting, waited) = Default::default();
        Self {
            emulator,
            random,
            fault_rate,
            bytes_left: usize::MAX,
            failure: None,
            has_interface: true,
            waiting,
            waited,
        }
    }

    fn garble(&mut self, byte: u8) -> Vec<u8> {
        match (self.fault_rate > 0).then(|| self.random.u32(..3 * self.fault_rate)) {
            Some(0) => Fault::Lost.on(byte),
            Some(1) => Fault::Doubled.on(byte),
            Some(2) => Fault::Flipped(self.random.u8(..8)).on(byte),
            _ => vec![byte],
        }
    }

    /// All that comes back for `byte`.
    fn answer(&mut self, byte: u8) -> Vec<u8> {
        let mut answer = if self.has_interface { vec![byte] } else { return Vec::new() };
        if let Some(left) = self.bytes_left.checked_sub(1) {
            self.bytes_left = left;
            let failure = self.failure.take_if(|(before, _)| *before == 0);
            self.failure.iter_mut().for_each(|(before, _)| *before -= 1);
            for heard in failure.map_or_else(|| self.garble(byte), |(_, fault)| fault.on(byte)) {
                let sent = self.emulator.receive(heard);
                answer.extend(sent.into_iter().flat_map(|byte| self.garble(byte)));
            }
            // Noise that started a program is soon over.
            self.emulator.machine.stop();
        }
        answer
    }

    fn memory(&self) -> Vec<u8> {
        self.emulator.machine.memory().to_vec()
    }

    /// Lets `host` talk to this bench through a new pseudo-terminal.
    fn over_a_terminal<T>(&mut self, host: impl FnOnce(&mut Cricket<Serial>) -> T) -> T {
        let mut terminal = PseudoTerminal::new().unwrap();
        let mut cricket = Cricket::new(Serial::open(&terminal.name).unwrap(), QUICK);
        let is_done = AtomicBool::new(false);
        std::thread::scope(|scope| {
            scope.spawn(|| {
                while !is_done.load(Ordering::Relaxed) {
                    if let Some(byte) = terminal.device.receive(QUICK.quiet).unwrap() {
                        terminal.broadcast(&self.answer(byte)).unwrap();
                    }
                }
            });
            let result = host(&mut cricket);
            is_done.store(true, Ordering::Relaxed);
            result
        })
    }
}

impl Link for &mut Bench {
    fn send(&mut self, byte: u8) -> Result<(), LinkError> {
        let answer = self.answer(byte);
        self.waiting.extend(answer);
        Ok(())
    }

    fn receive(&mut self, wait: Duration) -> Result<Option<u8>, LinkError> {
        self.waited += if self.waiting.is_empty() { wait } else { Duration::ZERO };
        Ok(self.waiting.pop_front())
    }
}

fn dialect() -> &'static Dialect {
    default_dialect()
}

fn image() -> Image {
    let code = (0..150u8).map(|index| index.wrapping_mul(37)).collect();
    Image { load_address: Address(20), code, start_lines: vec![Address(100), Address(140)] }
}

fn download(cricket: &mut Cricket<impl Link>) -> Result<bool, LinkError> {
    cricket.connect()?;
    cricket.download(&image(), dialect(), &mut |_, _, _| {})
}

/// `memory` with the code and the pointers in it.
fn downloaded(memory: &[u8]) -> Vec<u8> {
    let mut memory = memory.to_vec();
    memory[image().range()].copy_from_slice(&image().code);
    memory[dialect().memory.start_pointers.into()..][..4].copy_from_slice(&[0, 100, 0, 140]);
    memory
}

/// A success has the right code and pointers, and nothing else changed unless it says so.
#[track_caller]
fn assert_honest(outcome: &Result<bool, LinkError>, before: &[u8], after: &[u8], seed: u64) {
    let Ok(was_disturbed) = outcome else { return };
    let expected = downloaded(if *was_disturbed { after } else { before });
    assert!(after == expected, "a false success with seed {seed}");
}

#[test]
fn over_a_pseudo_terminal_a_download_is_right_or_fails() {
    let mut successes = 0;
    for seed in 0..16 {
        let mut bench = Bench::new(seed, if seed < 2 { 0 } else { 300 });
        bench.bytes_left = if seed >= 14 { 120 } else { usize::MAX };
        let before = bench.memory();
        let outcome = bench.over_a_terminal(download);
        assert_honest(&outcome, &before, &bench.memory(), seed);
        assert!(seed < 14 || outcome.is_err(), "silence half-way is a failure");
        successes += usize::from(outcome.is_ok());
    }
    assert!(successes >= 8, "only {successes} downloads worked");
}

#[test]
fn many_disturbed_downloads_are_right_or_fail() {
    for (fault_rate, fewest_successes) in [(1000, 380), (200, 280), (20, 0)] {
        let mut successes = 0;
        for seed in 0..400 {
            let mut bench = Bench::new(seed, fault_rate);
            let before = bench.memory();
            let outcome = download(&mut Cricket::new(&mut bench, QUICK));
            assert_honest(&outcome, &before, &bench.memory(), seed);
            successes += usize::from(outcome.is_ok());
        }
        assert!(
            successes >= fewest_successes,
            "only {successes} worked at 1 fault in {fault_rate}"
        );
    }
}

#[test]
fn one_misheard_byte_seldom_stops_a_download_or_changes_other_memory() {
    let faults = [Fault::Lost, Fault::Doubled].into_iter().chain((0..8).map(Fault::Flipped));
    let (mut tried, mut failed, mut harmful) = (0, 0, 0);
    for (fault, seed) in faults.flat_map(|fault| [(fault, 0), (fault, 1)]) {
        for before in 0.. {
            let mut bench = Bench { failure: Some((before, fault)), ..Bench::new(seed, 0) };
            let memory = bench.memory();
            let outcome = download(&mut Cricket::new(&mut bench, QUICK));
            if bench.failure.is_some() {
                break;
            }
            assert_honest(&outcome, &memory, &bench.memory(), seed);
            tried += 1;
            failed += usize::from(outcome.is_err());
            harmful += usize::from(outcome.is_ok() && bench.memory() != downloaded(&memory));
        }
    }
    assert!(20 * failed < tried && 50 * harmful < tried, "{failed} and {harmful} of {tried}");
}

#[test]
fn a_misheard_address_is_set_again_before_a_run() {
    for (before, bit) in (4..16).flat_map(|before| (1..8).map(move |bit| (before, bit))) {
        let mut bench = Bench::new(0, 0);
        let landmark = bench.memory()[100..108].to_vec();
        bench.failure = Some((before, Fault::Flipped(bit)));
        let mut cricket = Cricket::new(&mut bench, QUICK);
        cricket.connect().and_then(|()| cricket.run(Address(100))).unwrap();
        let next: Vec<_> =
            [132, 0, 8].into_iter().flat_map(|byte| bench.emulator.receive(byte)).collect();
        assert_eq!(next, landmark, "bit {bit} of byte {before}");
    }
}

#[test]
fn a_download_that_is_cut_off_leaves_the_pointers_and_works_when_repeated() {
    for bytes_left in (5..200).step_by(3) {
        let mut bench = Bench::new(bytes_left as u64, 0);
        let before = bench.memory();
        bench.bytes_left = bytes_left;
        assert_eq!(download(&mut Cricket::new(&mut bench, QUICK)), Err(LinkError::LostContact));
        let pointers = usize::from(dialect().memory.start_pointers);
        assert_eq!(bench.memory()[pointers..], before[pointers..]);

        bench.bytes_left = usize::MAX;
        let outcome = download(&mut Cricket::new(&mut bench, QUICK));
        assert_eq!(outcome, Ok(false), "cut off after {bytes_left} bytes");
        assert_honest(&outcome, &before, &bench.memory(), bytes_left as u64);
    }
}

#[test]
fn a_missing_write_reply_is_waited_for_once() {
    let (mut bench, timeouts) = (Bench::new(1, 0), Timeouts::default());
    assert_eq!(download(&mut Cricket::new(&mut bench, timeouts)), Ok(false));
    assert!(bench.waited <= timeouts.reply + 2 * timeouts.quiet + 154 * timeouts.write);
}

#[test]
fn an_upload_is_right_or_fails() {
    let mut successes = 0;
    for seed in 0..100 {
        let mut bench = Bench::new(seed, 300);
        let expected = bench.memory()[1280..1500].to_vec();
        if let Ok(bytes) = Cricket::new(&mut bench, QUICK).upload(1280..1500, &mut |_, _, _| {}) {
            assert_eq!(bytes, expected, "seed {seed}");
            successes += 1;
        }
    }
    assert!(successes >= 90, "only {successes} uploads worked");
}

#[test]
fn a_read_that_is_misheard_as_a_write_fails_the_upload_and_spares_most_data() {
    const READ_COMMAND: usize = 3;
    for (seed, length) in [(0, 1), (1, 1), (0, 64), (1, 64)] {
        let mut bench =
            Bench { failure: Some((READ_COMMAND, Fault::Flipped(0))), ..Bench::new(seed, 0) };
        let before = bench.memory();
        let outcome =
            Cricket::new(&mut bench, QUICK).upload(1280..1280 + length, &mut |_, _, _| {});
        assert!(outcome.is_err());
        assert_eq!(bench.memory()[1288..], before[1288..]);
    }
}

#[test]
fn failures_are_told_apart() {
    let connect = |mut bench: Bench| bench.over_a_terminal(Cricket::connect);
    assert_eq!(
        connect(Bench { has_interface: false, ..Bench::new(0, 0) }),
        Err(LinkError::NoInterface)
    );
    assert_eq!(connect(Bench { bytes_left: 0, ..Bench::new(0, 0) }), Err(LinkError::NoCricket));

    let terminal = PseudoTerminal::new().unwrap();
    let _first = Serial::open(&terminal.name).unwrap();
    assert_eq!(Serial::open(&terminal.name).err(), Some(LinkError::Busy));

    let file = tempfile::NamedTempFile::new().unwrap();
    let name = file.path().to_str().unwrap();
    assert_eq!(Serial::open(name).err(), Some(LinkError::NotAPort));
    assert_eq!(Serial::open(&format!("{name}-missing")).err(), Some(LinkError::NoPort));
}
