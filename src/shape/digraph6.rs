//! nauty's digraph6: `&`, the vertex count, then the adjacency matrix at six bits a byte plus 63.

use std::str::FromStr;

use super::Shape;
use super::size::Allowance;
use crate::error::{Error, Result};
use crate::messages::quoted;

/// Which vertices of a digraph without labels are its Rumas.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum RumaChoice {
    /// Every vertex with no edge out.
    Sinks,
    /// These vertices, numbered from 0.
    Vertices(Vec<usize>),
}

impl FromStr for RumaChoice {
    type Err = Error;

    /// Reads `sinks`, or vertex numbers such as `0` or `0,3`.
    fn from_str(text: &str) -> Result<Self> {
        if text.trim().eq_ignore_ascii_case("sinks") {
            return Ok(Self::Sinks);
        }
        let vertices: Result<_, _> = text.split(',').map(|vertex| vertex.trim().parse()).collect();
        vertices.map(Self::Vertices).map_err(|_| {
            Error::invalid(format!("{} is neither `sinks` nor vertex numbers like 0 or 0,3", quoted(text)))
        })
    }
}

impl Shape {
    /// Reads one line of nauty's digraph6. Vertices are named by their numbers, from 0.
    ///
    /// ```
    /// use sowing::{Shape, shape::RumaChoice};
    ///
    /// let shape = Shape::from_digraph6("&DI?AO?", &RumaChoice::Sinks)?;
    /// assert_eq!(shape.pit_names().collect::<Vec<_>>(), ["0", "3"]);
    /// # Ok::<(), sowing::Error>(())
    /// ```
    pub fn from_digraph6(line: &str, rumas: &RumaChoice) -> Result<Self> {
        let line = line.trim().trim_start_matches(">>digraph6<<");
        let (vertices, edges) = decode(line)?;
        let mut is_ruma = vec![*rumas == RumaChoice::Sinks; vertices];
        match rumas {
            RumaChoice::Sinks => edges.iter().for_each(|&(from, _)| is_ruma[from] = false),
            RumaChoice::Vertices(chosen) => {
                for &vertex in chosen {
                    *is_ruma.get_mut(vertex).ok_or_else(|| {
                        Error::invalid(format!(
                            "there is no vertex {vertex} to be a Ruma among {vertices} numbered from 0"
                        ))
                    })? = true;
                }
            }
        }
        let pit_count = is_ruma.iter().filter(|&&ruma| !ruma).count();
        if pit_count == vertices {
            return Err(Error::invalid("the digraph has no sink, so the shape has no Ruma"));
        }
        let mut order: Vec<usize> = (0..vertices).collect();
        order.sort_by_key(|&vertex| is_ruma[vertex]);
        let mut number = vec![0; vertices];
        for (position, &vertex) in order.iter().enumerate() {
            number[vertex] = position;
        }
        let edges = edges.into_iter().map(|(from, to)| (number[from], number[to]));
        Ok(Self {
            name: Some(line.into()),
            ..Self::assemble(order.iter().map(usize::to_string), pit_count, edges)
        })
    }
}

fn decode(line: &str) -> Result<(usize, Vec<(usize, usize)>)> {
    let Some(body) = line.strip_prefix('&') else {
        return Err(Error::invalid(
            "a digraph6 line starts with `&`; Sage's `dig6_string` lacks only that, so put it in front",
        ));
    };
    let sextets: Option<Vec<u8>> =
        body.bytes().map(|byte| byte.checked_sub(63).filter(|&bits| bits < 64)).collect();
    let sextets =
        sextets.ok_or_else(|| Error::invalid("digraph6 has only the characters `?` to `~` after its `&`"))?;
    let (count, matrix) = match sextets.as_slice() {
        [63, 63, rest @ ..] => rest.split_at_checked(6),
        [63, rest @ ..] => rest.split_at_checked(3),
        rest => rest.split_at_checked(1),
    }
    .ok_or_else(|| Error::invalid("the digraph6 line ends before its vertex count does"))?;

    let vertices = count.iter().fold(0, |value, &bits| value << 6 | u128::from(bits));
    let needed = (vertices * vertices).div_ceil(6);
    if needed != matrix.len() as u128 {
        return Err(Error::invalid(format!(
            "a digraph6 line for {vertices} vertices has {needed} characters after the count, not {}",
            matrix.len()
        )));
    }
    let vertices = vertices as usize;
    Allowance::fixed().check(vertices, matrix.iter().map(|bits| bits.count_ones() as usize).sum())?;
    let is_set = |cell: &usize| matrix[cell / 6] >> (5 - cell % 6) & 1 == 1;
    if (vertices * vertices..matrix.len() * 6).any(|cell| is_set(&cell)) {
        return Err(Error::invalid("the digraph6 line has bits set past the end of its matrix"));
    }
    Ok((
        vertices,
        (0..vertices * vertices).filter(is_set).map(|cell| (cell / vertices, cell % vertices)).collect(),
    ))
}
