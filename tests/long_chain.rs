//! No routine recurses, keeps large arrays on the stack, or takes quadratic time on a chain.

#![cfg(feature = "alloc")]

mod support;

use mirror_poset::poset::Assumption;
use mirror_poset::{Element, MirrorPoset, OrientablePoset, Poset, Subset, Workspace};
use support::routines::{self, Input, RANKED};

const LENGTH: usize = 1_000_000;

/// The even elements in rising order, and their mirror image.
struct Chain;

impl Poset for Chain {
    fn element_count(&self) -> usize {
        2 * LENGTH
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        let i = element.index();
        let below = if i % 2 == 0 { i.wrapping_sub(2) } else { i + 2 };
        (below < 2 * LENGTH).then(|| Element::new(below)).into_iter()
    }
}

impl MirrorPoset for Chain {
    fn dual(&self, element: Element) -> Element {
        Element::new(element.index() ^ 1)
    }
}

impl OrientablePoset for Chain {
    fn lower_covers(&self, element: Element) -> impl Iterator<Item = Element> {
        self.predecessors(element)
    }
}

/// The subset with the first `len` even elements.
fn prefix(len: usize) -> Subset<'static> {
    let elements = (0..LENGTH).map(|pair| Element::new(2 * pair + usize::from(pair >= len)));
    Subset::from_elements(2 * LENGTH, elements, &Workspace::heap()).unwrap()
}

#[test]
fn a_million_elements_pass_through_every_routine_on_a_small_stack() {
    let (from, to, assumed) = (LENGTH / 2, LENGTH - 1, LENGTH / 4);
    let mut random = mirror_poset::Random::new(1);
    let steps: Vec<i64> = (0..LENGTH).map(|_| random.below(19) as i64 - 9).collect();
    let mut cost_of_prefix = vec![0_i128];
    steps
        .iter()
        .enumerate()
        .for_each(|(i, &step)| cost_of_prefix.push(cost_of_prefix[i] + i128::from(step)));
    let mut rising = cost_of_prefix.clone();
    rising.sort_unstable();

    let [length, apart] = [LENGTH, to - from].map(|count| count as i128);
    let expected = |name: &str| match name {
        "validate" | "validate covers" | "crossing distance" => 0,
        "uncrossed" | "crossing pairs" => 1,
        "maximal elements" | "neighbors" => 2,
        "covers" => 2 * (length - 1),
        "settled" => assumed as i128,
        "distance" | "path" => apart,
        "interval" => 2 * apart,
        "meet" => cost_of_prefix[from],
        "median" | "join" => cost_of_prefix[to],
        "list" | "count" => length + 1,
        "sample" => length,
        "closure" => rising[LENGTH],
        "largest closure" => 2 * length,
        "search" | "crossing optimizer" => rising[0],
        "interval optimum" => *cost_of_prefix[from..=to].iter().min().unwrap(),
        "assuming" => *cost_of_prefix[assumed..].iter().min().unwrap(),
        "ranked" => rising[..RANKED].iter().sum(),
        _ => panic!("no value is known for {name}"),
    };
    let input = Input {
        poset: Chain,
        costs: steps.iter().flat_map(|&step| [step, 0]).collect(),
        subsets: [prefix(from), prefix(to)],
        assumptions: vec![Assumption::In(Element::new(2 * (assumed - 1)))],
    };
    for (name, routine) in routines::all() {
        let small = std::thread::Builder::new().name(name.into()).stack_size(64 << 10);
        let answer = std::thread::scope(|scope| {
            small.spawn_scoped(scope, || routine(&input, &Workspace::heap())).unwrap().join()
        });
        assert_eq!(answer.unwrap(), Ok(expected(name)), "{name}");
    }
}
