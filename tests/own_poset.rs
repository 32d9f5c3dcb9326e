//! A type from outside the crate, with its edges computed on demand, serves every generic routine.

#![cfg(feature = "alloc")]

mod support;

use std::mem::MaybeUninit;

use mirror_poset::poset::{self, Assumption, HasseDiagram};
use mirror_poset::{
    Control, Element, Error, MirrorPoset, Optimum, OrientablePoset, Poset, Random, Workspace,
};
use mirror_poset::{closure, search};
use support::lattices::*;
use support::posets::{closed_subsets, complete_closed_subsets, cost_of, random_costs, subset_of};
use support::routines::{self, Input};

/// Masts in a ring, each off, low or high, where no two neighbours may both be high.
///
/// The elements are "on" for each mast, then "high" for each, then the opposites of all those.
struct Masts(usize);

impl Poset for Masts {
    fn element_count(&self) -> usize {
        4 * self.0
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        let (n, mast) = (self.0, element.index() % self.0);
        let not_high = |mast: usize| 3 * n + mast % n;
        let needed = match element.index() / n {
            1 => vec![mast, not_high(mast + 1), not_high(mast + n - 1)],
            2 => vec![not_high(mast)],
            _ => vec![],
        };
        needed.into_iter().map(Element::new)
    }
}

impl MirrorPoset for Masts {
    fn dual(&self, element: Element) -> Element {
        Element::new((element.index() + 2 * self.0) % (4 * self.0))
    }
}

impl OrientablePoset for Masts {
    fn lower_covers(&self, element: Element) -> impl Iterator<Item = Element> {
        self.predecessors(element)
    }
}

fn input(masts: usize, seed: u64) -> (Input<Masts>, [u64; 3]) {
    let (poset, random) = (Masts(masts), &mut Random::new(seed));
    let all = complete_closed_subsets(&poset);
    let corners = [(); 3].map(|()| all[random.below(all.len())]);
    let subsets = [0, 1].map(|i| subset_of(&poset, corners[i]));
    let assumptions = vec![Assumption::Out(Element::new(random.below(4 * masts)))];
    (Input { costs: random_costs(&poset, 9, random), poset, subsets, assumptions }, corners)
}

#[test]
fn every_routine_agrees_with_brute_force() {
    let (control, workspace) = (&mut Control::new(), &Workspace::heap());
    for (masts, seed) in [3, 4, 5].into_iter().cycle().zip(0..9) {
        let (Input { poset, costs, assumptions, .. }, corners) = input(masts, seed);
        poset::validate(&poset, workspace).unwrap();
        poset::validate_covers(&poset, workspace).unwrap();
        assert_eq!(HasseDiagram::new(&poset, workspace).unwrap().edge_count(), 4 * masts);

        let most = closed_subsets(&poset).into_iter().map(|mask| cost_of(mask, &costs)).max();
        assert_eq!(Some((*closure::maximum(&poset, &costs).unwrap().value()).into()), most);
        let least = least_cost(&complete_closed_subsets(&poset), &costs);
        assert_eq!(Some((*search::minimize(&poset, &costs).unwrap().cost()).into()), least);

        // Only a ring of odd length cannot be split into two sides.
        assert_eq!(check_crossing_distance(&poset, control), masts % 2 * 2);
        check_orientation(&poset, corners[0], &costs);
        check_crossing_optimizer(&poset, &costs, control);
        check_listing_and_count(&poset);
        check_median_graph(&poset, &corners);
        check_assumptions(&poset, &costs, &assumptions, control);
        check_ranking(&poset, &costs, control);
    }
}

#[test]
fn in_too_few_lent_bytes_every_routine_says_so_and_keeps_nothing() {
    let (input, _) = input(5, 1);
    let mut bytes = vec![MaybeUninit::uninit(); 1 << 16];
    for (name, routine) in routines::all() {
        let expected = routine(&input, &Workspace::heap()).unwrap();
        let answer = (0..bytes.len()).step_by(16).find_map(|len| {
            let workspace = Workspace::new(&mut bytes[..len]);
            let answer = routine(&input, &workspace);
            assert_eq!(workspace.in_use(), 0, "{name} in {len} bytes");
            (!matches!(answer, Err(Error::OutOfMemory(_)))).then_some(answer)
        });
        assert_eq!(answer, Some(Ok(expected)), "{name}");
    }
}
