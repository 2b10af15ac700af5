//! The library keeps its limits by itself, without the binary's guard.

use std::time::Instant;

use sowing::count::{Options, count};
use sowing::path::{self, Sequence};
use sowing::{Cancel, Error, Limit, Rule, Scope, explore};

use crate::support::*;

fn assert_out_of_memory<T>(outcome: sowing::Result<T>) {
    assert!(matches!(outcome, Err(Error::Limit { limit: Limit::Memory, .. })));
}

#[test]
fn long_walks_count_towards_memory() {
    // 2,000 boards of one pit, whose walks have two million steps between them.
    let (shape, scope) = (sketch("aRR").with_rule(Rule::Walks), Scope::all().max_stones(2000u32));
    let limits = limits().with_max_memory(2 << 20);
    assert_out_of_memory(
        explore::stream(&shape, &scope, &limits).unwrap().try_for_each(|found| found.map(drop)),
    );
    assert_out_of_memory(explore::game_graph(
        &family("cycle:200"),
        &Scope::all().max_stones(20_000u32),
        &limits,
    ));
}

#[test]
fn totals_count_towards_memory_whichever_of_them_match() {
    let (by_stones, limits) = (Options::default().by_stones(true), limits().with_max_memory(1 << 20));
    for parity in 0..2u32 {
        assert_out_of_memory(count(&family("path:2000"), &Scope::all().pit(0, parity), &by_stones, &limits));
    }
    assert_out_of_memory(count(&family("star:20000x2"), &Scope::all(), &by_stones, &limits));
}

#[test]
fn endless_sequences_end_with_one_error_at_the_deadline() {
    let expired = limits().with_deadline(Instant::now());
    let is_one_timeout =
        |items: Vec<sowing::Result<_>>| matches!(items[..], [Err(Error::Limit { limit: Limit::Time, .. })]);
    for sequence in Sequence::ALL {
        assert!(is_one_timeout(sequence.terms(&expired).take(3).collect()), "{sequence:?}");
    }
    let cycles = [4, 5].map(|vertices| sowing::cycle::Cycle::new(vertices).unwrap());
    assert!(is_one_timeout(sowing::cycle::common(&cycles, &big("100"), &expired).take(3).collect()));
    assert!(is_one_timeout(path::sieve(5, &expired).unwrap().take(3).collect()));
}

#[test]
fn every_long_call_reports_numbers_and_stops_when_it_is_cancelled() {
    use sowing::count::Method;
    let all = Scope::all();
    let by = |spec, method, limits: &_| {
        count(&family(spec), &all, &Options::default().method(method), limits).map(drop)
    };
    let four = sowing::cycle::Cycle::new(4).unwrap();
    type Call<'a> = &'a dyn Fn(&sowing::Limits) -> sowing::Result<()>;
    let calls: [Call<'_>; 12] = [
        &|limits| by("grid:9x9", Method::Diagram, limits),
        &|limits| by("wheel:10", Method::Blocks, limits),
        &|limits| by("wheel:12", Method::Layers, limits),
        &|limits| by("tree:2x16", Method::Tree, limits),
        &|limits| explore::summary(&family("grid:6x6"), &all, limits).map(drop),
        &|limits| explore::compact_graph(&family("grid:6x6"), &all, limits).map(drop),
        &|limits| {
            sowing::export::write_game(
                std::io::sink(),
                sowing::export::GameFormat::Csv,
                &family("path:9000"),
                &all,
                limits,
            )
            .map(drop)
        },
        &|limits| sowing::solve::solve(&sketch("RaR RbcR ab"), &[410, 400, 430].into(), limits).map(drop),
        &|limits| sowing::survey::Survey::new(["grid:9x9"])?.run(limits)?.try_for_each(|row| row.map(drop)),
        &|limits| path::min_stones(10u64.pow(18), limits).map(drop),
        &|limits| four.board_at(10u64.pow(9), limits).map(drop),
        &|limits| four.stats(10u64.pow(9), None, limits).map(drop),
    ];
    for (number, call) in calls.into_iter().enumerate() {
        let cancel = Cancel::default();
        let limits = limits().with_cancel(&cancel).with_progress_numbers(move |progress| {
            if progress.done().is_some() {
                cancel.cancel();
            }
        });
        assert!(matches!(call(&limits), Err(Error::Cancelled { .. })), "call {number}");
    }
}
