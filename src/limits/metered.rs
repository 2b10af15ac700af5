//! Containers that keep their own charge up to date, so that a search can use them much as it would ordinary ones.

use std::hash::Hash;
use std::mem::needs_drop;
use std::ops::Deref;

use super::heap::{block, table};
use super::{Charge, HeapSize, Limits, Map, Set};

const LONG_LIST_BYTES: usize = 1 << 18;

/// A value whose memory counts towards the limit for as long as it lives. It is read through `Deref`, and changed only
/// through methods that update the charge.
#[derive(Debug)]
pub(crate) struct Metered<T> {
    value: T,
    charge: Charge,
}

impl Limits {
    pub(crate) fn hold<T: HeapSize>(&self, value: T) -> Metered<T> {
        Metered { charge: self.charge(value.heap_bytes()), value }
    }
}

impl<T> Deref for Metered<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.value
    }
}

/// A metered value has its own charge, so a container that holds it must not count its bytes again.
impl<T> HeapSize for Metered<T> {}

impl<T: HeapSize> Metered<T> {
    /// Returns the value, whose memory then no longer counts towards the limit.
    pub(crate) fn into_inner(self) -> T {
        self.value
    }

    /// Makes any change, and then measures the whole value again.
    pub(crate) fn change<R>(&mut self, change: impl FnOnce(&mut T) -> R) -> R {
        let result = change(&mut self.value);
        self.charge.set(self.value.heap_bytes());
        result
    }
}

impl<T: HeapSize> Metered<Vec<T>> {
    #[inline]
    pub(crate) fn push(&mut self, item: T) {
        self.ensure_capacity(1);
        if needs_drop::<T>() {
            self.charge.add(item.heap_bytes());
        }
        self.value.push(item);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<T> {
        let item = self.value.pop()?;
        self.charge.replace(item.heap_bytes(), 0);
        Some(item)
    }

    pub(crate) fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        let items = items.into_iter();
        self.ensure_capacity(items.size_hint().0);
        let before = block::<T>(self.value.capacity());
        let first_new = self.value.len();
        self.value.extend(items);
        let of_items: usize = self.value[first_new..].iter().map(T::heap_bytes).sum();
        self.charge.replace(before, block::<T>(self.value.capacity()) + of_items);
    }

    /// Removes all the items. The capacity is kept, and is still charged for.
    #[inline]
    pub(crate) fn clear(&mut self) {
        if needs_drop::<T>() {
            self.charge.replace(self.value.iter().map(T::heap_bytes).sum(), 0);
        }
        self.value.clear();
    }

    /// Removes and returns the first `count` items, which are then no longer charged for. The list keeps its capacity.
    pub(crate) fn take_first(&mut self, count: usize) -> Vec<T> {
        let taken: Vec<T> = self.value.drain(..count).collect();
        self.charge.replace(taken.iter().map(T::heap_bytes).sum(), 0);
        taken
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.change(Vec::shrink_to_fit);
    }

    #[inline]
    fn ensure_capacity(&mut self, more: usize) {
        if more > self.value.capacity() - self.value.len() {
            self.grow(more);
        }
    }

    /// A long list grows by a quarter and not by doubling, so that it cannot go far past the limit before the next
    /// check.
    #[cold]
    fn grow(&mut self, more: usize) {
        let before = block::<T>(self.value.capacity());
        if before < LONG_LIST_BYTES {
            self.value.reserve(more);
        } else {
            self.value.reserve_exact(more.max(self.value.len() / 4));
        }
        self.charge.replace(before, block::<T>(self.value.capacity()));
    }

    /// Changes one item, and measures only that again.
    pub(crate) fn change_item<R>(&mut self, index: usize, change: impl FnOnce(&mut T) -> R) -> R {
        let item = &mut self.value[index];
        let before = item.heap_bytes();
        let result = change(item);
        self.charge.replace(before, item.heap_bytes());
        result
    }

    /// Gives access to the items without measuring them again, so a change must not alter any item's size.
    #[inline]
    pub(crate) fn items_mut(&mut self) -> &mut [T] {
        &mut self.value
    }
}

