//! A binary heap in a buffer, with its least item first.

use crate::Buffer;

pub(super) fn push<T: Ord>(heap: &mut Buffer<'_, T>, item: T) {
    let mut at = heap.len();
    heap.push(item);
    while at > 0 && heap[at] < heap[(at - 1) / 2] {
        heap.swap(at, (at - 1) / 2);
        at = (at - 1) / 2;
    }
}

pub(super) fn pop_least<T: Ord>(heap: &mut Buffer<'_, T>) {
    let (Some(last), Some(root)) = (heap.pop(), heap.first_mut()) else { return };
    *root = last;
    let mut at = 0;
    loop {
        let children = 2 * at + 1..heap.len().min(2 * at + 3);
        match children.min_by_key(|&child| &heap[child]) {
            Some(child) if heap[child] < heap[at] => {
                heap.swap(at, child);
                at = child;
            }
            _ => return,
        }
    }
}
