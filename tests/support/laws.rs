//! The laws of mirror posets and their covers, from a full table of paths.

use mirror_poset::poset::{HasseDiagram, PosetBuilder, validate, validate_covers};
use mirror_poset::{Element, Error, MirrorPoset, OrientablePoset, Poset, Violation, Workspace};

/// Any duals and any edges, in range but lawful or not.
#[derive(Clone, Debug)]
pub struct Edges {
    pub duals: Vec<usize>,
    pub below: Vec<Vec<usize>>,
}

impl Edges {
    /// Pair `i` is `2i` and `2i + 1`; each `(lower, upper)` comes with its mirror image.
    pub fn mirrored(pairs: usize, relations: &[(usize, usize)]) -> Self {
        let mut below = vec![Vec::new(); 2 * pairs];
        for &(lower, upper) in relations {
            below[upper].push(lower);
            below[lower ^ 1].push(upper ^ 1);
        }
        Self { duals: (0..2 * pairs).map(|i| i ^ 1).collect(), below }
    }

    /// `paths[a][b]` if edges other than loops lead from `a` down to `b`.
    pub fn paths(&self) -> Vec<Vec<bool>> {
        let from = |top: usize| {
            let (mut reached, mut pending) = (vec![false; self.duals.len()], vec![top]);
            while let Some(upper) = pending.pop() {
                let steps = self.below[upper].iter().copied().filter(|&lower| lower != upper);
                pending
                    .extend(steps.filter(|&lower| !std::mem::replace(&mut reached[lower], true)));
            }
            reached
        };
        (0..self.duals.len()).map(from).collect()
    }
}

impl Poset for Edges {
    fn element_count(&self) -> usize {
        self.duals.len()
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.below[element.index()].iter().copied().map(Element::new)
    }
}

impl MirrorPoset for Edges {
    fn dual(&self, element: Element) -> Element {
        Element::new(self.duals[element.index()])
    }
}

/// Claims that every edge is a cover.
impl OrientablePoset for Edges {
    fn lower_covers(&self, element: Element) -> impl Iterator<Item = Element> {
        self.predecessors(element)
    }
}

/// Holds a verdict to the definitions: it passes only lawful edges, and what it names is at fault.
fn check_verdict(edges: &Edges, verdict: Result<(), Error>) {
    let (paths, all) = (edges.paths(), 0..edges.duals.len());
    let dual = |a: usize| edges.duals[a];
    let paired = |a| dual(a) != a && dual(dual(a)) == a;
    let mirrored = |a: usize, b: usize| paths[a][b] == paths[dual(b)][dual(a)];
    let ordered = |a: usize| !paths[a][a] && !paths[a][dual(a)];
    let holds = match verdict {
        Ok(()) => {
            all.clone().all(|a| paired(a) && ordered(a) && all.clone().all(|b| mirrored(a, b)))
        }
        Err(Error::Violation(violation)) => match violation {
            Violation::NotPaired { element, dual: named } => {
                !paired(element.index()) && dual(element.index()) == named.index()
            }
            Violation::Cycle { upper: a, lower: b } => {
                paths[a.index()][b.index()] && paths[b.index()][a.index()]
            }
            Violation::ComparableDuals { upper: a, lower: b } => {
                paths[a.index()][b.index()] && dual(a.index()) == b.index()
            }
            Violation::NotMirrored { upper: a, lower: b } => {
                paths[a.index()][b.index()] && !mirrored(a.index(), b.index())
            }
            _ => false,
        },
        Err(_) => false,
    };
    assert!(holds, "{verdict:?} for {edges:?}");
}

/// Checks `validate`, and for lawful edges the Hasse diagram too. Returns the verdict.
pub fn check_laws(edges: &Edges) -> Result<(), Error> {
    let workspace = Workspace::heap();
    let verdict = validate(edges, &workspace);
    check_verdict(edges, verdict);
    let diagram = HasseDiagram::new(edges, &workspace);
    verdict?;
    let (diagram, paths) = (diagram.unwrap(), edges.paths());
    let mut edges_are_covers = true;
    for (upper, row) in paths.iter().enumerate() {
        let below = || (0..row.len()).filter(|&lower| row[lower]);
        let covers: Vec<_> = below().filter(|&b| !below().any(|middle| paths[middle][b])).collect();
        let element = Element::new(upper);
        assert_eq!(sorted(diagram.lower_covers(element)), covers, "{upper} in {edges:?}");
        assert_eq!(diagram.dual(element), edges.dual(element));
        edges_are_covers &= sorted(edges.lower_covers(element)) == covers;
    }
    assert_eq!(validate_covers(&diagram, &workspace), Ok(()));
    assert_eq!(validate_covers(edges, &workspace).is_ok(), edges_are_covers);
    Ok(())
}

/// Checks that the builder takes exactly the lawful `(lower, upper)` relations, and keeps the order.
pub fn check_builder(pairs: usize, relations: &[(usize, usize)]) {
    let workspace = Workspace::heap();
    let mut builder = PosetBuilder::new(pairs, &workspace).unwrap();
    for &(lower, upper) in relations {
        builder.relate(Element::new(lower), Element::new(upper)).unwrap();
    }
    let (edges, built) = (Edges::mirrored(pairs, relations), builder.build());
    if let Ok(poset) = &built {
        let below = (0..2 * pairs).map(|i| sorted(poset.predecessors(Element::new(i)))).collect();
        assert_eq!(Edges { below, ..edges.clone() }.paths(), edges.paths());
    }
    check_verdict(&edges, built.map(drop));
}

fn sorted(elements: impl Iterator<Item = Element>) -> Vec<usize> {
    let mut indices: Vec<_> = elements.map(Element::index).collect();
    indices.sort_unstable();
    indices
}
