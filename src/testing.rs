//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

/// A proptest configuration that runs the same cases every time. Set `SOWING_SEED` to get others.
pub(crate) fn seeded(cases: u32) -> Config {
    let seed = std::env::var("SOWING_SEED").map_or(2013, |seed| seed.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}

/// The default limits with a memory ledger opened, as a public function would pass them to private code.
pub(crate) fn limits() -> crate::Limits {
    crate::Limits::default().for_call()
}
