//! GraphML, as networkx, igraph, Gephi and yEd write it. No entity is ever expanded or fetched.

use hashbrown::{HashMap, HashSet};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::graph::Attributes;
use super::{Graph, MAX_NESTING, Settings, too_deep};
use crate::error::{Error, Result};
use crate::messages::quoted;
use crate::shape::diagnose::located;

/// An element that is open.
enum Open {
    Key(String),
    Default(String),
    /// With whether its edges run both ways unless they say.
    Graph(bool),
    Node(usize),
    /// With the name of its attribute.
    Data(String),
    Label,
    Other,
}

#[derive(Default)]
struct Document {
    graphs: Vec<Graph>,
    /// The name of each key's attribute, and the defaults by name.
    keys: HashMap<String, String>,
    defaults: HashMap<String, String>,
    open: Vec<Open>,
    text: String,
    /// Of the graph being read: the nodes that were declared, and those that hold a graph.
    declared: HashSet<usize>,
    groups: HashSet<usize>,
    coordinates: HashMap<usize, [Option<f64>; 2]>,
}

pub(super) fn read(text: &str, settings: &Settings) -> Result<Vec<Graph>> {
    let (mut reader, mut document) = (Reader::from_str(text), Document::default());
    reader.config_mut().expand_empty_elements = true;
    loop {
        let start = text.floor_char_boundary(reader.buffer_position() as usize);
        let outcome = match reader
            .read_event()
            .map_err(|error| Error::invalid(format!("this is not well-formed XML: {error}")))
        {
            Ok(Event::Eof) if document.open.is_empty() => return Ok(document.graphs),
            Ok(Event::Eof) => Err(Error::invalid("the file ends too soon")),
            Ok(event) => document.take(event, settings),
            Err(error) => Err(error),
        };
        outcome.map_err(|error| match error {
            Error::Invalid { message } => located(text, start, message, None),
            other => other,
        })?;
    }
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>> {
    // Looking for repeats would take quadratic time.
    for found in element.attributes().with_checks(false) {
        let found = found.map_err(|error| Error::invalid(format!("this is not well-formed XML: {error}")))?;
        if found.key.as_ref() == name {
            return found
                .normalized_value(XmlVersion::Implicit1_0)
                .map(|value| Some(value.into()))
                .map_err(|_| own_entity());
        }
    }
    Ok(None)
}

fn required(element: &BytesStart<'_>, name: &str) -> Result<String> {
    attribute(element, name)?.ok_or_else(|| Error::invalid(format!("this element needs `{name}`")))
}

fn own_entity() -> Error {
    Error::invalid(
        "this uses an XML entity, which sowing never expands; write it out, as `xmllint --noent` does",
    )
}

impl Document {
    fn take(&mut self, event: Event<'_>, settings: &Settings) -> Result<()> {
        match event {
            Event::Start(_) if self.open.len() >= MAX_NESTING => return Err(too_deep()),
            Event::Start(element) => {
                let opened = self.start(&element, settings)?;
                if !matches!(opened, Open::Other) {
                    self.text.clear();
                }
                self.open.push(opened);
            }
            Event::End(_) => self.end()?,
            Event::Text(text) => self.text += &text,
            Event::CData(text) => self.text += &text,
            Event::GeneralRef(entity) => match entity.resolve_char_ref().ok().flatten() {
                Some(character) => self.text.push(character),
                None => self.text += quick_xml::escape::resolve_xml_entity(&entity).ok_or_else(own_entity)?,
            },
            _ => {}
        }
        Ok(())
    }

    /// The node that the open elements belong to, unless they are in a graph within it.
    fn node(&self) -> Option<usize> {
        match self.open.iter().rfind(|open| matches!(open, Open::Node(_) | Open::Graph(_)))? {
            Open::Node(node) => Some(*node),
            _ => None,
        }
    }

    fn start(&mut self, element: &BytesStart<'_>, settings: &Settings) -> Result<Open> {
        let (name, node, allowance) = (element.local_name(), self.node(), &settings.allowance);
        Ok(match (name.as_ref(), self.open.last(), self.graphs.last_mut()) {
            ("graphml", None, _) => Open::Other,
            (other, None, _) => {
                return Err(Error::invalid(format!(
                    "this is XML that starts with <{other}>, and not GraphML"
                )));
            }
            ("key", _, _) => {
                let id = required(element, "id")?;
                let name = attribute(element, "attr.name")?.unwrap_or_else(|| id.clone());
                self.keys.insert(id, name.clone());
                Open::Key(name)
            }
            ("default", Some(Open::Key(name)), _) => Open::Default(name.clone()),
            ("graph", _, _) => {
                let is_undirected = match attribute(element, "edgedefault")?.as_deref() {
                    Some("directed") => false,
                    Some("undirected") => true,
                    _ => {
                        return Err(Error::invalid(
                            "the graph needs edgedefault=\"directed\" or \"undirected\"",
                        ));
                    }
                };
                self.groups.extend(node);
                if self.open.len() == 1 {
                    allowance.check(4 * self.graphs.len(), 0)?;
                    self.graphs.push(Graph { is_undirected, ..Graph::default() });
                }
                Open::Graph(is_undirected)
            }
            ("node", Some(Open::Graph(_)), Some(graph)) => {
                let id = required(element, "id")?;
                let node = graph.vertex(&id, allowance)?;
                if !self.declared.insert(node) {
                    return Err(Error::invalid(format!("the node {} is declared twice", quoted(&id))));
                }
                if let Some(default) = self.defaults.get(super::RUMA) {
                    graph.vertices[node].set(super::RUMA, default).map_err(Error::invalid)?;
                }
                Open::Node(node)
            }
            ("edge", Some(&Open::Graph(is_undirected)), Some(graph)) => {
                let (from, to) = (
                    graph.vertex(&required(element, "source")?, allowance)?,
                    graph.vertex(&required(element, "target")?, allowance)?,
                );
                let runs_both_ways = attribute(element, "directed")?
                    .map_or(is_undirected, |is_directed| matches!(&*is_directed, "false" | "0"));
                graph.edge(from, to, runs_both_ways, allowance)?;
                Open::Other
            }
            ("hyperedge", Some(Open::Graph(_)), _) => {
                return Err(Error::invalid("a shape cannot have a hyperedge"));
            }
            ("data", Some(Open::Node(_) | Open::Graph(_)), _) => {
                let key = required(element, "key")?;
                Open::Data(self.keys.get(&key).cloned().unwrap_or(key))
            }
            ("NodeLabel", _, _) if node.is_some() => Open::Label,
            // yEd gives a box's corner, and its y runs down.
            ("Geometry", _, _) => {
                let number = |name| {
                    Ok::<_, Error>(attribute(element, name)?.and_then(|number| number.parse::<f64>().ok()))
                };
                let centre =
                    |corner: Option<f64>, size: Option<f64>| Some(corner? + size.unwrap_or(0.0) / 2.0);
                let centre = [
                    centre(number("x")?, number("width")?),
                    centre(number("y")?, number("height")?).map(|y| -y),
                ];
                self.coordinates.extend(node.map(|node| (node, centre)));
                Open::Other
            }
            ("Arrows", _, Some(graph))
                if attribute(element, "source")?.is_some_and(|head| head != "none")
                    || attribute(element, "target")?.as_deref() == Some("none") =>
            {
                graph.note("edges are read as GraphML directs them, whatever arrowheads yEd draws");
                Open::Other
            }
            _ => Open::Other,
        })
    }

    fn end(&mut self) -> Result<()> {
        let (closed, node) = (self.open.pop(), self.node());
        if matches!(closed, Some(Open::Other | Open::Node(_))) {
            return Ok(());
        }
        // Text since the element began, so that each stretch is trimmed only a few times.
        let (text, is_outermost) = (self.text.trim(), self.open.len() <= 2);
        match (closed, node, self.graphs.last_mut()) {
            (Some(Open::Default(name)), ..) => _ = self.defaults.insert(name, text.into()),
            (Some(Open::Label), Some(node), Some(graph)) => {
                _ = graph.vertices[node].label.get_or_insert(text.into())
            }
            (Some(Open::Data(key)), Some(node), Some(graph)) => match key.as_str() {
                "x" | "y" => {
                    self.coordinates.entry(node).or_default()[usize::from(key == "y")] = text.parse().ok()
                }
                "name" => graph.vertices[node].label = Some(text.into()),
                _ => graph.vertices[node].set(&key, text).map_err(Error::invalid)?,
            },
            (Some(Open::Data(key)), None, Some(graph)) if is_outermost => graph.set(&key, text)?,
            (Some(Open::Graph(_)), ..) if self.open.len() == 1 => self.finish_graph()?,
            _ => {}
        }
        Ok(())
    }

    fn finish_graph(&mut self) -> Result<()> {
        let (declared, mut groups) = (std::mem::take(&mut self.declared), std::mem::take(&mut self.groups));
        let Some(graph) = self.graphs.last_mut() else { return Ok(()) };
        if let Some(node) = (0..graph.vertex_count()).find(|node| !declared.contains(node)) {
            return Err(Error::invalid(format!(
                "an edge of this graph names {}, but no node has that id",
                quoted(graph.name_of(node))
            )));
        }
        for (node, [x, y]) in std::mem::take(&mut self.coordinates) {
            graph.vertices[node].position = x.zip(y);
        }
        // A group is only a box round some nodes, unless an edge says otherwise.
        for node in graph.edges.iter().flat_map(|&(from, to, _)| [from, to]) {
            groups.remove(&(node as usize));
        }
        let kept_before: Vec<u32> = (0..graph.vertex_count())
            .scan(0, |kept, node| Some(std::mem::replace(kept, *kept + u32::from(!groups.contains(&node)))))
            .collect();
        graph.edges.iter_mut().for_each(|(from, to, _)| {
            (*from, *to) = (kept_before[*from as usize], kept_before[*to as usize])
        });
        let mut is_kept = (0..).map(|node| !groups.contains(&node));
        graph.vertices.retain(|_, _| is_kept.next() == Some(true));

        // yEd and igraph make up ids like n0 and n2::n1, and their users know the labels.
        let is_made_up = |id: &String| {
            id.split("::")
                .all(|part| part.strip_prefix('n').is_some_and(|digits| digits.parse::<u64>().is_ok()))
        };
        let label = |vertex: &Attributes| vertex.label.clone().filter(|label| !label.is_empty());
        let labels: HashSet<String> = graph.vertices.values().filter_map(label).collect();
        if !labels.is_empty() && graph.vertices.keys().all(is_made_up) {
            match labels.len() == graph.vertex_count() {
                true => graph
                    .vertices
                    .values_mut()
                    .for_each(|vertex| vertex.name = vertex.name.take().or(label(vertex))),
                false => {
                    graph.note("the nodes are named by their ids, since some labels are missing or the same")
                }
            }
        }
        Ok(())
    }
}
