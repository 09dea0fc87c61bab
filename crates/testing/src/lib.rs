//! Random programs and a reference evaluator, for logoc's tests. This crate is never published.

mod choices;
mod evaluator;
mod generator;
mod script;
mod shared_state;
mod tune;

use proptest::test_runner::{Config, RngSeed};

pub use self::choices::{Choices, choices};
pub use self::evaluator::evaluate;
pub use self::generator::{Features, program};
pub use self::script::script;
pub use self::shared_state::{Purpose, shared_state_program};
pub use self::tune::tune;

/// How property tests run: from a fixed seed, so that a failure comes again on every machine.
///
/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override this, for a longer hunt.
pub fn config(cases: u32) -> Config {
    let seeded = Config {
        cases,
        rng_seed: RngSeed::Fixed(1996),
        failure_persistence: None,
        ..Config::default()
    };
    proptest::test_runner::contextualize_config(seeded)
}
