//! Collects names and edges, checks them, and makes a [`Shape`]. The readers of files use this builder too.

use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::IndexSet;
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers};

use super::size::Allowance;
use super::{Rule, Shape, Warning, normalise};
use crate::error::{Error, Result};
use crate::messages::{closest, quoted};

/// Builds a [`Shape`] in code, with the fields and the checks of a shape file.
///
/// ```
/// let fork = sowing::Shape::builder().ruma("R").chain(["b", "a", "R"]).edge("c", "a").build()?;
/// assert_eq!(fork.pit_count(), 3);
/// # Ok::<(), sowing::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct ShapeBuilder {
    pub(super) name: Option<String>,
    pub(super) description: Option<String>,
    pub(super) rule: Rule,
    pub(super) declares_pits: bool,
    pub(super) is_undirected: bool,
    edge_count: usize,
    /// The coordinates for each [`Role::Positioned`] mention, in the same order.
    pub(super) positions: Vec<(f64, f64)>,
    names: IndexSet<String, DefaultHashBuilder>,
    /// Every use of a name, in order, as its role and its index in `names`. We call such a use a *mention*.
    ///
    /// The chain `("b", "a", "R")` is one `ChainStart` and then two `ChainLink`s. Each link is the end of an edge
    /// from the mention before it.
    mentions: Vec<(Role, u32)>,
}

/// An edge, as the indices of its two ends in the builder's `names`.
type Link = (u32, u32);

/// What a name is used as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Ruma,
    Pit,
    ChainStart,
    ChainLink,
    Positioned,
}

/// A mistake in the names or edges that a builder was given.
pub(super) struct Fault {
    pub(super) cause: String,
    pub(super) help: Option<String>,
    /// The index of the mention that is to blame, from which a reader can find the line and column.
    pub(super) mention: Option<usize>,
}

impl Fault {
    /// The error for a shape that did not come from RON text, and so has no line and column to give.
    pub(super) fn into_error(self) -> Error {
        match self.help {
            Some(help) => Error::invalid(format!("{}; {help}", self.cause)),
            None => Error::invalid(self.cause),
        }
    }
}

impl Shape {
    /// Starts a shape with no vertices.
    pub fn builder() -> ShapeBuilder {
        ShapeBuilder::default()
    }

    /// Makes a shape from any petgraph graph, whose other vertices become the pits in the graph's order.
    ///
    /// `name` gives each vertex a name of its own. The edges of an undirected graph run both ways.
    ///
    /// ```
    /// use sowing::{Shape, petgraph::graph::UnGraph};
    ///
    /// let triangle = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 0)]);
    /// let shape = Shape::from_graph(&triangle, [0.into()], |vertex| vertex.index().to_string())?;
    /// assert_eq!((shape.pit_count(), shape.graph().edge_count()), (2, 6));
    /// # Ok::<(), sowing::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if a Ruma is not in the graph, if there is no Ruma, or if a name is empty or repeated.
    /// [`Error::Limit`] if the graph has over 20 million vertices or 50 million edges.
    pub fn from_graph<G: IntoNodeIdentifiers + IntoEdgeReferences + GraphProp>(
        graph: G,
        rumas: impl IntoIterator<Item = G::NodeId>,
        name: impl Fn(G::NodeId) -> String,
    ) -> Result<Self> {
        let rumas: Vec<G::NodeId> = rumas.into_iter().collect();
        let (found, pits): (Vec<_>, Vec<_>) =
            graph.node_identifiers().partition(|vertex| rumas.contains(vertex));
        if rumas.iter().any(|ruma| !found.contains(ruma)) {
            return Err(Error::invalid("a Ruma is not a vertex of the graph"));
        }
        let builder = Self::builder().pits(pits.into_iter().map(&name)).undirected(!graph.is_directed());
        let builder = rumas.into_iter().map(&name).fold(builder, ShapeBuilder::ruma);
        graph
            .edge_references()
            .fold(builder, |builder, edge| builder.edge(name(edge.source()), name(edge.target())))
            .build()
    }
}

impl ShapeBuilder {
    /// Names the shape.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Describes the shape.
    pub fn description(mut self, description: impl Into<String>) -> Self {
        self.description = Some(description.into());
        self
    }

    /// Sets the rule, which is [`Rule::Laps`] otherwise.
    pub fn rule(mut self, rule: Rule) -> Self {
        self.rule = rule;
        self
    }

    /// Whether every edge runs both ways.
    pub fn undirected(mut self, is_undirected: bool) -> Self {
        self.is_undirected = is_undirected;
        self
    }

    /// Declares a Ruma.
    pub fn ruma(mut self, name: impl AsRef<str>) -> Self {
        self.mention(Role::Ruma, name.as_ref());
        self
    }

