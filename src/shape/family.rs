//! The named families. Each lists its pits nearest the Ruma first.

use std::iter::once;
use std::path::Path;

use super::Shape;
use super::size::Allowance;
use crate::big::saturating_u64;
use crate::error::{Error, Result};
use crate::messages::{closest, quoted};
use crate::number::parse_number;

pub(crate) const EXAMPLES: [(&str, &str); 10] = [
    ("path", "path:6"),
    ("cycle", "cycle:4"),
    ("star", "star:3x4"),
    ("tree", "tree:2x3"),
    ("grid", "grid:4x5"),
    ("staircase", "staircase:4"),
    ("tournament", "tournament:6"),
    ("hypercube", "hypercube:3"),
    ("wheel", "wheel:8"),
    ("mancala", "mancala:6"),
];

impl Shape {
    /// Builds a member of a family, such as `grid:4x5`. A shape that is too large is refused before any memory is
    /// taken.
    ///
    /// | Family | Shape | Pits |
    /// | --- | --- | --- |
    /// | `path:6` | 6 pits in a line | `b1` to `b6` |
    /// | `cycle:4` | 3 pits and a Ruma in a ring | `b1` to `b3` |
    /// | `star:3x4` | 3 spokes of 4 pits | `s2d1` is on spoke 2 at depth 1 |
    /// | `tree:2x3` | 2 children each, 3 levels of pits | `t1` to `t14`, level by level |
    /// | `grid:4x5` | 4 rows of 5, the Ruma in a corner | `r0c1` to `r3c4`, row by row |
    /// | `staircase:4` | the pits of a grid up to distance 4 from the Ruma | as in `grid` |
    /// | `tournament:6` | 6 pits, each with an edge to the Ruma and to every nearer pit | `p1` to `p6` |
    /// | `hypercube:3` | the 3-cube, the Ruma at the origin | `001` to `111` |
    /// | `wheel:8` | 8 pits in a directed ring, each with an edge to the Ruma at the hub | `w1` to `w8`, against the ring |
    /// | `mancala:6` | a ring of 6 pits, the Ruma `A`, 6 pits and the Ruma `B` | `a1` to `a6` from `A`, `b1` to `b6` from `B` |
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if there is no such family or its sizes are wrong, and [`Error::Limit`] if the shape would
    /// have over 20 million vertices or 50 million edges.
    pub fn family(spec: &str) -> Result<Self> {
        build(spec, &Allowance::fixed())
    }
}

