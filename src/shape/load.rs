//! Loads a shape from a file, standard input or the name of a family.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::time::Duration;

use super::import::{self, Columns, Delimiter, FileFormat, MarkedGraph, RumaChoice, Settings};
use super::size::Allowance;
use super::{Rule, Shape, Warning, decode, family, ron};
use crate::error::{Error, Result};
use crate::limits::{HeapSize, Limits};

/// Loads shapes from files and families, with the changes and the limits that a user asks for.
///
/// A file may be in any [`FileFormat`]. The format is detected from the content, and [`Shape::reading`] says how the
/// file was read. Error messages name flags of the command line, such as `--header`, and each of those has a method
/// here.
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
    pub(crate) rumas: Option<RumaChoice>,
    settings: Settings,
    limits: Limits,
}

enum ParsedText {
    Ron(Shape),
    Graphs(Vec<MarkedGraph>),
}

impl Default for Loader {
    fn default() -> Self {
        Self {
            rule: None,
            rumas: None,
            settings: Settings::default(),
            limits: Limits::default().with_max_memory(u64::MAX),
        }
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
        self.settings.is_undirected = is_undirected;
        self
    }

    /// Makes these the Rumas, in place of any that the shape marks.
    pub fn rumas(mut self, rumas: RumaChoice) -> Self {
        self.rumas = Some(rumas);
        self
    }

    pub(crate) fn without_rumas(self) -> Self {
        Self { rumas: None, ..self }
    }

    /// Reads files in this format, as `--from` does, whatever they look like.
    pub fn format(mut self, format: FileFormat) -> Self {
        self.settings.format = Some(format);
        self
    }

    pub(crate) fn stated_format(&self) -> Option<FileFormat> {
        self.settings.format
    }

    /// Says whether a table starts with a header. By default that is guessed from the first row, and a doubtful case
    /// is an error.
    pub fn header(mut self, has_header: bool) -> Self {
        self.settings.has_header = Some(has_header);
        self
    }

    /// Reads a table as a list of edges whose ends are in these columns, and skips all the others.
    pub fn columns(mut self, columns: Columns) -> Self {
        self.settings.columns = Some(columns);
        self
    }

    /// Splits a table's rows at this delimiter. By default it is detected, as a tab, a semicolon, a comma or white
    /// space.
    pub fn delimiter(mut self, delimiter: Delimiter) -> Self {
        self.settings.delimiter = Some(delimiter);
        self
    }

    /// Says whether `#`, `%` and `//` start comments in a table. By default they do, unless the table uses them in
    /// names.
    pub fn comments(mut self, has_comments: bool) -> Self {
        self.settings.has_comments = Some(has_comments);
        self
    }

    /// Loads within these limits on memory and time. By default only the fixed limits on size apply.
    pub fn limits(mut self, limits: &Limits) -> Self {
        self.limits = limits.clone();
        self
    }

    /// Loads a file, `-` for standard input, or a [family](Shape::family). If a file has the name of a family, the
    /// file is read.
    ///
    /// # Errors
    ///
    /// As for [`Loader::family`] or [`Loader::file`], whichever applies.
    pub fn load(&self, source: impl AsRef<Path>) -> Result<Shape> {
        let source = source.as_ref();
        match family::as_family(source) {
            Some(family) => self.family(family),
            None if source == "-" => self.read(std::io::stdin().lock(), "<stdin>"),
            None => self.file(source),
        }
    }

    /// Builds a member of a [family](Shape::family).
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if there is no such family or its sizes are wrong. Otherwise as for [`Loader::graph`].
    pub fn family(&self, spec: &str) -> Result<Shape> {
        self.adjust(family::build(spec, &Allowance::new(&self.limits))?)
    }

    /// Reads a file of up to 512 MiB, in UTF-8, UTF-16 or Windows-1252.
    ///
    /// # Errors
    ///
    /// [`Error::Read`] if the file cannot be read, and [`Error::File`] or [`Error::Invalid`] if it has a mistake or
    /// does not hold exactly one graph. Otherwise as for [`Loader::graph`].
    pub fn file(&self, path: impl AsRef<Path>) -> Result<Shape> {
        self.read(self.open(path.as_ref())?, path)
    }

    fn open(&self, path: &Path) -> Result<File> {
        let unreadable = |source| Error::Read { path: path.into(), source };
        let file = File::open(path).map_err(unreadable)?;
        Allowance::new(&self.limits).check_text(file.metadata().map_err(unreadable)?.len())?;
        Ok(file)
    }

    /// Reads a shape from any reader, as [`Loader::file`] does from a file. Error messages call the input `name`.
    ///
    /// # Errors
    ///
    /// As for [`Loader::file`].
    pub fn read(&self, reader: impl Read, name: impl AsRef<Path>) -> Result<Shape> {
        self.with_text(reader, name.as_ref(), |text, warning| {
            let mut shape = match self.parse(text, name.as_ref(), None)? {
                ParsedText::Ron(shape) => self.adjust(shape)?,
                ParsedText::Graphs(graphs) => match &graphs[..] {
                    [only] => self.graph(only)?,
                    _ => {
                        return Err(Error::invalid(format!(
                            "the file has {} graphs, where one is needed; a survey takes many",
                            graphs.len()
                        )));
                    }
                },
            };
            shape.add_warnings(warning);
            Ok(shape)
        })
    }

