//! Implementations of the traits that break the laws, made from any bytes.

use std::cell::Cell;

use mirror_poset::poset::Assumption;
use mirror_poset::{Element, Error, MirrorPoset, OrientablePoset, Poset, Subset, Workspace};

use super::routines::{self, Input};

/// Its duals need not pair up; its edges may be out of range, cyclic, unmirrored, or change after
/// some calls; and its covers are unrelated to its edges. It panics if it is asked about an element
/// that it does not have.
#[derive(Debug)]
pub struct Lawless {
    duals: Vec<usize>,
    edges: Vec<Vec<usize>>,
    covers: Vec<Vec<usize>>,
    /// Once this many questions have been asked, edges and covers trade places, again and again.
    period: usize,
    asked: Cell<usize>,
}

impl Lawless {
    fn answer(&self, element: Element, covers: bool) -> impl Iterator<Item = Element> {
        let traded = self.asked.replace(self.asked.get() + 1) / self.period % 2 == 1;
        let lists = if covers == traded { &self.edges } else { &self.covers };
        lists[element.index()].iter().copied().map(Element::new)
    }
}

impl Poset for Lawless {
    fn element_count(&self) -> usize {
        self.duals.len()
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.answer(element, false)
    }
}

impl MirrorPoset for Lawless {
    fn dual(&self, element: Element) -> Element {
        Element::new(self.duals[element.index()])
    }
}

impl OrientablePoset for Lawless {
    fn lower_covers(&self, element: Element) -> impl Iterator<Item = Element> {
        self.answer(element, true)
    }
}

/// The faults that routines refuse at once are kept rare, so that most inputs get further.
pub fn decode(bytes: &[u8]) -> Input<Lawless> {
    let mut bytes = bytes.iter().map(|&byte| usize::from(byte));
    let mut next = || bytes.next().unwrap_or(0);
    let count = 2 + next() % 8 * 2 + usize::from(next() == 255);
    let element = |byte: usize| if byte == 255 { count } else { byte % count };

    let mut duals: Vec<_> = (0..count).map(|i| i ^ 1).collect();
    if next() > 240 {
        duals[next() % count] = next() % (count + 2);
    }
    let period = if next() > 200 { 1 + next() } else { usize::MAX };
    let sides = [next(), next()];
    let held = |which: usize, i: usize| (sides[which] >> (i / 2 % 8) ^ i) & 1 == 0;
    let subsets = [0, 1].map(|which| {
        let elements = (0..count).filter(|&i| held(which, i)).map(Element::new);
        Subset::from_elements(count, elements, &Workspace::heap()).unwrap()
    });
    let extreme = next() > 240;
    let cost = |byte: usize| (byte as i64 - 128) << if extreme { 56 } else { 0 };
    let costs = (0..count).map(|_| cost(next())).collect();
    let kinds = [Assumption::In, Assumption::Out];
    let assumptions =
        (0..next() % 4).map(|i| kinds[i % 2](Element::new(element(next())))).collect();

    // How many of the subsets are kept closed, since many routines check that first.
    let closed = next() % 3;
    let [mut edges, mut covers] = [(); 2].map(|()| vec![Vec::new(); count]);
    for _ in 0..next() % (3 * count) {
        let (upper, lower, kind) = (next() % count, element(next()), next() % 8);
        if (0..closed).all(|which| held(which, lower) || !held(which, upper)) {
            edges[upper].extend((kind != 0).then_some(lower));
            covers[upper].extend((kind != 1).then_some(lower));
        }
    }
    let poset = Lawless { duals, edges, covers, period, asked: Cell::new(0) };
    Input { poset, costs, subsets, assumptions }
}

/// Runs every routine, which must return and give its memory back. Gives each one's answer.
pub fn check_lawless(bytes: &[u8]) -> Vec<(&'static str, Result<i128, Error>)> {
    let (input, workspace) = (decode(bytes), Workspace::heap_with_limit(1 << 24));
    let run = |(name, routine): (_, routines::Routine<_>)| {
        let answer = routine(&input, &workspace);
        assert_eq!(workspace.in_use(), 0, "{name} kept memory");
        (name, answer)
    };
    routines::all().into_iter().map(run).collect()
}
