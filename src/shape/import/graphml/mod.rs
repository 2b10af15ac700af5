//! GraphML, as its specification has it and as networkx, igraph, Gephi and yEd write it.

mod keys;
mod nodes;
mod xml;

use quick_xml::NsReader;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;

use self::keys::{Key, Keys};
use self::nodes::Nodes;
use self::xml::{attribute, required};
use super::attributes::UnusedKeys;
use super::graph::Runs;
use super::graph_list::GraphList;
use super::{FileFormat, MAX_NESTING, MarkedGraph, too_deep};
use crate::error::{Error, Result};
use crate::messages::quoted;
use crate::shape::location::with_location;
use crate::shape::size::Allowance;

/// A limit on XML namespaces, since the parser searches all of them for each element.
const MOST_NAMESPACES: usize = 4096;
const GRAPHML_NAMESPACE: &str = "http://graphml.graphdrawing.org/xmlns";

/// An element whose start tag has been read, and whose end tag has not.
enum Open {
    Root,
    Key(Key),
    Default(Key),
    /// A graph, with the direction that its edges have by default.
    Graph(Runs),
    Node(usize),
    Edge,
    Data(Key),
    /// yEd's label of a node.
    Label,
    /// Any other element. Nothing inside it is read as a graph, node or edge, whatever its tag.
    Other,
}

struct Document<'a> {
    allowance: &'a Allowance,
    keys: Keys,
    finished: GraphList<'a>,
    open: Vec<Open>,
    /// The text since the last element that can have a value began.
    text: String,
    /// Some programs give GraphML a namespace that is not quite the official one.
    root_namespace: String,
    /// This field and the next three describe the outermost graph that is being read.
    graph: MarkedGraph,
    nodes: Nodes,
    unused_keys: UnusedKeys,
    has_foreign_elements: bool,
}

pub(super) fn read(text: &str, allowance: &Allowance) -> Result<Vec<MarkedGraph>> {
    let mut reader = NsReader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    reader.resolver_mut().set_max_namespace_bindings(MOST_NAMESPACES);
    let mut document = Document::new(allowance);
    loop {
        let start = text.floor_char_boundary(reader.buffer_position() as usize);
        let outcome = match reader.read_resolved_event() {
            Ok((_, Event::Eof)) if document.open.is_empty() => return Ok(document.finished.finish()),
            Ok((_, Event::Eof)) => Err(Error::invalid("the file ends too soon")),
            Ok((namespace, event)) => document.take(event, &namespace),
            Err(error) => Err(xml::malformed(error)),
        };
        outcome.map_err(|error| with_location(error, text, start))?;
    }
}

impl<'a> Document<'a> {
    fn new(allowance: &'a Allowance) -> Self {
        Self {
            allowance,
            keys: Keys::default(),
            finished: GraphList::new(allowance),
            open: Vec::new(),
            text: String::new(),
            root_namespace: String::new(),
            graph: MarkedGraph::read_from(FileFormat::Graphml),
            nodes: Nodes::default(),
            unused_keys: UnusedKeys::default(),
            has_foreign_elements: false,
        }
    }

    fn take(&mut self, event: Event<'_>, namespace: &ResolveResult<'_>) -> Result<()> {
        match event {
            Event::Start(_) if self.open.len() >= MAX_NESTING => return Err(too_deep()),
            Event::Start(element) => {
                let opened = self.start(&element, namespace_name(namespace))?;
                if !matches!(opened, Open::Other) {
                    self.text.clear();
                }
                self.open.push(opened);
            }
            Event::End(_) => self.end()?,
            Event::Text(text) => self.text += &text,
            Event::CData(text) => self.text += &text,
            Event::GeneralRef(reference) => xml::push_reference(&mut self.text, &reference)?,
            _ => {}
        }
        Ok(())
    }

    /// An element means something only within the parent that the specification gives it.
    fn start(&mut self, element: &BytesStart<'_>, namespace: &str) -> Result<Open> {
        let name = element.local_name();
        let refusal = |cause: String| Err(Error::invalid(cause));
        match (name.as_ref(), self.open.last()) {
            ("graphml", None) => {
                self.root_namespace = namespace.into();
                Ok(Open::Root)
            }
            (other, None) => refusal(format!("this is XML that starts with <{other}>, and not GraphML")),
            (_, Some(Open::Data(_) | Open::Default(_) | Open::Label | Open::Other)) => {
                self.start_extension(element)
            }
            _ if !["", GRAPHML_NAMESPACE, &self.root_namespace].contains(&namespace) => {
                self.has_foreign_elements = true;
                Ok(Open::Other)
            }
            ("key", _) => self.keys.declare(element).map(Open::Key),
            ("default", Some(Open::Key(key))) => Ok(Open::Default(key.clone())),
            ("graph", Some(Open::Root | Open::Node(_) | Open::Edge)) => self.start_graph(element),
            ("node", Some(Open::Graph(_))) => self.start_node(element),
            ("edge", Some(&Open::Graph(usual))) => self.start_edge(element, usual),
            ("data", _) => Ok(Open::Data(self.keys.get(required(element, "key")?))),
            ("hyperedge", _) => refusal("a shape cannot have a hyperedge".into()),
            ("locator", _) => {
                refusal("this part of the graph is in another file, which sowing never fetches".into())
            }
            (kind @ ("graph" | "node" | "edge"), _) => {
                refusal(format!("GraphML has no place for a <{kind}> here"))
            }
            _ => Ok(Open::Other),
        }
    }

