//! What a survey finds of one shape.

use std::path::Path;
use std::sync::Arc;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use crate::count::{Classes, Count, Method, Options, method_names};
use crate::error::{Error, Limit};
use crate::hash::{GOLDEN, mix};
use crate::serialize::{Decimal, LazyList, object};
use crate::shape::{Reading, Shape, Warning};
use crate::solve::Reconstruction;

/// The outcome for one shape of a survey.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The boards were counted, or the least total was settled.
    Ok,
    /// The game is infinite and there was no bound on stones, which is an answer too.
    Infinite,
    /// The boards were counted, but no second method finished to verify the count.
    Unconfirmed,
    /// Reading or counting the shape met a limit.
    Limit,
    /// The shape could not be read, or its count failed in some other way.
    Error,
}

/// What a survey found of one shape. It does not keep the shape.
#[derive(Debug)]
pub struct Row {
    index: u64,
    source: Arc<Path>,
    name: String,
    ruma: Option<String>,
    fingerprint: u64,
    pits_and_finite: Option<(usize, bool)>,
    warnings: Vec<Warning>,
    reading: Option<Reading>,
    counted: Option<Counted>,
    least: Least,
    /// The options of the count, which decide the row's columns even if there is no count.
    options: Options,
    confirmed_by: Option<Vec<Method>>,
    why_unconfirmed: Option<String>,
    error: Option<Error>,
}

/// What is known of the least total in the scope.
#[derive(Debug, PartialEq)]
enum Least {
    NotAsked,
    Unknown,
    NoBoard,
    Stones(BigUint),
}

/// A [`Count`] without its shape.
#[derive(Debug)]
struct Counted {
    boards: BigUint,
    is_complete: bool,
    methods: String,
    by_stones: Option<Vec<(BigUint, BigUint)>>,
    edges: Option<BigUint>,
    classes: Option<Classes>,
}

impl Row {
    pub(super) fn new(
        index: u64,
        source: Arc<Path>,
        name: String,
        ruma: Option<String>,
        shape: Option<&Shape>,
    ) -> Self {
        Self {
            index,
            source,
            fingerprint: fingerprint(&name, shape),
            name,
            ruma,
            pits_and_finite: shape.map(|shape| (shape.pit_count(), !shape.is_infinite())),
            warnings: shape.map_or(Vec::new(), Shape::warnings),
            reading: shape.and_then(Shape::reading),
            counted: None,
            least: Least::NotAsked,
            options: Options::default(),
            confirmed_by: None,
            why_unconfirmed: None,
            error: None,
        }
    }

    pub(super) fn with(self, count: crate::Result<Count>, options: &Options) -> Self {
        let (count, error) = match count {
            Ok(count) => (Some(count), None),
            Err(Error::Infinite { .. }) => (None, None),
            Err(error) => (None, Some(error)),
        };
        let count = count.as_ref();
        Self {
            counted: count.map(|count| Counted {
                boards: count.boards().clone(),
                is_complete: count.is_complete(),
                methods: method_names(count.methods()),
                by_stones: count.by_stones().map(Vec::from),
                edges: count.edges().cloned(),
                classes: count.up_to_symmetry().cloned(),
            }),
            options: options.clone(),
            confirmed_by: options
                .verify
                .then(|| count.and_then(Count::confirmed_by).unwrap_or_default().to_vec()),
            why_unconfirmed: count.and_then(Count::why_unconfirmed).map(String::from),
            error,
            ..self
        }
    }

    pub(super) fn with_least(mut self, found: crate::Result<Reconstruction>, is_endless: bool) -> Self {
        self.options.endless = is_endless;
        let least = found.and_then(|found| match (found.stones(), found.lower_bound()) {
            (Some(stones), Some(fewest)) if fewest < stones => {
                Err(Error::limit(Limit::Effort, format!("the least total is from {fewest} to {stones}")))
            }
            (stones, _) => Ok(stones.cloned().map_or(Least::NoBoard, Least::Stones)),
        });
        match least {
            Ok(least) => Self { least, ..self },
            Err(error) => Self { least: Least::Unknown, error: Some(error), ..self },
        }
    }

    /// The shape's index among all the shapes of the survey, from 0, counting those of other shards too.
    pub fn index(&self) -> u64 {
        self.index
    }

    /// The file, family or line that the shape came from.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file or family that the shape is from, or `-`. The graphs of one file have the same source.
    pub fn source(&self) -> &Path {
        &self.source
    }

