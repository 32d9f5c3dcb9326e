//! A binary heap of the view's variables, whose keys can change.

use crate::Buffer;
use crate::engine::view::Local;
use crate::graph::{NONE, Table, Var};
use crate::memory::allocate;

pub(super) struct Queue<'w> {
    heap: Buffer<'w, (u64, Var<Local>)>,
    places: Table<'w, Var<Local>, u32>,
}

allocate! {
    impl['w] Queue<'w> => (variables: usize) {
        heap: room(variables),
        places: room(variables),
    }
}

impl Queue<'_> {
    /// Empties it, for a view with this many variables.
    pub(super) fn reset(&mut self, variables: usize) {
        self.heap.clear();
        self.places.reset(variables, NONE);
    }

    /// The variable with the least key, other than `barred`.
    #[inline]
    pub(super) fn least_but(&self, barred: Option<Var<Local>>) -> Option<Var<Local>> {
        let top = self.heap.iter().take(3).filter(|&&(_, variable)| Some(variable) != barred);
        top.min().map(|&(_, variable)| variable)
    }

    /// Adds `variable`, or changes its key.
    #[inline]
    pub(super) fn set(&mut self, variable: Var<Local>, key: u64) {
        if self.places[variable] == NONE {
            self.places[variable] = self.heap.len() as u32;
            self.heap.push((key, variable));
        }
        self.sift(self.places[variable] as usize, (key, variable));
    }

    #[inline]
    pub(super) fn remove(&mut self, variable: Var<Local>) {
        let place = core::mem::replace(&mut self.places[variable], NONE);
        if let Some(last) =
            (place != NONE).then(|| self.heap.pop()).flatten().filter(|it| it.1 != variable)
        {
            self.sift(place as usize, last);
        }
    }

    /// Puts `entry` in the hole at `at`, or as far up or down from there as it belongs.
    #[inline]
    fn sift(&mut self, mut at: usize, entry: (u64, Var<Local>)) {
        let heap = &mut self.heap[..];
        while at > 0 && entry.0 < heap[(at - 1) / 2].0 {
            heap[at] = heap[(at - 1) / 2];
            self.places[heap[at].1] = at as u32;
            at = (at - 1) / 2;
        }
        while let Some(left) = heap.get(2 * at + 1) {
            let child =
                2 * at + 1 + usize::from(heap.get(2 * at + 2).is_some_and(|it| it.0 < left.0));
            if heap[child].0 >= entry.0 {
                break;
            }
            heap[at] = heap[child];
            self.places[heap[at].1] = at as u32;
            at = child;
        }
        heap[at] = entry;
        self.places[entry.1] = at as u32;
    }
}
