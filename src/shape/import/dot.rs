//! Graphviz's DOT. The parsers on crates.io are under the GPL or recurse without a limit, so this one is our own.

use std::borrow::Cow;

use hashbrown::HashMap;
use indexmap::IndexSet;

use super::dot_tokens::{Token, Tokens};
use super::graph::Attributes;
use super::{Graph, MAX_NESTING, Settings, too_deep};
use crate::error::Result;

type Pairs<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

/// Whether text opens as a graph does, up to its brace.
pub(super) fn starts(text: &str) -> bool {
    let opening = || {
        let mut tokens = Tokens::new(text).ok()?;
        header(&mut tokens).ok()?;
        (tokens.next == Token::Mark("{")).then_some(())
    };
    opening().is_some() || text.get(..8).is_some_and(|word| word.eq_ignore_ascii_case("digraph "))
}

/// Whether the graph is directed, and its name.
fn header<'a>(tokens: &mut Tokens<'a>) -> Result<(bool, Option<Cow<'a, str>>)> {
    if tokens.next == Token::Keyword("strict") {
        tokens.take()?;
    }
    let Token::Keyword(kind @ ("graph" | "digraph")) = tokens.next else {
        return Err(tokens.unexpected("`graph` or `digraph`"));
    };
    tokens.take()?;
    Ok((kind == "digraph", tokens.optional_name()?))
}

pub(super) fn read(text: &str, settings: &Settings) -> Result<Vec<Graph>> {
    let (mut tokens, mut graphs, mut size) = (Tokens::new(text)?, Vec::new(), (0, 0));
    while tokens.next != Token::End {
        let (is_directed, name) = header(&mut tokens)?;
        let graph = Graph {
            name: name.filter(|name| !["", "G", "shape"].contains(&&**name)).map(String::from),
            is_undirected: !is_directed,
            ..Graph::default()
        };
        let mut parser = Parser {
            tokens: &mut tokens,
            settings,
            graph,
            is_directed,
            subgraphs: HashMap::new(),
            members_copied: 0,
        };
        parser.block(Defaults::default(), 0)?;
        size = (size.0 + parser.graph.vertex_count() + 1, size.1 + parser.graph.edges.len());
        settings.allowance.check(size.0, size.1)?;
        graphs.push(parser.graph);
        tokens.skip(";")?;
    }
    Ok(graphs)
}

/// What `node [...]` and `edge [...]` have set.
#[derive(Clone, Copy, Default)]
struct Defaults {
    is_ruma: bool,
    arrows: Option<Arrows>,
    is_invisible: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Arrows {
    Forward,
    Back,
    Both,
    None,
}

struct Parser<'a, 't> {
    tokens: &'t mut Tokens<'a>,
    settings: &'t Settings,
    graph: Graph,
    is_directed: bool,
    /// The vertices of each subgraph that has a name, since it can be opened again.
    subgraphs: HashMap<Cow<'a, str>, IndexSet<usize>>,
    members_copied: usize,
}

impl<'a> Parser<'a, '_> {
    /// Statements in braces. Returns the vertices that they name, unless this is the whole graph.
    fn block(&mut self, mut defaults: Defaults, depth: usize) -> Result<IndexSet<usize>> {
        if depth > MAX_NESTING {
            return Err(too_deep());
        }
        self.tokens.expect("{")?;
        let mut members = IndexSet::new();
        while !self.tokens.skip("}")? {
            match self.tokens.next {
                Token::Keyword(kind @ ("graph" | "node" | "edge")) => {
                    self.tokens.take()?;
                    if self.tokens.next != Token::Mark("[") {
                        return Err(self.tokens.mistake(format!(
                            "DOT needs `[` here; to use `{kind}` as a name, put it in double quotes"
                        )));
                    }
                    let pairs = self.attributes()?;
                    match kind {
                        "node" => {
                            let mut vertex =
                                Attributes { is_ruma: defaults.is_ruma, ..Attributes::default() };
                            self.describe(&mut vertex, &pairs)?;
                            defaults.is_ruma = vertex.is_ruma;
                        }
                        "edge" => defaults = self.style(defaults, &pairs)?,
                        _ => pairs
                            .iter()
                            .filter(|_| depth == 0)
                            .try_for_each(|(key, value)| self.graph.set(key, value))?,
                    }
                }
                _ => self.statement(defaults, depth, &mut members)?,
            }
            self.tokens.skip(";")?;
        }
        Ok(members)
    }

    /// Vertices, a subgraph, edges between those, or `key = value`.
    fn statement(&mut self, defaults: Defaults, depth: usize, members: &mut IndexSet<usize>) -> Result<()> {
        let first = self.tokens.optional_name()?;
        if let Some(key) = &first
            && self.tokens.skip("=")?
        {
            let value = self.tokens.name()?;
            return if depth == 0 { self.graph.set(key, &value) } else { Ok(()) };
        }
        let is_subgraph = first.is_none();
        let mut ends = vec![self.vertices(first, defaults, depth)?];
        while let Token::Mark(arrow @ ("->" | "--")) = self.tokens.next {
            if (arrow == "->") != self.is_directed {
                return Err(self
                    .tokens
                    .mistake("a `digraph` joins its vertices with ->, and a `graph` with --"));
            }
            self.tokens.take()?;
            let first = self.tokens.optional_name()?;
            ends.push(self.vertices(first, defaults, depth)?);
        }
        let pairs = self.attributes()?;
        members.extend(ends.iter().flatten().filter(|_| depth > 0));
        match &ends[..] {
            [_] if is_subgraph => Ok(()),
            [vertices] => vertices.iter().try_for_each(|&vertex| {
                let mut attributes = std::mem::take(&mut self.graph.vertices[vertex]);
                self.describe(&mut attributes, &pairs).map(|()| self.graph.vertices[vertex] = attributes)
            }),
            _ => self.join(&ends, self.style(defaults, &pairs)?),
        }
    }

