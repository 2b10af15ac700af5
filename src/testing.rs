//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

/// Runs the same cases every time. `SOWING_SEED` picks others.
pub(crate) fn seeded(cases: u32) -> Config {
    let seed = std::env::var("SOWING_SEED").map_or(2013, |seed| seed.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}

/// The default limits, as a public function would hand them on.
pub(crate) fn limits() -> crate::Limits {
    crate::Limits::default().for_call()
}