    /// Declares the pits in a board's order. Without this call, pits come in the order that the edges first name
    /// them.
    pub fn pits(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.declares_pits = true;
        for name in names {
            self.mention(Role::Pit, name.as_ref());
        }
        self
    }

    /// Adds an edge.
    pub fn edge(self, from: impl AsRef<str>, to: impl AsRef<str>) -> Self {
        self.chain([from.as_ref(), to.as_ref()])
    }

    /// Adds an edge from each name to the next.
    pub fn chain(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        for (position, name) in names.into_iter().enumerate() {
            self.mention(if position == 0 { Role::ChainStart } else { Role::ChainLink }, name.as_ref());
        }
        self
    }

    /// Says where pictures put a vertex, with `y` running up. Positions are used only if every vertex has one.
    pub fn position(mut self, name: impl AsRef<str>, x: f64, y: f64) -> Self {
        self.mention(Role::Positioned, name.as_ref());
        self.positions.push((x, y));
        self
    }

    /// Checks what was given and makes the shape, in linear time.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for any mistake that a shape file could have, such as no Ruma, a name that is declared
    /// twice or a name that is missing from the declared pits. [`Error::Limit`] beyond 20 million vertices or 50
    /// million edges.
    pub fn build(self) -> Result<Shape> {
        self.finish(&Allowance::fixed(), Fault::into_error)
    }

    pub(super) fn mention(&mut self, role: Role, name: &str) {
        let id = self.number_of(name);
        self.mentions.push((role, id));
        self.edge_count += usize::from(role == Role::ChainLink);
    }

    /// The index of a name in `names`. A new name is added.
    pub(super) fn number_of(&mut self, name: &str) -> u32 {
        self.names.insert_full(normalise(name)).0 as u32
    }

    /// Adds an edge between two names, by their numbers.
    pub(super) fn link(&mut self, from: u32, to: u32) {
        self.mentions.extend([(Role::ChainStart, from), (Role::ChainLink, to)]);
        self.edge_count += 1;
    }

    pub(super) fn mention_count(&self) -> usize {
        self.mentions.len()
    }

    fn check_size(&self, allowance: &Allowance) -> Result<()> {
        allowance.check(self.names.len(), self.edge_count << u8::from(self.is_undirected))
    }

    /// Checks the size about once in 256 mentions, so that a reader can afford to call this after every name or
    /// edge.
    pub(super) fn keep_within(&self, allowance: &Allowance) -> Result<()> {
        if self.mentions.len() % 256 < 2 { self.check_size(allowance) } else { Ok(()) }
    }

    /// Checks what was given and makes the shape. `explain` converts a mistake to the error that the user will see.
    pub(super) fn finish(self, allowance: &Allowance, explain: impl Fn(Fault) -> Error) -> Result<Shape> {
        self.check_size(allowance)?;
        let declared = self.check_declarations().map_err(&explain)?;
        self.check_edges(&declared).map_err(&explain)?;

        let mut number = vec![usize::MAX; self.names.len()];
        let mut order = Vec::with_capacity(self.names.len());
        let pit_mentions = |role| {
            if self.declares_pits {
                role == Role::Pit
            } else {
                matches!(role, Role::ChainStart | Role::ChainLink)
            }
        };
        let pits = self.mentioned_as(pit_mentions).filter(|&id| declared[id] != Some(Role::Ruma));
        for id in pits.chain(self.mentioned_as(|role| role == Role::Ruma)) {
            if number[id] == usize::MAX {
                number[id] = order.len();
                order.push(id);
            }
        }
        let pit_count = order.len() - self.mentioned_as(|role| role == Role::Ruma).count();

        let (edges, warnings) = self.distinct_edges(allowance)?;
        let edges = edges.into_iter().map(|(from, to)| (number[from as usize], number[to as usize]));
        let mut shape = Shape::assemble(order.iter().map(|&id| self.names[id].as_str()), pit_count, edges);
        shape.name = self.name.as_deref().map(|name| normalise(name).into());
        shape.description = self.description.as_deref().map(|text| normalise(text).into());
        shape.positions = self.positions_by(&number).map_err(&explain)?.into();
        let without_position = shape.positions.iter().position(Option::is_none);
        let without_position = without_position
            .map(|vertex| format!("{} has no position, so pictures use none", quoted(shape.name_of(vertex))));
        shape.add_warnings(
            warnings.into_iter().chain(without_position.map(|text| Warning::Interpreted { text })),
        );
        if self.is_undirected {
            shape = shape.both_ways(allowance)?;
        }
        Ok(shape.with_rule(self.rule))
    }

