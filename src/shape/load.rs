//! Gets a shape from wherever a user names one.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::size::Allowance;
use super::{Rule, Shape, decode, diagnose, family, syntax};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Loads shapes from files and families, with the changes and the limits that a user asks for.
///
/// ```
/// use sowing::{Rule, shape::Loader};
///
/// let ring = Loader::default().rule(Rule::Paths).load("cycle:5")?;
/// assert_eq!(ring.rule(), Rule::Paths);
/// # Ok::<(), sowing::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Loader {
    rule: Option<Rule>,
    is_undirected: bool,
    limits: Limits,
}

impl Default for Loader {
    fn default() -> Self {
        Self { rule: None, is_undirected: false, limits: Limits::default().with_max_memory(u64::MAX) }
    }
}

impl Loader {
    /// Uses this rule in place of the shape's own.
    pub fn rule(mut self, rule: Rule) -> Self {
        self.rule = Some(rule);
        self
    }

    /// Whether to add the reverse of every edge.
    pub fn undirected(mut self, is_undirected: bool) -> Self {
        self.is_undirected = is_undirected;
        self
    }

    /// Refuses a shape that these limits could not hold. Otherwise only the fixed limits on size apply.
    pub fn limits(mut self, limits: &Limits) -> Self {
        self.limits = limits.clone();
        self
    }

    /// A file, `-` for standard input, or a [family](Shape::family). A file wins over a family of the same name.
    pub fn load(&self, source: impl AsRef<Path>) -> Result<Shape> {
        let source = source.as_ref();
        match family::meant_by(source) {
            Some(family) => self.family(family),
            None if source == "-" => self.read(std::io::stdin().lock(), "<stdin>"),
            None => self.file(source),
        }
    }

    /// A member of a [family](Shape::family).
    pub fn family(&self, spec: &str) -> Result<Shape> {
        self.adjust(family::build(spec, &Allowance::new(&self.limits))?)
    }

    /// A file of up to 512 MiB, in UTF-8, UTF-16 or Windows-1252.
    pub fn file(&self, path: impl AsRef<Path>) -> Result<Shape> {
        let path = path.as_ref();
        let unreadable = |source| Error::Read { path: path.into(), source };
        let file = File::open(path).map_err(unreadable)?;
        Allowance::new(&self.limits).check_text(file.metadata().map_err(unreadable)?.len())?;
        self.read(file, path)
    }

    /// As [`Loader::file`], from any reader. Errors call it `name`.
    pub fn read(&self, reader: impl Read, name: impl AsRef<Path>) -> Result<Shape> {
        let (path, allowance) = (name.as_ref(), Allowance::new(&self.limits));
        let mut bytes = Vec::new();
        let read = reader.take(allowance.most_text() + 1).read_to_end(&mut bytes);
        allowance.check_text(read.map_err(|source| Error::Read { path: path.into(), source })? as u64)?;

        let (text, warning) = decode::decode(&bytes).map_err(|error| error.in_file(path))?;
        drop(bytes);
        let mut shape = self.ron(&text).map_err(|error| error.in_file(path))?;
        shape.add_warnings(warning);
        Ok(shape)
    }

    fn ron(&self, text: &str) -> Result<Shape> {
        Allowance::new(&self.limits).check_text(text.len() as u64)?;
        let allowance = Allowance::new(&self.limits.less(2 * text.len()));
        let text = decode::tidy(text);
        let builder =
            syntax::parse(&text, &allowance)?.map_err(|error| diagnose::syntax_error(&text, error))?;
        builder.check_size(&allowance)?;
        let mut shape = builder.finish().map_err(|fault| diagnose::shape_error(&text, fault))?;
        shape.add_warnings(diagnose::respelled_numbers(&text));
        self.adjust(shape)
    }

    pub(crate) fn adjust(&self, mut shape: Shape) -> Result<Shape> {
        if self.is_undirected {
            let allowance = Allowance::new(&self.limits.less(shape.footprint() / 2));
            allowance.check(shape.vertex_count(), 2 * shape.graph.edge_count())?;
            shape = shape.both_ways();
        }
        Ok(self.rule.into_iter().fold(shape, Shape::with_rule))
    }
}

impl Shape {
    /// Reads a shape from the text of a RON file, in linear time.
    ///
    /// A mistake gives [`Error::File`], with its line, column and cause.
    pub fn from_ron(text: &str) -> Result<Self> {
        Loader::default().ron(text)
    }

    /// Reads a file of up to 512 MiB, in UTF-8, UTF-16 or Windows-1252. A [`Loader`] has more options.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Loader::default().file(path)
    }

    /// As [`Shape::from_file`], from any reader. Errors call it `name`.
    pub fn from_reader(reader: impl Read, name: impl AsRef<Path>) -> Result<Self> {
        Loader::default().read(reader, name)
    }
}
