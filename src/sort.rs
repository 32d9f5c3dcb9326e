//! Sorting that takes little code.
//!
//! The standard sort is compiled anew for each type and order, at up to 10 KB each time. So the search
//! packs what it sorts most into plain integers, and sorts the rest by a heapsort.

/// Sorts `items` by a `key` that tells any two apart, unless they are equal. The order is then the
/// same on every platform. Bare metal gets the heapsort.
#[inline]
pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    if cfg!(target_os = "none") { heapsort(items, key) } else { items.sort_unstable_by_key(key) }
}

#[inline]
pub(crate) fn sort<T: Ord + Copy>(items: &mut [T]) {
    if cfg!(target_os = "none") { heapsort(items, |&item| item) } else { items.sort_unstable() }
}

/// As [`sort`], by the one copy of the code that all callers share.
#[inline(never)]
pub(crate) fn sort_packed(items: &mut [u64]) {
    sort(items);
}

/// An integer that sorts by `first`, and then by `second`.
#[inline]
pub(crate) fn packed(first: u32, second: u32) -> u64 {
    u64::from(first) << 32 | u64::from(second)
}

/// As [`sort_by_key`], for lists that are short or seldom sorted.
pub(crate) fn heapsort<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    // The first steps make a heap, and each later one moves its top to the end.
    let len = items.len();
    for step in (1..len + len / 2).rev() {
        let (heap, mut at) = if step >= len {
            (&mut *items, step - len)
        } else {
            items.swap(0, step);
            (&mut items[..step], 0)
        };
        while 2 * at + 1 < heap.len() {
            let left = 2 * at + 1;
            let right_is_greater =
                heap.get(left + 1).is_some_and(|right| key(right) > key(&heap[left]));
            let child = left + usize::from(right_is_greater);
            if key(&heap[at]) >= key(&heap[child]) {
                break;
            }
            heap.swap(at, child);
            at = child;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    #[test]
    fn the_heapsort_agrees_with_the_standard_sort() {
        let random = &mut crate::Random::new(1);
        for len in 0..200 {
            let mut items: Vec<_> = (0..len).map(|_| random.below(1 + len / 2)).collect();
            let mut expected = items.clone();
            expected.sort_unstable();
            super::heapsort(&mut items, |&item| item);
            assert_eq!(items, expected);
        }
    }
}