    fn start_graph(&mut self, element: &BytesStart<'_>) -> Result<Open> {
        let usual =
            match attribute(element, "edgedefault")?.unwrap_or_default().trim().to_lowercase().as_str() {
                "directed" => Runs::OneWay,
                "undirected" => Runs::BothWays,
                _ => {
                    return Err(Error::invalid("the graph needs edgedefault=\"directed\" or \"undirected\""));
                }
            };
        match self.open.last() {
            Some(Open::Root) => {
                self.graph.is_undirected = usual == Runs::BothWays;
                for (key, value) in &self.keys.graph_defaults {
                    self.graph.set_attribute(key, value)?;
                }
            }
            Some(&Open::Node(group)) => _ = self.nodes.groups.insert(group),
            _ => {}
        }
        Ok(Open::Graph(usual))
    }

    fn start_node(&mut self, element: &BytesStart<'_>) -> Result<Open> {
        let id = required(element, "id")?;
        let node = self.graph.vertex(&id, self.allowance)?;
        if !self.nodes.declared.insert(node) {
            return Err(Error::invalid(format!("the node {} is declared twice", quoted(&id))));
        }
        self.graph.vertices[node] = self.keys.node_defaults.clone();
        Ok(Open::Node(node))
    }

    fn start_edge(&mut self, element: &BytesStart<'_>, usual: Runs) -> Result<Open> {
        let stated = attribute(element, "directed")?;
        let runs = match stated.map(|stated| stated.trim().to_lowercase()).as_deref() {
            None => usual,
            Some("true" | "1") => Runs::OneWay,
            Some("false" | "0") => Runs::BothWays,
            Some(other) => {
                return Err(Error::invalid(format!(
                    "`directed` is {}, where true or false is needed",
                    quoted(other)
                )));
            }
        };
        let source = required(element, "source")?;
        let target = required(element, "target")?;
        self.graph.edge_between(&source, &target, runs, self.allowance)?;
        Ok(Open::Edge)
    }

    /// Handles an element that a program has put inside `<data>`. Only yEd's labels, positions and arrowheads
    /// matter.
    fn start_extension(&mut self, element: &BytesStart<'_>) -> Result<Open> {
        match (element.local_name().as_ref(), self.innermost_node()) {
            ("NodeLabel", Some(_)) => return Ok(Open::Label),
            // yEd gives a box's corner, and its y runs down.
            ("Geometry", Some(node)) => {
                self.graph.vertices[node].x = centre(element, "x", "width")?;
                self.graph.vertices[node].y = centre(element, "y", "height")?.map(|y| -y);
            }
            ("Arrows", _) => {
                let has_head_at_source = attribute(element, "source")?.is_some_and(|head| head != "none");
                let lacks_head_at_target = attribute(element, "target")?.is_some_and(|head| head == "none");
                if has_head_at_source || lacks_head_at_target {
                    self.graph.note("edges are read as GraphML directs them, whatever arrowheads yEd draws");
                }
            }
            _ => {}
        }
        Ok(Open::Other)
    }

    /// The node that the open elements belong to, unless they are in a graph within it.
    fn innermost_node(&self) -> Option<usize> {
        match self.open.iter().rfind(|open| matches!(open, Open::Node(_) | Open::Graph(_)))? {
            Open::Node(node) => Some(*node),
            _ => None,
        }
    }

    fn end(&mut self) -> Result<()> {
        match (self.open.pop(), self.open.last()) {
            (Some(Open::Default(key)), _) => self.keys.set_default(&key, self.text.trim())?,
            (Some(Open::Label), _) => {
                if let Some(node) = self.innermost_node() {
                    self.graph.vertices[node].label.get_or_insert_with(|| self.text.trim().into());
                }
            }
            (Some(Open::Data(key)), Some(&Open::Node(node))) if key.describes_a_node() => {
                // igraph's `name` is what others call the label.
                let name = if key.name == "name" { "label" } else { &key.name };
                self.graph.vertices[node].set(name, self.text.trim())?;
            }
            (Some(Open::Data(key)), Some(Open::Graph(_)))
                if self.open.len() == 2 && key.describes_a_graph() =>
            {
                self.graph.set_attribute(&key.name, self.text.trim())?;
            }
            (Some(Open::Data(key)), _) => self.unused_keys.add(&key.name),
            (Some(Open::Graph(_)), Some(Open::Root)) => self.finish_graph()?,
            _ => {}
        }
        Ok(())
    }

    fn finish_graph(&mut self) -> Result<()> {
        let mut graph = std::mem::replace(&mut self.graph, MarkedGraph::read_from(FileFormat::Graphml));
        std::mem::take(&mut self.nodes).settle(&mut graph)?;
        graph.skip(std::mem::take(&mut self.unused_keys).description());
        if std::mem::take(&mut self.has_foreign_elements) {
            graph.skip("the elements of other namespaces".to_owned());
        }
        self.finished.push(graph)
    }
}

/// The name of a namespace, which is empty if there is none. A prefix that was never declared stands for itself.
fn namespace_name<'a>(namespace: &'a ResolveResult<'_>) -> &'a str {
    match namespace {
        ResolveResult::Unbound => "",
        ResolveResult::Bound(name) => name.0,
        ResolveResult::Unknown(prefix) => prefix,
    }
}

/// The middle of a box along one axis.
fn centre(element: &BytesStart<'_>, corner: &str, size: &str) -> Result<Option<f64>> {
    let corner = attribute(element, corner)?.and_then(|number| number.parse::<f64>().ok());
    let size = attribute(element, size)?.and_then(|number| number.parse::<f64>().ok());
    Ok(corner.map(|corner| corner + size.unwrap_or(0.0) / 2.0))
}
