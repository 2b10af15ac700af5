//! Lists the group of symmetries as it acts on boards, and divides it into conjugacy classes. Conjugate symmetries
//! fix equally many boards, so Burnside's lemma needs only one count for each class.

use petgraph::unionfind::UnionFind;

use super::{Permutation, Symmetries};
use crate::big::{log10, saturating_u64};
use crate::error::{Error, Result};
use crate::limits::{HeapSize, Limits, Metered, Set, progress};

const MOST_LISTED: u64 = 1_000_000;
/// The limit on the size of the list: the number of symmetries times the number of pits that they move.
const MOST_IMAGES: u64 = 1 << 26;

pub(crate) struct ConjugacyClass {
    /// One symmetry of the class, as a permutation of the pits.
    pub(crate) member: Permutation,
    pub(crate) size: u64,
}

impl HeapSize for ConjugacyClass {
    fn heap_bytes(&self) -> usize {
        self.member.heap_bytes()
    }
}

/// A symmetry as a permutation of the moved pits only, each given by its index in [`Symmetries::moved_pits`].
type Element = Vec<u32>;

impl Symmetries {
    fn moved_pits(&self) -> Vec<usize> {
        let is_moved = |&pit: &usize| self.generators.iter().any(|generator| generator[pit] != pit);
        (0..self.pit_count).filter(is_moved).collect()
    }

    /// The largest order at which a group that moves this many pits can be listed.
    pub(crate) fn most_listed(&self) -> u64 {
        MOST_LISTED.min(MOST_IMAGES / self.moved_pits().len().max(1) as u64)
    }

    /// Fails at once if the group is too large to list.
    pub(crate) fn conjugacy_classes(&self, limits: &Limits) -> Result<Metered<Vec<ConjugacyClass>>> {
        let most = self.most_listed();
        if saturating_u64(&self.order_on_boards) > most {
            let ways = match u64::try_from(&self.order_on_boards) {
                Ok(ways) => ways.to_string(),
                Err(_) => format!("about 10^{:.0}", log10(&self.order_on_boards)),
            };
            return Err(Error::too_large(format!(
                "the shape's symmetries permute its pits in {ways} ways, and at most {most} can be listed"
            )));
        }
        let moved = self.moved_pits();
        let index_of = |pit: usize| moved.partition_point(|&other| other < pit) as u32;
        let on_moved = |generator: &Permutation| moved.iter().map(|&pit| index_of(generator[pit])).collect();
        let generators: Vec<Element> = self.generators.iter().map(on_moved).collect();
        let group = generate(&generators, moved.len(), limits)?;

        let mut classes = limits.hold(Vec::new());
        let mut meter = limits.meter();
        for (element, size) in group.iter().zip(class_sizes(&group, &generators, limits)?) {
            if size > 0 {
                meter.tick(self.pit_count as u64, || "listing the kinds of symmetry".to_owned())?;
                let mut member = Vec::from_iter(0..self.pit_count);
                for (&pit, &image) in moved.iter().zip(element) {
                    member[pit] = moved[image as usize];
                }
                classes.push(ConjugacyClass { member, size });
            }
        }
        Ok(classes)
    }
}

fn generate(generators: &[Element], pits: usize, limits: &Limits) -> Result<Metered<Set<Element>>> {
    let mut meter = limits.meter();
    let mut group = limits.hold(Set::from_iter([Element::from_iter(0..pits as u32)]));
    let mut done = 0;
    while done < group.len() {
        for generator in generators {
            meter.tick(100 + pits as u64, progress!(done; "listed {done} symmetries"))?;
            group.insert(group[done].iter().map(|&image| generator[image as usize]).collect());
        }
        done += 1;
    }
    Ok(group)
}

/// For each element of the group, the size of its conjugacy class if it is the class's representative, and otherwise
/// 0.
fn class_sizes(group: &Set<Element>, generators: &[Element], limits: &Limits) -> Result<Vec<u64>> {
    let mut meter = limits.meter();
    let mut classes = UnionFind::new(group.len());
    for (number, element) in group.iter().enumerate() {
        for generator in generators {
            meter.tick(100 + element.len() as u64, progress!(number; "sorted {number} symmetries"))?;
            let mut conjugate = vec![0; element.len()];
            for (pit, &image) in element.iter().enumerate() {
                conjugate[generator[pit] as usize] = generator[image as usize];
            }
            classes.union(number, group.get_index_of(&conjugate).unwrap_or(number));
        }
    }
    let mut sizes = vec![0; group.len()];
    for class in classes.into_labeling() {
        sizes[class] += 1;
    }
    Ok(sizes)
}
