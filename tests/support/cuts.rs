//! Priced edges, cuts and QUBO against brute force.

use mirror_poset::poset::{Assumption, PricedEdge, PricedPoset};
use mirror_poset::{
    Control, Element, Error, MirrorPoset, Optimum, OrientablePoset, Poset, Subset, Workspace,
};
use mirror_poset::{cut, qubo, search};

use super::memory::{check_lent, with_lent};
use super::posets::{complete_closed_subsets, cost_of, is_closed, mask_of, meets};

pub type Edge = (usize, usize, i64);

/// Any poset, with `(element, other, forward, backward)` as priced edges.
#[derive(Clone, Debug)]
pub struct Priced<P>(pub P, pub Vec<(usize, usize, i64, i64)>);

impl<P: Poset> Poset for Priced<P> {
    fn element_count(&self) -> usize {
        self.0.element_count()
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.0.predecessors(element)
    }
}

impl<P: MirrorPoset> MirrorPoset for Priced<P> {
    fn dual(&self, element: Element) -> Element {
        self.0.dual(element)
    }
}

impl<P: OrientablePoset> OrientablePoset for Priced<P> {
    fn lower_covers(&self, element: Element) -> impl Iterator<Item = Element> {
        self.0.lower_covers(element)
    }
}

impl<P: Poset> PricedPoset for Priced<P> {
    type Cost = i64;

    fn priced_edges(&self, element: Element) -> impl Iterator<Item = PricedEdge<i64>> {
        let mine = self.1.iter().filter(move |edge| edge.0 == element.index());
        mine.map(|&(_, other, forward, backward)| {
            PricedEdge::new(Element::new(other), forward, backward)
        })
    }
}

fn has(mask: u64, index: usize) -> bool {
    mask >> index & 1 == 1
}

/// The prices of the edges that `mask` breaks.
pub fn paid(poset: &impl PricedPoset<Cost = i64>, mask: u64) -> i128 {
    let edges = (0..poset.element_count())
        .flat_map(|at| poset.priced_edges(Element::new(at)).map(move |edge| (at, edge)));
    let price =
        |(at, edge): (usize, PricedEdge<i64>)| match (has(mask, at), has(mask, edge.other.index()))
        {
            (true, false) => edge.forward,
            (false, true) => edge.backward,
            _ => 0,
        };
    edges.map(price).map(i128::from).sum()
}

pub fn edge_count(poset: &impl PricedPoset) -> usize {
    (0..poset.element_count()).map(|at| poset.priced_edges(Element::new(at)).count()).sum()
}

/// A set, its value and a bound.
type Answer = Result<(u64, i64, i64), Error>;

fn answer(set: &Subset<'_>, value: &i64, bound: &i64, optimal: bool) -> (u64, i64, i64) {
    assert_eq!(optimal, value == bound);
    (mask_of(set), *value, *bound)
}

/// How hard to press a routine.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    pub node_limit: u64,
    /// Lent bytes, which may be too few.
    pub bytes: usize,
}

impl Trial {
    /// `routine` finds the least of `sign · value` over `sets`: on the heap, in `enough` bytes, in
    /// the trial's bytes unless they run out, and with a true bound under the node limit.
    fn check(
        self,
        sets: &[u64],
        (sign, value): (i128, impl Fn(u64) -> i128),
        enough: usize,
        routine: impl Fn(&mut Control<'_>, &Workspace<'_>) -> Answer,
    ) {
        let least = sets.iter().map(|&set| sign * value(set)).min().unwrap();
        let proven = |workspace: &Workspace<'_>| {
            let (set, found, bound) = routine(&mut Control::new(), workspace)?;
            assert!(sets.contains(&set) && found == bound && value(set) == found.into());
            Ok(found)
        };
        let expected = i64::try_from(sign * least).map_err(|_| Error::Overflow);
        assert_eq!(with_lent(enough, 1, |workspace, _| proven(&workspace)), expected);
        check_lent(self.bytes, proven);
        match routine(&mut Control::new().node_limit(self.node_limit), &Workspace::heap()) {
            Ok((set, found, bound)) => {
                assert!(sets.contains(&set) && value(set) == found.into());
                assert!(sign * i128::from(bound) <= least, "the bound {bound} is past {least}");
            }
            Err(error) => assert_eq!(error, Error::Overflow),
        }
    }
}

