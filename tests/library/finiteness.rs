use sowing::finiteness::check;
use sowing::{Error, Rule, Scope, Shape, explore};

use crate::support::*;

fn assert_witness_fits(shape: &Shape) {
    let verdict = check(shape);
    let cycle = verdict.witness().unwrap();
    assert_eq!(cycle.iter().collect::<std::collections::BTreeSet<_>>().len(), cycle.len());
    assert!(
        cycle
            .iter()
            .zip(cycle.iter().cycle().skip(1))
            .all(|(&from, &to)| shape.graph().contains_edge(from, to))
    );
    let holds = |rumas: bool| cycle.iter().any(|&vertex| shape.graph()[vertex].is_ruma() == rumas);
    assert!(shape.rule() == Rule::Walks || (holds(true) && holds(false)), "{shape:?}");
}

/// A finite game on three vertices has at most 4 stones, so one that has boards beyond 8 is infinite.
#[test]
fn the_checker_agrees_with_exploration_on_every_digraph_of_three_vertices() {
    for (matrix, pits) in (0..1 << 9).flat_map(|matrix| [(matrix, 1), (matrix, 2)]) {
        let edges = (0..9).filter(|cell| matrix >> cell & 1 == 1).map(|cell| (cell / 3, cell % 3));
        let graph = numbered(pits, 3 - pits, edges);
        for &rule in Rule::ALL {
            let shape = graph.clone().with_rule(rule);
            let boards =
                |most: u32| explore::summary(&shape, &Scope::all().max_stones(most), &limits()).unwrap();
            let is_finite = boards(8).boards() == boards(20).boards();
            assert_eq!(check(&shape).is_finite(), is_finite, "{shape:?}");
            assert_eq!(check(&graph).is_finite_under(rule), is_finite, "{shape:?}");
            assert_eq!(boards(20).is_complete(), is_finite, "{shape:?}");
            if !is_finite {
                assert_witness_fits(&shape);
                assert!(matches!(
                    explore::stream(&shape, &Scope::all(), &limits()),
                    Err(Error::Infinite { .. })
                ));
            }
        }
    }
}

#[test]
fn bounds_are_longest_walks_and_only_for_acyclic_shapes() {
    assert_eq!(check(&sketch("bRS bcR ad")).pit_bounds(), Some(&[0, 3, 2, 0][..]));
    assert_eq!(check(&sketch("abaR")).pit_bounds(), None);
}

#[test]
fn long_shapes_need_no_deep_stack() {
    assert_eq!(check(&family("path:200000")).pit_bounds().unwrap()[199_999], 200_000);
    assert_eq!(check(&family("cycle:200000")).witness().unwrap().len(), 200_000);
}