/// The argument as text, if it looks like a family and no file has that name. A bare name such as `grid` counts as a
/// family, so that the error can show how to write its sizes.
pub(super) fn as_family(source: &Path) -> Option<&str> {
    let is_bare_name = |text: &str| EXAMPLES.iter().any(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    let is_family = |text: &&str| is_bare_name(text) || (text.contains(':') && !text.contains(['/', '\\']));
    source.to_str().filter(|text| is_family(text) && !source.exists())
}

/// Whether a shape's name is one that a family gives, such as `grid:4x5`.
#[cfg(feature = "page")]
pub(crate) fn names_a_member(name: &str) -> bool {
    name.split_once(':').is_some_and(|(family, _)| EXAMPLES.iter().any(|(known, _)| *known == family))
}

pub(super) fn build(spec: &str, allowance: &Allowance) -> Result<Shape> {
    let (family, sizes) = spec.trim().split_once(':').unwrap_or((spec.trim(), ""));
    let family = family.to_ascii_lowercase();
    let Some(&(_, example)) = EXAMPLES.iter().find(|(name, _)| *name == family) else {
        return Err(unknown_family(&family));
    };
    let malformed = || Error::invalid(format!("{} should look like {example}", quoted(spec)));
    if sizes.is_empty() {
        return Err(malformed());
    }
    let sizes = sizes.split(['x', 'X', '×']).map(parse_size).collect::<Result<Vec<_>>>()?;
    let shape = match (family.as_str(), sizes.as_slice()) {
        ("cycle", [0 | 1]) => Err(Error::invalid("a cycle has at least 2 vertices: a pit and the Ruma")),
        _ if sizes.contains(&0) => {
            Err(Error::invalid(format!("the sizes in {} must be at least 1", quoted(spec))))
        }
        ("path", &[pits]) => line(pits, false, allowance),
        ("cycle", &[vertices]) => line(vertices - 1, true, allowance),
        ("star", &[spokes, length]) => star(spokes, length, allowance),
        ("tree", &[children, levels]) => tree(children, levels, allowance),
        ("grid", &[rows, columns]) => grid(rows, columns, allowance),
        ("staircase", &[depth]) => staircase(depth, allowance),
        ("tournament", &[pits]) => tournament(pits, allowance),
        ("hypercube", &[dimension]) => hypercube(dimension, allowance),
        ("wheel", &[pits]) => wheel(pits, allowance),
        ("mancala", &[side]) => mancala(side, allowance),
        _ => Err(malformed()),
    }?;
    let sizes: Vec<String> = sizes.iter().map(usize::to_string).collect();
    Ok(Shape { name: Some(format!("{family}:{}", sizes.join("x")).into()), ..shape })
}

fn unknown_family(typed: &str) -> Error {
    let help = match closest(typed, EXAMPLES.map(|(name, _)| name)) {
        Some(name) => format!("did you mean {name}?"),
        None => format!("the families are {}", EXAMPLES.map(|(_, example)| example).join(", ")),
    };
    Error::invalid(format!("there is no family {}; {help}", quoted(typed)))
}

fn parse_size(text: &str) -> Result<usize> {
    Ok(usize::try_from(saturating_u64(&parse_number(text)?)).unwrap_or(usize::MAX))
}

/// Builds a shape with one Ruma. For `name` and `targets`, vertex 0 is the Ruma and vertices `1..=pits` are the
/// pits. `targets` lists the vertices that a vertex has edges to.
fn rooted<Targets: IntoIterator<Item = usize>>(
    pits: usize,
    name: impl Fn(usize) -> String,
    targets: impl Fn(usize) -> Targets,
    allowance: &Allowance,
) -> Result<Shape> {
    let number = |vertex: usize| vertex.checked_sub(1).unwrap_or(pits);
    let edges =
        (1..=pits).chain(once(0)).flat_map(|from| targets(from).into_iter().map(move |to| (from, to)));
    let edges: Vec<(usize, usize)> = allowance.collect(edges.map(|(from, to)| (number(from), number(to))))?;
    let names: Vec<String> = allowance.collect((1..=pits).map(name).chain(once("R".to_owned())))?;
    Ok(Shape::assemble(names, pits, edges))
}

fn line(pits: usize, wraps: bool, allowance: &Allowance) -> Result<Shape> {
    allowance.check(pits.saturating_add(1), pits)?;
    rooted(pits, |pit| format!("b{pit}"), |vertex| vertex.checked_sub(1).or(wraps.then_some(pits)), allowance)
}

fn star(spokes: usize, length: usize, allowance: &Allowance) -> Result<Shape> {
    let pits = spokes.saturating_mul(length);
    allowance.check(pits.saturating_add(1), pits)?;
    let name = |pit: usize| format!("s{}d{}", (pit - 1) % spokes + 1, (pit - 1) / spokes + 1);
    rooted(pits, name, |vertex| (vertex > 0).then(|| vertex.saturating_sub(spokes)), allowance)
}

fn tree(children: usize, levels: usize, allowance: &Allowance) -> Result<Shape> {
    allowance.check(levels, 0)?;
    let mut pits = 0usize;
    let mut level_size = 1usize;
    for _ in 0..levels {
        level_size = level_size.saturating_mul(children);
        pits = pits.saturating_add(level_size);
        allowance.check(pits.saturating_add(1), pits)?;
    }
    rooted(pits, |pit| format!("t{pit}"), |vertex| (vertex > 0).then(|| (vertex - 1) / children), allowance)
}

fn grid(rows: usize, columns: usize, allowance: &Allowance) -> Result<Shape> {
    let vertices = rows.saturating_mul(columns);
    allowance.check(vertices, vertices.saturating_mul(2))?;
    let targets = |vertex: usize| {
        let left = (!vertex.is_multiple_of(columns)).then(|| vertex - 1);
        left.into_iter().chain(vertex.checked_sub(columns))
    };
    rooted(vertices - 1, |pit| format!("r{}c{}", pit / columns, pit % columns), targets, allowance)
}

fn staircase(depth: usize, allowance: &Allowance) -> Result<Shape> {
    let vertices = depth.saturating_add(1).saturating_mul(depth.saturating_add(2)) / 2;
    allowance.check(vertices, vertices.saturating_mul(2))?;
    let mut squares = Vec::new();
    for row in 0..=depth {
        squares.extend((0..=depth - row).map(|column| (row, column)));
    }
    let targets = |vertex: usize| {
        let (row, column) = squares[vertex];
        let length_of_row_above = depth + 2 - row;
        let left = (column > 0).then(|| vertex - 1);
        left.into_iter().chain((row > 0).then(|| vertex - length_of_row_above))
    };
    rooted(vertices - 1, |pit| format!("r{}c{}", squares[pit].0, squares[pit].1), targets, allowance)
}

fn tournament(pits: usize, allowance: &Allowance) -> Result<Shape> {
    allowance.check(pits, pits.saturating_mul(pits.saturating_add(1)) / 2)?;
    rooted(pits, |pit| format!("p{pit}"), |vertex| 0..vertex, allowance)
}

fn hypercube(dimension: usize, allowance: &Allowance) -> Result<Shape> {
    let vertices = 2usize.saturating_pow(dimension.min(64) as u32);
    allowance.check(vertices, vertices.saturating_mul(dimension) / 2)?;
    let mut corners: Vec<usize> = (0..vertices).collect();
    corners.sort_by_key(|corner| corner.count_ones());
    let mut vertex_at = vec![0; vertices];
    for (vertex, &corner) in corners.iter().enumerate() {
        vertex_at[corner] = vertex;
    }
    let corners = &corners;
    let vertex_at = &vertex_at;
    let targets = |vertex: usize| {
        let corner = corners[vertex];
        (0..dimension).filter(move |bit| corner >> bit & 1 == 1).map(move |bit| vertex_at[corner ^ 1 << bit])
    };
    rooted(vertices - 1, |pit| format!("{:0dimension$b}", corners[pit]), targets, allowance)
}

fn wheel(pits: usize, allowance: &Allowance) -> Result<Shape> {
    allowance.check(pits.saturating_add(1), pits.saturating_mul(2))?;
    let targets = |vertex: usize| {
        let next = if vertex == 1 { pits } else { vertex.saturating_sub(1) };
        [0, next].into_iter().filter(move |&target| vertex > 0 && target != vertex)
    };
    rooted(pits, |pit| format!("w{pit}"), targets, allowance)
}

fn mancala(side: usize, allowance: &Allowance) -> Result<Shape> {
    let vertices = side.saturating_add(1).saturating_mul(2);
    allowance.check(vertices, vertices)?;
    let pit_names = ["a", "b"].into_iter().flat_map(|row| (1..=side).map(move |pit| format!("{row}{pit}")));
    let names: Vec<String> = allowance.collect(pit_names.chain(["A".into(), "B".into()]))?;
    let a = 2 * side;
    let b = 2 * side + 1;
    let onward = |pit: usize| if pit.is_multiple_of(side) { a + pit / side } else { pit - 1 };
    let edges = (0..2 * side).map(|pit| (pit, onward(pit))).chain([(a, 2 * side - 1), (b, side - 1)]);
    Ok(Shape::assemble(names, 2 * side, edges))
}
