//! Graphviz's DOT, with the meaning that Graphviz gives it.
//!
//! The parsers on crates.io are under the GPL or recurse without a limit, so this one is our own.

mod edges;
mod subgraphs;
mod tokens;

use std::borrow::Cow;

use indexmap::IndexSet;

use self::edges::{EdgeStyle, Edges, Mention};
use self::subgraphs::{ROOT, Subgraphs};
use self::tokens::{Token, Tokens};
use super::attributes::{NAME, RUMA, UnusedKeys, is_true};
use super::graph_list::GraphList;
use super::{FileFormat, MAX_NESTING, MarkedGraph, too_deep};
use crate::error::Result;
use crate::shape::size::Allowance;

const VERTEX_KEYS: [&str; 4] = ["label", "pos", RUMA, NAME];
const EDGE_KEYS: [&str; 3] = ["dir", "style", "key"];
/// One value can be given to any number of vertices, so a long one would take quadratic memory.
const LONGEST_SHARED_VALUE: usize = 256;

/// Keys and their values, with each key at most once.
type Pairs<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

/// Whether text opens as a graph does, up to its brace.
pub(super) fn starts(text: &str) -> bool {
    let reaches_brace =
        |mut tokens| GraphHeader::read(&mut tokens).is_ok() && tokens.next == Token::Mark("{");
    Tokens::new(text).is_ok_and(reaches_brace)
        || text.get(..8).is_some_and(|word| word.eq_ignore_ascii_case("digraph "))
}

pub(super) fn read(text: &str, allowance: &Allowance) -> Result<Vec<MarkedGraph>> {
    let mut tokens = Tokens::new(text)?;
    let mut graphs = GraphList::new(allowance);
    while tokens.next != Token::End {
        let header = GraphHeader::read(&mut tokens)?;
        let mut parser = DotParser::new(&mut tokens, header, allowance);
        parser.block(ROOT, 0)?;
        graphs.push(parser.finish()?)?;
        tokens.skip(";")?;
    }
    Ok(graphs.finish())
}

/// What comes before a graph's brace.
struct GraphHeader<'a> {
    is_strict: bool,
    is_directed: bool,
    name: Option<Cow<'a, str>>,
}

impl<'a> GraphHeader<'a> {
    fn read(tokens: &mut Tokens<'a>) -> Result<Self> {
        let is_strict = tokens.next == Token::Keyword("strict");
        if is_strict {
            tokens.take()?;
        }
        let Token::Keyword(kind @ ("graph" | "digraph")) = tokens.next else {
            return Err(tokens.unexpected("`graph` or `digraph`"));
        };
        tokens.take()?;
        Ok(Self { is_strict, is_directed: kind == "digraph", name: tokens.optional_name()? })
    }
}

/// What stands on one side of an arrow.
enum End {
    Vertices(Vec<usize>),
    /// A subgraph stands for the members that it has at the end of the statement.
    Subgraph(usize),
}

struct DotParser<'a, 't> {
    tokens: &'t mut Tokens<'a>,
    allowance: &'t Allowance,
    graph: MarkedGraph,
    subgraphs: Subgraphs<'a>,
    edges: Edges,
    edge_keys: IndexSet<Cow<'a, str>>,
    /// The number of edges so far, counting repeats, so that the limit on edges bounds the time too.
    edges_mentioned: usize,
    unused_keys: UnusedKeys,
}

impl<'a, 't> DotParser<'a, 't> {
    fn new(tokens: &'t mut Tokens<'a>, header: GraphHeader<'a>, allowance: &'t Allowance) -> Self {
        let mut graph = MarkedGraph::read_from(FileFormat::Dot);
        graph.name = header.name.filter(|name| !["", "G", "shape"].contains(&&**name)).map(String::from);
        graph.is_undirected = !header.is_directed;
        Self {
            tokens,
            allowance,
            graph,
            subgraphs: Subgraphs::new(),
            edges: Edges::new(header.is_directed, header.is_strict),
            edge_keys: IndexSet::new(),
            edges_mentioned: 0,
            unused_keys: UnusedKeys::default(),
        }
    }

    fn finish(mut self) -> Result<MarkedGraph> {
        self.edges.add_to(&mut self.graph, self.allowance)?;
        self.graph.skip(self.unused_keys.description());
        self.graph.note_lookalikes();
        Ok(self.graph)
    }