    /// A list of vertices that starts with `first`, or else a subgraph.
    fn vertices(
        &mut self,
        first: Option<Cow<'a, str>>,
        defaults: Defaults,
        depth: usize,
    ) -> Result<Vec<usize>> {
        let Some(mut name) = first else { return self.subgraph(defaults, depth) };
        let mut vertices = Vec::new();
        loop {
            let (known, vertex) =
                (self.graph.vertex_count(), self.graph.vertex(&name, &self.settings.allowance)?);
            self.graph.vertices[vertex].is_ruma |= vertex == known && defaults.is_ruma;
            vertices.push(vertex);
            // A port only says where on the vertex an edge is drawn.
            while self.tokens.skip(":")? {
                self.tokens.name()?;
            }
            if !self.tokens.skip(",")? {
                return Ok(vertices);
            }
            name = self.tokens.name()?;
        }
    }

    fn subgraph(&mut self, defaults: Defaults, depth: usize) -> Result<Vec<usize>> {
        let name = match self.tokens.next {
            Token::Keyword("subgraph") => self.tokens.take().and_then(|_| self.tokens.optional_name())?,
            Token::Mark("{") => None,
            _ => return Err(self.tokens.unexpected("a name or `}`")),
        };
        let members = self.block(defaults, depth + 1)?;
        let Some(name) = name else { return Ok(members.into_iter().collect()) };
        let all = self.subgraphs.entry(name).or_default();
        all.extend(members);
        // Opening a large subgraph again and again would take quadratic time, so its members count as edges.
        self.members_copied += all.len();
        self.settings.allowance.check(0, self.members_copied)?;
        Ok(all.iter().copied().collect())
    }

    fn attributes(&mut self) -> Result<Pairs<'a>> {
        let mut pairs = Pairs::new();
        while self.tokens.skip("[")? {
            while !self.tokens.skip("]")? {
                let key = self.tokens.name()?;
                let value = if self.tokens.skip("=")? { self.tokens.name()? } else { "true".into() };
                // Only the last of each that we use is kept, so that a long list costs nothing for each vertex.
                if ["label", "pos", "dir", "style", super::RUMA].contains(&&*key)
                    || key.starts_with("sowing_") && pairs.len() < 16
                {
                    pairs.retain(|(earlier, _)| *earlier != key);
                    pairs.push((key, value));
                }
                _ = self.tokens.skip(",")? || self.tokens.skip(";")?;
            }
        }
        Ok(pairs)
    }

    fn describe(&self, vertex: &mut Attributes, pairs: &Pairs<'_>) -> Result<()> {
        for (key, value) in pairs.iter().filter(|(key, value)| key != "label" || value.len() <= 256) {
            vertex.set(key, value).map_err(|cause| self.tokens.mistake(cause))?;
            if key == "pos" && !value.is_empty() {
                let mut numbers =
                    value.trim_end_matches('!').split(',').map(|number| number.trim().parse().ok());
                let position = numbers.next().flatten().zip(numbers.next().flatten());
                vertex.position = Some(position.ok_or_else(|| {
                    self.tokens.mistake("the `pos` before this should look like \"1.5,2\"")
                })?);
            }
        }
        Ok(())
    }

    fn style(&self, mut style: Defaults, pairs: &Pairs<'_>) -> Result<Defaults> {
        for (key, value) in pairs {
            match (&**key, &**value) {
                ("style", _) => style.is_invisible = value.contains("invis"),
                ("dir", "") => style.arrows = None,
                ("dir", "forward") => style.arrows = Some(Arrows::Forward),
                ("dir", "back") => style.arrows = Some(Arrows::Back),
                ("dir", "both") => style.arrows = Some(Arrows::Both),
                ("dir", "none") => style.arrows = Some(Arrows::None),
                ("dir", _) => {
                    return Err(self
                        .tokens
                        .mistake("the `dir` before this should be forward, back, both or none"));
                }
                _ => {}
            }
        }
        Ok(style)
    }

    /// Edges run as Graphviz draws them.
    fn join(&mut self, ends: &[Vec<usize>], style: Defaults) -> Result<()> {
        let arrows = style.arrows.unwrap_or(if self.is_directed { Arrows::Forward } else { Arrows::None });
        match (arrows, self.is_directed) {
            (Arrows::Back, _) => self
                .graph
                .note("an edge with dir=back is read as it is drawn, from its second vertex to its first"),
            (Arrows::None, true) => self.graph.note("an edge with dir=none is read as running both ways"),
            (Arrows::Forward, false) => {
                self.graph.note("an edge with dir=forward is read as running one way")
            }
            _ => {}
        }
        if style.is_invisible {
            self.graph.note("an invisible edge counts as an edge");
        }
        for pair in ends.windows(2) {
            self.settings.allowance.check(
                0,
                self.graph.edges.len().saturating_add(pair[0].len().saturating_mul(pair[1].len())),
            )?;
            for (&first, &second) in
                pair[0].iter().flat_map(|first| pair[1].iter().map(move |second| (first, second)))
            {
                let (from, to) = if arrows == Arrows::Back { (second, first) } else { (first, second) };
                self.graph.edge(
                    from,
                    to,
                    matches!(arrows, Arrows::Both | Arrows::None),
                    &self.settings.allowance,
                )?;
            }
        }
        Ok(())
    }
}