/// Checks maximum cut, frustration, QUBO and its persistent part, and minimum cut on the weights'
/// sizes. Returns how many variables persist.
pub fn check_graph(count: usize, edges: &[Edge], trial: Trial) -> usize {
    let (sets, given) = (Vec::from_iter(0..1 << count), || edges.iter().copied());
    let total = |weight: fn(bool, bool, i128) -> i128| {
        move |set| given().map(|(u, v, it)| weight(has(set, u), has(set, v), it.into())).sum()
    };
    let of_cut = |it: cut::Cut<'_, i64>| {
        answer(it.side(), it.value(), it.best_bound().unwrap(), it.is_proven())
    };
    let with_zero = Vec::from_iter(sets.iter().copied().filter(|&set| count == 0 || has(set, 0)));

    let enough = search::Size::new(count, 0).priced(edges.len()).to_run::<i64>();
    let across = total(|u, v, weight| if u != v { weight } else { 0 });
    trial.check(&with_zero, (-1, across), enough, |control, workspace| {
        cut::maximum_in(count, given(), control, workspace).map(of_cut)
    });
    let frustrated = total(|u, v, weight| if (u != v) == (weight > 0) { weight.abs() } else { 0 });
    trial.check(&with_zero, (1, frustrated), enough, |control, workspace| {
        cut::frustration_in(count, given(), control, workspace).map(of_cut)
    });

    let enough = search::Size::new(count, 0).priced(edges.len()).to_run::<i64>();
    let products = total(|u, v, weight| if u && v { weight } else { 0 });
    trial.check(&sets, (1, products), enough, |control, workspace| {
        let it = qubo::search(count, given())
            .run_in(control, workspace)
            .map(crate::support::unassumed)?;
        Ok(answer(it.subset(), it.cost(), it.lower_bound(), it.is_proven()))
    });
    let values = with_lent(enough, 1, |workspace, _| {
        let part = qubo::search(count, given()).persistent_part_in(&mut Control::new(), &workspace);
        super::unassumed(part.unwrap()).to_vec()
    });
    let agrees = |set: &u64| values.iter().all(|&assumption| meets(*set, assumption));
    let least = |sets: &mut dyn Iterator<Item = u64>| sets.map(products).min();
    assert_eq!(least(&mut sets.iter().copied().filter(agrees)), least(&mut sets.iter().copied()));
    let is_submodular = given().all(|(u, v, weight)| u == v || weight <= 0);
    assert!(!is_submodular || values.len() == count);

    if count >= 2 {
        let arcs = || given().map(|(u, v, weight)| (u, v, weight.saturating_abs()));
        let (sink, enough) = (count / 2, cut::minimum_workspace_bytes::<i64>(count, edges.len()));
        let sides = Vec::from_iter(with_zero.iter().copied().filter(|&set| !has(set, sink)));
        let leaving = total(|u, v, it| if u && !v { it.abs().min(i64::MAX.into()) } else { 0 });
        let least = sides.iter().copied().map(leaving).min();
        let best = sides.iter().filter(|&&side| Some(leaving(side)) == least);
        let smallest = best.fold(!0, |all, side| all & side);
        trial.check(&[smallest], (1, leaving), enough, |control, workspace| {
            cut::minimum_in(count, arcs(), 0, sink, control, workspace).map(of_cut)
        });
    }
    values.len()
}

/// Checks the search and the persistent part. Returns how many pairs persist.
pub fn check_priced_search<P>(poset: &P, costs: &[i64], trial: Trial) -> usize
where
    P: MirrorPoset + PricedPoset<Cost = i64>,
{
    let (sets, count) = (complete_closed_subsets(poset), poset.element_count());
    let value = |set| cost_of(set, costs) + paid(poset, set);
    let relations =
        (0..count).map(|at| poset.predecessors(Element::new(at)).count()).sum::<usize>();
    let enough = search::Size::new(count / 2, relations.div_ceil(2))
        .priced(edge_count(poset))
        .to_run::<i64>();
    trial.check(&sets, (1, value), enough, |control, workspace| {
        let it = search::Search::new(poset, costs)
            .priced()
            .run_in(control, workspace)
            .map(crate::support::unassumed)?;
        let price = i64::try_from(paid(poset, mask_of(it.subset())));
        assert_eq!(it.subset().price(poset).ok(), price.ok());
        Ok(answer(it.subset(), it.cost(), it.lower_bound(), it.is_proven()))
    });
    let part = with_lent(enough, 1, |workspace, _| {
        let search = search::Search::new(poset, costs).priced();
        let part = search.persistent_part_in(&mut Control::new(), &workspace).unwrap();
        let held = |assumption: &Assumption| match *assumption {
            Assumption::In(element) => 1 << element.index(),
            Assumption::Out(_) => panic!("every literal of a poset is an element"),
        };
        super::unassumed(part).iter().map(held).sum::<u64>()
    });
    let holding = sets.iter().copied().filter(|set| set & part == part);
    assert_eq!(holding.map(value).min(), sets.iter().copied().map(value).min());
    assert!(is_closed(poset, part));
    part.count_ones() as usize
}
