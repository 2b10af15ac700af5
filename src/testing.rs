//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

/// Runs the same cases every time.
pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2013), failure_persistence: None, ..Config::default() }
}

/// The default limits, as a public function would hand them on.
pub(crate) fn limits() -> crate::Limits {
    crate::Limits::default().for_call()
}
