//! The reference method: the flows of Theorem 2, counted a row at a time with a hash map.
//!
//! It tries every flow on the edges between two rows. It shares only the drawing and its faces with the tuned code.

use std::collections::{BTreeMap, HashMap};

use num_bigint::BigUint;
use num_integer::Integer;

use crate::planar::{Drawing, Face, Side};

/// All that the rows below need to know about the flow above them.
#[derive(PartialEq, Eq, Hash)]
struct State {
    /// For each pit of the row, from the left.
    inflows: Vec<usize>,
    /// The faces that go on below this row, and whose watched side has met the threshold on every edge so far.
    carrying_faces: Vec<usize>,
}

/// The number of winning boards with each total.
fn count_by_total(drawing: &Drawing, faces: &[Face], watched: Side) -> BTreeMap<usize, BigUint> {
    let farthest_row = drawing.row(drawing.depth());
    let start = State { inflows: vec![0; farthest_row.len()], carrying_faces: Vec::new() };
    let mut counts = HashMap::from([(start, BigUint::from(1u32))]);
    for distance in (1..=drawing.depth()).rev() {
        let mut counts_below = HashMap::new();
        for (state, count) in &counts {
            for flows in proper_flows(drawing, distance, &state.inflows) {
                if let Some(below) = state_below(drawing, faces, watched, distance, state, &flows) {
                    *counts_below.entry(below).or_default() += count;
                }
            }
        }
        counts = counts_below;
    }
    // Row 0 is the Ruma alone, and its inflow is the board's total.
    counts.into_iter().map(|(state, count)| (state.inflows[0], count)).collect()
}

/// Every way to put flow on the edges that leave a row, from left to right, so that its pits have these inflows.
fn proper_flows(drawing: &Drawing, distance: usize, inflows: &[usize]) -> Vec<Vec<usize>> {
    let mut ways = vec![Vec::new()];
    for (place, &inflow) in drawing.row(distance).zip(inflows) {
        // A pit is played at most once for each walk that enters it, and once more, which bounds the outflows to try.
        let is_proper = |&outflow: &usize| outflow - outflow.div_ceil(distance + 1) == inflow;
        let mut longer_ways = Vec::new();
        for outflow in (inflow..=2 * inflow + 1).filter(is_proper) {
            for shares in compositions(outflow, drawing.exits(place).len()) {
                longer_ways.extend(ways.iter().map(|way| [&way[..], &shares].concat()));
            }
        }
        ways = longer_ways;
    }
    ways
}

/// Every list of `length` whole numbers with this sum.
fn compositions(sum: usize, length: usize) -> Vec<Vec<usize>> {
    if length == 1 {
        return vec![vec![sum]];
    }
    let mut lists = Vec::new();
    for last in 0..=sum {
        for mut list in compositions(sum - last, length - 1) {
            list.push(last);
            lists.push(list);
        }
    }
    lists
}

/// The state that these flows out of a row give the next. `None` if a watched side has now carried its circulation.
fn state_below(
    drawing: &Drawing,
    faces: &[Face],
    watched: Side,
    distance: usize,
    state: &State,
    flows: &[usize],
) -> Option<State> {
    let first_edge = drawing.exits_of_row(distance).start;
    let mut carrying_faces = Vec::new();
    for (number, face) in faces.iter().enumerate() {
        if face.top != distance && !state.carrying_faces.contains(&number) {
            continue;
        }
        let edge = face.side(watched).nth(face.top - distance).expect("the face goes on below this row");
        if flows[edge - first_edge] >= threshold(face, distance) {
            if face.bottom() == distance - 1 {
                return None;
            }
            carrying_faces.push(number);
        }
    }

    let row_below = drawing.row(distance - 1);
    let mut inflows = vec![0; row_below.len()];
    for (edge, flow) in drawing.edges()[first_edge..].iter().zip(flows) {
        inflows[edge.to - row_below.start] += flow;
    }
    Some(State { inflows, carrying_faces })
}

/// What the circulation of a face puts on the edge of a side that leaves this distance.
fn threshold(face: &Face, distance: usize) -> usize {
    let multiple = (face.bottom() + 1..=face.top).fold(1, |multiple: usize, next| multiple.lcm(&next));
    multiple / distance
}

mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::super::{Schedule, sweep};
    use super::*;
    use crate::shape::Shape;
    use crate::testing::{limits, seeded};

    /// The edges between two rows are laid from left to right, so that none cross. Each next edge starts at the next
    /// pit, ends at the next pit, or both. Then all the edges are shuffled.
    fn planar_shapes(most_rows: usize, most_in_a_row: usize) -> impl Strategy<Value = Shape> {
        let edges = vec(vec(0..3u8, 0..2 * most_in_a_row), 2..=most_rows).prop_map(move |rows| {
            let mut edges = Vec::new();
            let mut width_below = 1;
            for (below, steps) in rows.iter().enumerate() {
                let (mut from, mut to) = (0, 0);
                edges.push(((below + 1, from), (below, to)));
                for &step in steps {
                    from = (from + usize::from(step != 0)).min(most_in_a_row - 1);
                    to = (to + usize::from(step != 1)).min(width_below - 1);
                    edges.push(((below + 1, from), (below, to)));
                }
                width_below = from + 1;
            }
            edges
        });
        edges.prop_shuffle().prop_map(|edges| {
            let name = |(distance, number): (usize, usize)| format!("{distance}.{number}");
            let mut builder = Shape::builder().ruma(name((0, 0)));
            for (from, to) in edges {
                builder = builder.edge(name(from), name(to));
            }
            builder.build().unwrap()
        })
    }

    fn assert_tuned_equals_plain(shape: &Shape, most_stones: usize) {
        let (drawing, faces) = Drawing::with_faces(shape).unwrap();
        for watched in [Side::Left, Side::Right] {
            let schedule = Schedule::new(&drawing, &faces, watched, most_stones).unwrap();
            let tuned = sweep::count_by_total(&schedule.0, &limits()).unwrap();
            let plain = count_by_total(&drawing, &faces, watched);
            let within_bound =
                plain.range(..=most_stones).map(|(&total, count)| (total as u64, count.clone()));
            assert_eq!(tuned, Vec::from_iter(within_bound));
        }
    }

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn the_tuned_method_equals_the_plain_one(
            shape in prop_oneof![planar_shapes(4, 4), planar_shapes(6, 3), planar_shapes(10, 2)],
            most_stones in prop_oneof![2 => Just(usize::MAX), 1 => 1..30usize],
        ) {
            assert_tuned_equals_plain(&shape, most_stones);
        }
    }

    #[test]
    fn the_two_agree_on_square_and_oblong_grids() {
        for family in ["grid:4x4", "grid:2x10", "grid:10x2", "grid:3x6", "grid:5x3", "staircase:4"] {
            assert_tuned_equals_plain(&Shape::family(family).unwrap(), usize::MAX);
        }
    }

    #[test]
    fn the_diamond_has_the_counts_that_were_worked_by_hand() {
        let (drawing, faces) = Drawing::with_faces(&Shape::family("grid:2x2").unwrap()).unwrap();
        let expected = (0..).zip([1u32, 2, 2, 2, 1].map(BigUint::from));
        assert_eq!(count_by_total(&drawing, &faces, Side::Left), BTreeMap::from_iter(expected));
    }
}