    /// The position of each vertex. `number` maps the index of a name to its vertex in the finished shape.
    fn positions_by(&self, number: &[usize]) -> Result<Vec<Option<(f64, f64)>>, Fault> {
        let mut positions = vec![None; if self.positions.is_empty() { 0 } else { number.len() }];
        let positioned = self.mentions.iter().enumerate().filter(|(_, (role, _))| *role == Role::Positioned);
        for ((mention, &(_, id)), &(x, y)) in positioned.zip(&self.positions) {
            let fault = |cause: &str| Fault {
                cause: format!("{} {cause}", quoted(&self.names[id as usize])),
                help: None,
                mention: Some(mention),
            };
            if !(x.is_finite() && y.is_finite()) {
                return Err(fault("needs finite numbers for its position"));
            } else if positions[number[id as usize]].replace((x, y)).is_some() {
                return Err(fault("has two positions"));
            }
        }
        Ok(positions)
    }

    fn mentioned_as(&self, wanted: impl Fn(Role) -> bool) -> impl Iterator<Item = usize> {
        self.mentions.iter().filter(move |&&(role, _)| wanted(role)).map(|&(_, id)| id as usize)
    }

    /// Checks that no name is empty or declared twice, and that there is a Ruma. Returns what each name is declared
    /// as.
    fn check_declarations(&self) -> Result<Vec<Option<Role>>, Fault> {
        let mut declared = vec![None; self.names.len()];
        for (mention, &(role, id)) in self.mentions.iter().enumerate() {
            let name = &self.names[id as usize];
            let fault = |cause| Err(Fault { cause, help: None, mention: Some(mention) });
            if name.is_empty() {
                return fault("a name cannot be empty".into());
            }
            if matches!(role, Role::Pit | Role::Ruma) {
                match declared[id as usize].replace(role) {
                    Some(earlier) if earlier == role => {
                        return fault(format!("{} is listed twice", quoted(name)));
                    }
                    Some(_) => return fault(format!("{} is both a pit and a Ruma", quoted(name))),
                    None => {}
                }
            }
        }
        if !declared.contains(&Some(Role::Ruma)) {
            let help = Some("name at least one, as in `rumas: [\"R\"]`".into());
            return Err(Fault { cause: "the shape has no Ruma".into(), help, mention: None });
        }
        Ok(declared)
    }

    /// With `pits` every name must be declared, and without it every Ruma must be on an edge.
    fn check_edges(&self, declared: &[Option<Role>]) -> Result<(), Fault> {
        let mut on_edge = vec![false; self.names.len()];
        for id in self.mentioned_as(|role| matches!(role, Role::ChainStart | Role::ChainLink)) {
            on_edge[id] = true;
        }
        let is_known = |id: usize| if self.declares_pits { declared[id].is_some() } else { on_edge[id] };
        let Some(mention) = self.mentions.iter().position(|&(_, id)| !is_known(id as usize)) else {
            return Ok(());
        };
        let name = &self.names[self.mentions[mention].1 as usize];
        let known =
            self.names.iter().enumerate().filter(|&(id, _)| is_known(id)).map(|(_, name)| name.as_str());
        let (cause, fallback) = if self.declares_pits {
            (format!("{} is in neither `pits` nor `rumas`", quoted(name)), "add it to one of them")
        } else if self.mentions[mention].0 == Role::Positioned {
            (format!("{} has a position, but no edge names it", quoted(name)), "take it out of `positions`")
        } else {
            (
                format!("no edge names the Ruma {}", quoted(name)),
                "if it is meant to stand alone, list the `pits` too",
            )
        };
        let help = closest(name, known)
            .map_or(fallback.into(), |similar| format!("did you mean {}?", quoted(similar)));
        Err(Fault { cause, help: Some(help), mention: Some(mention) })
    }

    fn distinct_edges(&self, allowance: &Allowance) -> Result<(Vec<Link>, Vec<Warning>)> {
        let links = self.mentions.windows(2).filter(|pair| pair[1].0 == Role::ChainLink);
        let mut seen = HashSet::new();
        let mut repeated = HashSet::new();
        let mut edges = Vec::new();
        let mut warnings = Vec::new();
        for edge in links.map(|pair| (pair[0].1, pair[1].1)) {
            if seen.insert(edge) {
                edges.push(edge);
                if edges.len().is_multiple_of(4096) {
                    self.check_size(allowance)?;
                }
            } else if repeated.insert(edge) {
                let [from, to] = [edge.0, edge.1].map(|id| self.names[id as usize].clone());
                warnings.push(Warning::RepeatedEdge { from, to });
            }
        }
        Ok((edges, warnings))
    }
}