    /// Parses a list of statements in braces.
    fn block(&mut self, subgraph: usize, depth: usize) -> Result<()> {
        if depth > MAX_NESTING {
            return Err(too_deep());
        }
        self.tokens.expect("{")?;
        while !self.tokens.skip("}")? {
            match self.tokens.next {
                Token::Keyword(kind @ ("graph" | "node" | "edge")) => self.defaults(kind, subgraph)?,
                _ => self.statement(subgraph, depth)?,
            }
            self.tokens.skip(";")?;
            self.allowance.check_bytes(self.subgraphs.bytes())?;
        }
        Ok(())
    }

    /// Parses `graph [...]`, `node [...]` or `edge [...]`.
    fn defaults(&mut self, kind: &str, subgraph: usize) -> Result<()> {
        self.tokens.take()?;
        if self.tokens.next != Token::Mark("[") {
            let cause = format!("DOT needs `[` here; to use `{kind}` as a name, put it in double quotes");
            return Err(self.tokens.mistake(cause));
        }
        match kind {
            "node" => {
                for (key, value) in self.attributes(|key| key == RUMA)? {
                    let is_ruma = is_true(&key, &value).map_err(|error| self.tokens.locate(error))?;
                    self.subgraphs.own_defaults(subgraph).is_ruma = Some(is_ruma);
                }
            }
            "edge" => {
                let pairs = self.attributes(|key| EDGE_KEYS.contains(&key))?;
                let style = self.edge_style(&pairs)?;
                let defaults = self.subgraphs.own_defaults(subgraph);
                defaults.edge = style.over(defaults.edge);
            }
            _ => {
                for (key, value) in self.attributes(MarkedGraph::is_attribute)? {
                    self.graph_attribute(subgraph, &key, &value)?;
                }
            }
        }
        Ok(())
    }

    fn graph_attribute(&mut self, subgraph: usize, key: &str, value: &str) -> Result<()> {
        if subgraph == ROOT && MarkedGraph::is_attribute(key) {
            return self.graph.set_attribute(key, value).map_err(|error| self.tokens.locate(error));
        }
        self.unused_keys.add(key);
        Ok(())
    }

    /// Parses one statement: a list of vertices, a subgraph, edges between such things, or `key = value`.
    fn statement(&mut self, subgraph: usize, depth: usize) -> Result<()> {
        let first_name = self.tokens.optional_name()?;
        if let Some(key) = &first_name
            && self.tokens.skip("=")?
        {
            let value = self.tokens.name()?;
            return self.graph_attribute(subgraph, key, &value);
        }
        let mut ends = vec![self.end(first_name, subgraph, depth)?];
        while let Token::Mark(arrow @ ("->" | "--")) = self.tokens.next {
            if (arrow == "--") != self.graph.is_undirected {
                return Err(self
                    .tokens
                    .mistake("a `digraph` joins its vertices with ->, and a `graph` with --"));
            }
            self.tokens.take()?;
            let name = self.tokens.optional_name()?;
            ends.push(self.end(name, subgraph, depth)?);
            self.allowance.check(0, ends.len())?;
        }
        match &ends[..] {
            [End::Subgraph(_)] => self.attributes(|_| false).map(drop),
            [End::Vertices(vertices)] => self.set_vertex_attributes(vertices),
            _ => self.join(&ends, subgraph),
        }
    }

    /// Parses one side of an arrow: a list of vertices that starts with `first_name`, or else a subgraph.
    fn end(&mut self, first_name: Option<Cow<'a, str>>, subgraph: usize, depth: usize) -> Result<End> {
        let Some(first_name) = first_name else {
            return self.subgraph(subgraph, depth).map(End::Subgraph);
        };
        let mut vertices = vec![self.vertex(&first_name, subgraph)?];
        while self.tokens.skip(",")? {
            let name = self.tokens.name()?;
            vertices.push(self.vertex(&name, subgraph)?);
        }
        Ok(End::Vertices(vertices))
    }

    fn vertex(&mut self, name: &str, subgraph: usize) -> Result<usize> {
        let known = self.graph.vertex_count();
        let vertex = self.graph.vertex(name, self.allowance)?;
        if vertex == known {
            self.graph.vertices[vertex].is_ruma = self.subgraphs.defaults_in(subgraph).is_ruma == Some(true);
        }
        self.subgraphs.add_member(subgraph, vertex);
        // A port only says where on the vertex an edge is drawn.
        while self.tokens.skip(":")? {
            self.tokens.name()?;
        }
        Ok(vertex)
    }