    /// Reads every graph in a file. Each may take `time_each` to parse, which does not count the wait for the file's
    /// bytes.
    pub(crate) fn graphs(
        &self,
        reader: impl Read,
        path: &Path,
        time_each: Option<Duration>,
    ) -> Result<Vec<MarkedGraph>> {
        self.with_text(reader, path, |text, warning| {
            let mut graphs = match self.parse(text, path, time_each)? {
                ParsedText::Ron(shape) => vec![MarkedGraph::of(&shape)],
                ParsedText::Graphs(graphs) if graphs.is_empty() => {
                    return Err(Error::invalid("the file has no graph"));
                }
                ParsedText::Graphs(graphs) => graphs,
            };
            graphs[0].warnings.extend(warning);
            Ok(graphs)
        })
    }

    /// Reads one line of graph6, digraph6 or sparse6.
    pub(crate) fn line(&self, line: &str) -> Result<MarkedGraph> {
        import::read_line(line, &Allowance::new(&self.limits))?
            .ok_or_else(|| Error::invalid("the line has no graph"))
    }

    fn with_text<T>(
        &self,
        reader: impl Read,
        path: &Path,
        parse: impl FnOnce(&str, Option<Warning>) -> Result<T>,
    ) -> Result<T> {
        let allowance = Allowance::new(&self.limits);
        let mut bytes = Vec::new();
        let read = reader.take(allowance.most_text() + 1).read_to_end(&mut bytes);
        allowance.check_text(read.map_err(|source| Error::Read { path: path.into(), source })? as u64)?;
        let decoded = import::check_not_packed(&bytes).and_then(|()| decode::decode(&bytes));
        drop(bytes);
        decoded.and_then(|(text, warning)| parse(&text, warning)).map_err(|error| error.in_file(path))
    }

    /// Unless a format was stated, RON is tried first, so that a valid RON file is never read as another format.
    fn parse(&self, text: &str, path: &Path, time_each: Option<Duration>) -> Result<ParsedText> {
        let text = decode::tidy(text);
        let read_other_format = || {
            let allowance = self.allowance_beside(&text, time_each);
            import::read(&text, &self.settings, &allowance).map(ParsedText::Graphs)
        };
        match self.settings.format {
            Some(FileFormat::Ron) => self.ron(&text, time_each).map(ParsedText::Ron),
            Some(_) => read_other_format(),
            None => match self.ron(&text, time_each) {
                Ok(shape) => Ok(ParsedText::Ron(shape)),
                Err(mistake) if import::is_meant_as_ron(&text) => Err(mistake),
                Err(mistake) if path.extension().is_some_and(|ending| ending == "ron") => {
                    read_other_format().or(Err(mistake))
                }
                Err(_) => read_other_format(),
            },
        }
    }

    /// The allowance that remains for the shape while the file's text is in memory too.
    fn allowance_beside(&self, text: &str, time_each: Option<Duration>) -> Allowance {
        Allowance::new(&self.limits.less(2 * text.len())).timing_each_graph(time_each)
    }

    fn ron(&self, text: &str, time: Option<Duration>) -> Result<Shape> {
        Allowance::new(&self.limits).check_text(text.len() as u64)?;
        ron::read(text, &self.allowance_beside(text, time))
    }

    fn adjust(&self, shape: Shape) -> Result<Shape> {
        if self.rumas.is_some() { self.graph(&MarkedGraph::of(&shape)) } else { self.adjust_edges(shape) }
    }

    /// Makes a shape from a graph that was built in memory, such as one from networkx.
    ///
    /// # Errors
    ///
    /// [`Error::NoRuma`] if no Ruma is marked or chosen, and [`Error::Invalid`] if the choice of Rumas does not fit
    /// the graph or a name is empty or repeated. [`Error::Limit`] or [`Error::Cancelled`] if the shape is too large
    /// or the loader's limits stop the work.
    pub fn graph(&self, graph: &MarkedGraph) -> Result<Shape> {
        self.adjust_edges(
            graph.to_shape(self.rumas.as_ref(), &Allowance::new(&self.limits.less(graph.heap_bytes())))?,
        )
    }

    fn adjust_edges(&self, mut shape: Shape) -> Result<Shape> {
        if self.settings.is_undirected {
            let allowance = Allowance::new(&self.limits.less(shape.heap_bytes() / 2));
            shape = shape.both_ways(&allowance)?;
        }
        Ok(self.rule.into_iter().fold(shape, Shape::with_rule))
    }
}

impl Shape {
    /// Reads a shape from the text of a RON file, in linear time.
    ///
    /// # Errors
    ///
    /// [`Error::File`] for a mistake, with its line, column and cause, and [`Error::Limit`] if the text or the shape
    /// is too large or nests too deeply.
    pub fn from_ron(text: &str) -> Result<Self> {
        Loader::default().ron(&decode::tidy(text), None)
    }

    /// Reads a RON file of up to 512 MiB, in UTF-8, UTF-16 or Windows-1252. A [`Loader`] reads other formats too.
    ///
    /// # Errors
    ///
    /// [`Error::Read`] if the file cannot be read, and [`Error::Invalid`] if it is not text in one of those
    /// encodings. Otherwise as for [`Shape::from_ron`].
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_reader(Loader::default().open(path.as_ref())?, path)
    }

    /// Reads RON from any reader, as [`Shape::from_file`] does from a file. Error messages call the input `name`.
    ///
    /// # Errors
    ///
    /// As for [`Shape::from_file`].
    pub fn from_reader(reader: impl Read, name: impl AsRef<Path>) -> Result<Self> {
        let loader = Loader::default();
        loader.with_text(reader, name.as_ref(), |text, warning| {
            let mut shape = loader.ron(&decode::tidy(text), None)?;
            shape.add_warnings(warning);
            Ok(shape)
        })
    }
}