impl<K: HeapSize + Hash + Eq> Metered<Set<K>> {
    /// Returns the key's number, and whether it is new.
    #[inline]
    pub(crate) fn insert(&mut self, key: K) -> (usize, bool) {
        let before = table::<K>(self.value.len(), self.value.capacity());
        let of_key = key.heap_bytes();
        let (number, is_new) = self.value.insert_full(key);
        if is_new {
            self.charge.replace(before, table::<K>(self.value.len(), self.value.capacity()) + of_key);
        }
        (number, is_new)
    }
}

impl<K: HeapSize + Hash + Eq, V: HeapSize> Metered<Map<K, V>> {
    /// Sets a key's value, and returns its number.
    pub(crate) fn insert(&mut self, key: K, value: V) -> usize {
        let before = table::<(K, V)>(self.value.len(), self.value.capacity());
        let of_key = key.heap_bytes();
        let of_value = value.heap_bytes();
        let (number, old) = self.value.insert_full(key, value);
        let after = table::<(K, V)>(self.value.len(), self.value.capacity());
        match old {
            Some(old) => self.charge.replace(before + old.heap_bytes(), after + of_value),
            None => self.charge.replace(before, after + of_key + of_value),
        }
        number
    }

    /// Changes a key's value, which is the default if the key is new.
    pub(crate) fn change_entry(&mut self, key: K, change: impl FnOnce(&mut V))
    where
        V: Default,
    {
        let number = self.value.get_index_of(&key).unwrap_or_else(|| self.insert(key, V::default()));
        let value = &mut self.value[number];
        let before = value.heap_bytes();
        change(value);
        self.charge.replace(before, value.heap_bytes());
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{limits, seeded};

    /// The ledger may show more than the true size, but never less.
    fn assert_charged(value: &impl HeapSize, limits: &Limits) {
        let bytes = value.heap_bytes();
        assert!((bytes..=bytes + bytes / 3 + 1).contains(&limits.held()), "{bytes} {}", limits.held());
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn a_charge_follows_its_container_and_ends_with_it(steps in vec((0..7u8, vec(0..3u64, 0..9)), 0..200)) {
            let [of_list, of_set, of_map] = [limits(), limits(), limits()];
            let mut list = of_list.hold(vec![Vec::new()]);
            let mut set = of_set.hold(Set::default());
            let mut map = of_map.hold(Map::default());
            for (action, item) in steps {
                set.insert(item.clone());
                match action {
                    0 => list.push(item),
                    1 if list.len() > 1 => drop(list.pop()),
                    2 => {
                        map.insert(item.len(), item.clone());
                        list.extend([item.clone(), item]);
                    }
                    3 => drop(list.take_first(list.len() - 1)),
                    4 => list.shrink_to_fit(),
                    5 => {
                        list.clear();
                        list.push(item);
                    }
                    _ => {
                        map.change_entry(item.len(), |value| value.extend(&item));
                        list.change_item(0, |first| *first = item);
                    }
                }
                assert_charged(&*list, &of_list);
                assert_charged(&*set, &of_set);
                assert_charged(&*map, &of_map);
            }
            drop((list, set, map));
            prop_assert_eq!([of_list.held(), of_set.held(), of_map.held()], [0; 3]);
        }
    }

    #[test]
    fn a_large_container_never_grows_far_past_what_was_charged() {
        let [of_list, of_set] = [limits(), limits()];
        let mut list = of_list.hold(Vec::from_iter(0..40_000u64));
        let mut set = of_set.hold(Set::from_iter(0..40_000u64));
        for item in 40_000..150_000 {
            let charged = [of_list.held(), of_set.held()];
            list.push(item);
            set.insert(item);
            assert!(block::<u64>(list.capacity()) <= charged[0] + charged[0] / 4, "{item}");
            assert!(table::<u64>(0, set.capacity()) <= charged[1] + charged[1] / 4, "{item}");
        }
    }

    #[test]
    fn a_step_with_its_own_cap_counts_towards_the_whole_call() {
        let whole = Limits::default().with_max_memory(1000).for_call();
        let _earlier = whole.charge(600);
        let step = whole.for_step(500);
        let mut charge = step.charge(390);
        assert!(step.poll(String::new).is_ok() && whole.held() == 990);
        charge.set(410);
        assert!(step.poll(String::new).is_err() && whole.poll(String::new).is_err());
    }
}
