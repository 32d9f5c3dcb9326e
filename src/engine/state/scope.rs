//! Subproblems, as spans of the state's lists.

use core::ops::Range;

use crate::model::Size;

/// The open variables, conflicts and live priced edges of a subproblem.
///
/// A subproblem only reorders its own spans, so keeping a scope is enough to return to it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scope {
    pub(super) variables: Span,
    pub(super) conflicts: Span,
    pub(super) edges: Span,
}

impl Scope {
    pub(crate) fn size(self) -> Size {
        let [variables, conflicts, priced] =
            [self.variables, self.conflicts, self.edges].map(|span| span.range().len());
        Size { variables, conflicts, priced }
    }

    /// Orders disjoint scopes by their variables, the same way on every platform.
    pub(crate) fn rank(self) -> (usize, u32) {
        (self.variables.range().len(), self.variables.start)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub(super) fn up_to(end: usize) -> Self {
        Self { start: 0, end: end as u32 }
    }

    #[inline]
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Moves the items that pass `keep` to the front, in order, and gives their span. It is told
    /// each item's place in this span.
    pub(super) fn keep<T>(self, list: &mut [T], keep: impl Fn(usize, &T) -> bool) -> Self {
        let (items, mut kept) = (&mut list[self.range()], 0);
        for at in 0..items.len() {
            if keep(at, &items[at]) {
                items.swap(kept, at);
                kept += 1;
            }
        }
        Self { start: self.start, end: self.start + kept as u32 }
    }

    /// Sorts the items by their `group`, in place and in linear time, and sets each group's span.
    pub(super) fn group<T, G>(
        self,
        list: &mut [T],
        group: impl Fn(&T) -> usize,
        groups: &mut [G],
        span: impl Fn(&mut G) -> &mut Span,
    ) {
        if let [only] = groups {
            *span(only) = self;
            return;
        }
        groups.iter_mut().for_each(|it| *span(it) = Self::default());
        list[self.range()].iter().for_each(|item| span(&mut groups[group(item)]).end += 1);
        let mut next = self.start;
        for span in groups.iter_mut().map(&span) {
            let start = next;
            next += span.end;
            *span = Self { start, end: start };
        }
        // A span ends where its placed items do. Each swap places one more.
        for this in 0..groups.len() {
            let full = groups.get_mut(this + 1).map_or(self.end, |next| span(next).start);
            while span(&mut groups[this]).end < full {
                let at = span(&mut groups[this]).end as usize;
                let home = span(&mut groups[group(&list[at])]);
                list.swap(at, home.end as usize);
                home.end += 1;
            }
        }
    }
}
