//! Makes the levels of a compact diagram from the top down.

use std::hash::Hash;

use super::Level;
use crate::error::{Error, Result};
use crate::limits::{HeapSize, Limits, Metered, Set, progress};

/// Makes a level for each of `pits`, with a node for each state that can be reached from `top`.
///
/// `expand` is given a depth and a state, and lists the stones and the next state of each of its branches.
pub(super) fn build_top_down<State: Copy + Eq + Hash + HeapSize>(
    pits: &[Option<usize>],
    top: State,
    limits: &Limits,
    expand: impl Fn(usize, State, &mut Vec<(u64, State)>),
) -> Result<Metered<Vec<Level>>> {
    let mut meter = limits.meter();
    let mut levels = limits.hold(Vec::new());
    let mut states = limits.hold(vec![top]);
    let mut branches = Vec::new();
    for (depth, &pit) in pits.iter().enumerate() {
        let copied = progress!(depth, pits.len(); "copied {depth} of {} levels of the diagram", pits.len());
        let mut level = Level { pit, starts: limits.hold(vec![0]), branches: limits.hold(Vec::new()) };
        let mut children = limits.hold(Set::default());
        for &state in states.iter() {
            expand(depth, state, &mut branches);
            meter.tick(16 + 32 * branches.len() as u64, copied)?;
            for (stones, child) in branches.drain(..) {
                let (number, _) = children.insert(child);
                level.branches.push((stones as u32, number as u32));
            }
            let Ok(end) = u32::try_from(level.branches.len()) else {
                return Err(Error::too_large("a level of a diagram may have up to 2^32 branches"));
            };
            level.starts.push(end);
        }
        level.branches.change(Vec::shrink_to_fit);
        levels.push(level);
        states = limits.hold(children.iter().copied().collect());
    }
    Ok(levels)
}
