//! One sort for every type.

use std::cmp::Ordering;

/// A stable sort. The standard one is compiled afresh for each type and order, which adds to the download; this
/// one is compiled once, but compares through a pointer. The hottest sorts keep the standard one.
pub fn sort_by<T>(items: &mut [T], order: impl Fn(&T, &T) -> Ordering) {
    let mut sources = sources(items.len(), &|a, b| order(&items[a], &items[b]));
    for first in 0..sources.len() {
        let mut place = first;
        while sources[place] != first {
            let source = std::mem::replace(&mut sources[place], place);
            items.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

/// For each place, the item that belongs there; nothing if all are in place.
#[inline(never)]
fn sources(count: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..count).all(|place| order(place - 1, place).is_le()) {
        return Vec::new();
    }
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&a, &b| order(a, b));
    sources
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Random;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let mut random = Random::stream(1, 0);
        for count in 0..60 {
            let mut items: Vec<_> = (0..count).map(|place| (random.below(9), place)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            sort_by(&mut items, |a, b| a.0.cmp(&b.0));
            assert_eq!(items, expected);
        }
    }
}