    fn subgraph(&mut self, parent: usize, depth: usize) -> Result<usize> {
        let name = match self.tokens.next {
            Token::Keyword("subgraph") => {
                self.tokens.take()?;
                self.tokens.optional_name()?
            }
            Token::Mark("{") => None,
            _ => return Err(self.tokens.unexpected("a name or `}`")),
        };
        let subgraph = self.subgraphs.open(parent, name);
        self.block(subgraph, depth + 1)?;
        Ok(subgraph)
    }

    /// Parses any lists of attributes in square brackets. Only the last value of each wanted key is kept.
    fn attributes(&mut self, is_wanted: impl Fn(&str) -> bool) -> Result<Pairs<'a>> {
        let mut pairs = Pairs::new();
        while self.tokens.skip("[")? {
            while !self.tokens.skip("]")? {
                let key = self.tokens.name()?;
                let value = if self.tokens.skip("=")? { self.tokens.name()? } else { "true".into() };
                if is_wanted(&key) {
                    pairs.retain(|(earlier, _)| *earlier != key);
                    pairs.push((key, value));
                } else {
                    self.unused_keys.add(&key);
                }
                if !self.tokens.skip(",")? {
                    self.tokens.skip(";")?;
                }
            }
        }
        Ok(pairs)
    }

    fn set_vertex_attributes(&mut self, vertices: &[usize]) -> Result<()> {
        for (key, value) in self.attributes(|key| VERTEX_KEYS.contains(&key))? {
            if value.len() > LONGEST_SHARED_VALUE && vertices.len() > 1 {
                if key == "label" {
                    continue;
                }
                return Err(self
                    .tokens
                    .mistake(format!("the `{key}` before this is too long to give to several vertices")));
            }
            for &vertex in vertices {
                self.graph.vertices[vertex].set(&key, &value).map_err(|error| self.tokens.locate(error))?;
            }
        }
        Ok(())
    }

    fn edge_style(&self, pairs: &Pairs<'_>) -> Result<EdgeStyle> {
        let mut style = EdgeStyle::default();
        for (key, value) in pairs {
            match &**key {
                "dir" => style.set_dir(value).map_err(|error| self.tokens.locate(error))?,
                "style" => style.set_style(value),
                _ => {}
            }
        }
        Ok(style)
    }

    /// Joins every vertex of each end to every vertex of the next.
    fn join(&mut self, ends: &[End], subgraph: usize) -> Result<()> {
        let pairs = self.attributes(|key| EDGE_KEYS.contains(&key))?;
        let key = pairs.iter().find(|(key, _)| key == "key");
        let mention = Mention {
            style: self.edge_style(&pairs)?,
            defaults: self.subgraphs.defaults_in(subgraph).edge,
            key: key.map(|(_, value)| self.edge_keys.insert_full(value.clone()).0),
        };
        for [tails, heads] in ends.array_windows() {
            let edges = self.size_of(tails).saturating_mul(self.size_of(heads));
            if edges == 0 {
                continue;
            }
            self.edges_mentioned = self.edges_mentioned.saturating_add(edges);
            self.allowance.check(self.graph.vertex_count(), self.edges_mentioned)?;
            let heads = self.vertices_of(heads, &mention);
            for tail in self.vertices_of(tails, &mention) {
                for &head in &heads {
                    self.edges.mention(tail, head, &mention);
                }
            }
        }
        Ok(())
    }

    fn size_of(&self, end: &End) -> usize {
        match end {
            End::Vertices(vertices) => vertices.len(),
            End::Subgraph(subgraph) => self.subgraphs.members(*subgraph).len(),
        }
    }

    fn vertices_of(&self, end: &End, mention: &Mention) -> Vec<usize> {
        let subgraph = match end {
            End::Vertices(vertices) => return vertices.clone(),
            End::Subgraph(subgraph) => *subgraph,
        };
        let mut members: Vec<usize> = self.subgraphs.members(subgraph).collect();
        // Graphviz's order matters only where it decides which of `a -- b` and `b -- a` is the one edge.
        if self.graph.is_undirected && self.edges.may_repeat_an_edge(mention) {
            members.sort_unstable();
        }
        members
    }
}