    /// The shape's [reading](Shape::reading).
    pub fn reading(&self) -> Option<&Reading> {
        self.reading.as_ref()
    }

    /// A checksum of the row's name and shape, to notice when a survey's input has changed.
    ///
    /// A stopped survey stores the checksum on disk, so every release computes it in the same way.
    pub fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    /// The number of winning boards in the scope, if they were counted.
    pub fn boards(&self) -> Option<&BigUint> {
        self.counted.as_ref().map(|counted| &counted.boards)
    }

    /// The boards of each total, as [`Count::by_stones`] gives them, if the options asked for them and they were counted.
    pub fn by_stones(&self) -> Option<&[(BigUint, BigUint)]> {
        self.counted.as_ref()?.by_stones.as_deref()
    }

    /// The least total in the scope, if [`Survey::least`](super::Survey::least) asked for it and it was proved. If it is
    /// `None` and the status is [`Status::Ok`], there is no such board.
    pub fn least_stones(&self) -> Option<&BigUint> {
        match &self.least {
            Least::Stones(stones) => Some(stones),
            _ => None,
        }
    }

    /// The edges of the game graph, if the options asked for them and they were counted.
    pub fn edges(&self) -> Option<&BigUint> {
        self.counted.as_ref()?.edges.as_ref()
    }

    /// The boards up to symmetry, if the options asked for them and they were counted.
    pub fn up_to_symmetry(&self) -> Option<&Classes> {
        self.counted.as_ref()?.classes.as_ref()
    }

    /// Whether the count is complete, which it is unless the bound on stones left a winning board out. `None` if
    /// there is no count.
    pub fn is_complete(&self) -> Option<bool> {
        self.counted.as_ref().map(|counted| counted.is_complete)
    }

    /// The shape's [warnings](Shape::warnings).
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The outcome for this shape.
    pub fn status(&self) -> Status {
        match &self.error {
            Some(Error::Limit { .. }) => Status::Limit,
            Some(_) => Status::Error,
            None if self.counted.is_none() && self.least == Least::NotAsked => Status::Infinite,
            None if self.why_unconfirmed.is_some() => Status::Unconfirmed,
            None => Status::Ok,
        }
    }

    /// Why there is no count, unless that is because the game is infinite.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }
}

fn fingerprint(name: &str, shape: Option<&Shape>) -> u64 {
    let names = shape.into_iter().flat_map(|shape| shape.pit_names().chain([""]).chain(shape.ruma_names()));
    let text = names.chain([name]).flat_map(|name| name.bytes().map(u64::from).chain([256]));
    let edges = shape.into_iter().flat_map(Shape::edges).map(|(from, to)| (from as u64) << 32 | to as u64);
    text.chain(edges)
        .chain(shape.map(|shape| shape.rule() as u64))
        .fold(1, |sum, word| mix(sum ^ word).wrapping_add(GOLDEN))
}

impl Serialize for Row {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (pits, is_finite) = self.pits_and_finite.unzip();
        let classes = self.up_to_symmetry();
        object!(serializer, {
            "index" => self.index,
            "shape" => self.name,
            "ruma" if self.ruma.is_some() => self.ruma,
            "pits" => pits,
            "finite" => is_finite,
            "boards" => self.boards().map(Decimal),
            "by_stones" if self.options.by_stones => self.by_stones().map(|totals| {
                LazyList(move || totals.iter().map(|(stones, boards)| [Decimal(stones), Decimal(boards)]))
            }),
            "feasible" if self.least != Least::NotAsked => self.error.is_none().then_some(self.least != Least::NoBoard),
            "least_stones" if self.least != Least::NotAsked => self.least_stones().map(Decimal),
            "edges" if self.options.edges => self.edges().map(Decimal),
            "classes" if self.options.up_to_symmetry => classes.map(|classes| Decimal(classes.count())),
            "symmetries" if self.options.up_to_symmetry => classes.map(|classes| Decimal(classes.symmetries())),
            "endless" if self.options.endless => true,
            "complete" => self.is_complete(),
            "method" => self.counted.as_ref().map(|counted| &counted.methods),
            "status" => self.status(),
            "error" => self.error.as_ref().map(Error::to_string).or(self.why_unconfirmed.clone()),
            "confirmed_by" if self.confirmed_by.is_some() => self.confirmed_by,
        })
    }
}
