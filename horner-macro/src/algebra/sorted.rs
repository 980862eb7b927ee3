//! Sorting that is cheap to compile. The standard sorts and `BTreeMap` are compiled anew for each
//! type and each key, and every user of the crate would wait for that.

use std::cmp::Ordering;

/// A stable sort.
pub fn sort_by_key<T, K: Ord>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    if items.len() > 1 {
        let order = sorted_indices(items.len(), &|a, b| key(&items[a]).cmp(&key(&items[b])));
        let mut unsorted: Vec<_> = items.drain(..).map(Some).collect();
        order.into_iter().for_each(|at| items.extend(unsorted[at].take()));
    }
}

/// This is not generic, so all callers share one copy of the standard sort.
fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<_> = (0..count).collect();
    indices.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    indices
}

/// The value for `key` in a list that is sorted by key. `default` is inserted if there is none.
pub fn entry<K: Ord, V>(list: &mut Vec<(K, V)>, key: K, default: V) -> &mut V {
    let at = list.partition_point(|entry| entry.0 < key);
    if list.get(at).is_none_or(|entry| entry.0 != key) {
        list.insert(at, (key, default));
    }
    &mut list[at].1
}
