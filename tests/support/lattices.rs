//! The median graph, orientations, assumptions and ranking, compared with their definitions.

use std::ops::ControlFlow;

use mirror_poset::poset::{Assumption, Restriction};
use mirror_poset::semilattice::{self, Orientation, Steps};
use mirror_poset::{
    Control, Element, Error, MirrorPoset, Optimum, OrientablePoset, Outcome, Progress,
};
use mirror_poset::{Solution, Workspace, crossing, search};

use super::posets::{complete_closed_subsets, cost_of, mask_of, members, subset_of};

pub fn distance(a: u64, b: u64) -> usize {
    (a & !b).count_ones() as usize
}

/// Whether `middle` is on a shortest path from `a` to `b`.
pub fn is_between(a: u64, middle: u64, b: u64) -> bool {
    distance(a, middle) + distance(middle, b) == distance(a, b)
}

/// Each `(lower, upper)` cover that leaves `base`, in rising order.
pub fn crossing_edges(poset: &impl OrientablePoset, base: u64) -> Vec<(usize, usize)> {
    let outside = (0..poset.element_count()).filter(|upper| base >> upper & 1 == 0);
    let covers = outside.flat_map(|upper| {
        poset.lower_covers(Element::new(upper)).map(move |lower| (lower.index(), upper))
    });
    sorted(covers.filter(|(lower, _)| base >> lower & 1 == 1))
}

pub fn crossing_distance(poset: &impl OrientablePoset) -> usize {
    let bases = complete_closed_subsets(poset).into_iter();
    bases.map(|base| crossing_edges(poset, base).len()).min().unwrap()
}

pub fn least_cost(subsets: &[u64], costs: &[i64]) -> Option<i128> {
    subsets.iter().map(|&mask| cost_of(mask, costs)).min()
}

/// What the crate lists, in rising order.
pub fn listed(poset: &impl MirrorPoset) -> Vec<u64> {
    let mut subsets = semilattice::subsets(poset, &Workspace::heap()).unwrap();
    let all = sorted(std::iter::from_fn(|| subsets.advance().map(mask_of)));
    assert!(subsets.advance().is_none());
    all
}

/// What the crate lists, in rising order.
pub fn maximal_elements(orientation: &Orientation<'_>) -> Vec<u64> {
    let mut maximal = orientation.maximal_elements(&Workspace::heap()).unwrap();
    let all = sorted(std::iter::from_fn(|| maximal.advance().map(mask_of)));
    assert!(maximal.advance().is_none());
    all
}

/// Runs `routine` with a control that stops at its first poll, then at its second, and so on until
/// it runs to its end. Gives the number of runs that were stopped.
pub fn stop_at_each_poll(mut routine: impl FnMut(&mut Control<'_>)) -> usize {
    let was_stopped = |&polls: &usize| {
        let mut seen = 0;
        let mut observer = |_: &Progress| {
            seen += 1;
            if seen > polls { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let mut control = Control::new().on_poll(&mut observer);
        routine(&mut control);
        control.is_stopped()
    };
    (0..).take_while(was_stopped).count()
}

pub fn check_listing_and_count(poset: &impl MirrorPoset) {
    let all = complete_closed_subsets(poset);
    assert_eq!(listed(poset), all);
    let count = semilattice::count(poset, &mut Control::new(), &Workspace::heap()).unwrap();
    assert_eq!(count.to_u128(), Some(all.len() as u128));
}

/// `corners` are complete closed subsets, an odd number and at least three.
pub fn check_median_graph(poset: &impl MirrorPoset, corners: &[u64]) {
    let (all, workspace) = (complete_closed_subsets(poset), &Workspace::heap());
    let subsets: Vec<_> = corners.iter().map(|&mask| subset_of(poset, mask)).collect();
    let ([root, a, b, ..], [base, from, to, ..]) = (corners, &subsets[..]) else { panic!() };
    let those = |keep: &dyn Fn(u64) -> bool| sorted(all.iter().copied().filter(|&mask| keep(mask)));
    assert_eq!(semilattice::distance(poset, from, to), Ok(distance(*a, *b)));

    let median = semilattice::median(poset, &Vec::from_iter(&subsets), workspace).unwrap();
    let remoteness = |mask| corners.iter().map(|&corner| distance(mask, corner)).sum::<usize>();
    let least = remoteness(mask_of(&median));
    assert_eq!(those(&|mask| remoteness(mask) <= least), [mask_of(&median)]);

    let lower = those(&|mask| is_between(*root, mask, *a) && is_between(*root, mask, *b));
    let meet = semilattice::meet(poset, base, from, to, workspace).unwrap();
    assert_eq!(Some(mask_of(&meet)), lower.into_iter().max_by_key(|&mask| distance(*root, mask)));
    let upper = those(&|mask| is_between(*root, *a, mask) && is_between(*root, *b, mask));
    let join = semilattice::join(poset, base, from, to, workspace).unwrap();
    assert_eq!(
        join.as_ref().map(mask_of),
        upper.into_iter().min_by_key(|&mask| distance(*root, mask))
    );

    let neighbors = walk(semilattice::neighbors(poset, from, workspace).unwrap());
    assert_eq!(sorted(neighbors), those(&|mask| distance(*a, mask) == 1));
    let path = walk(semilattice::shortest_path(poset, from, to, workspace).unwrap());
    assert_eq!(path.len(), distance(*a, *b));
    let end = path.into_iter().fold(*a, |before, mask| {
        assert!(distance(before, mask) == 1 && all.contains(&mask));
        mask
    });
    assert_eq!(end, *b);

    let interval = semilattice::interval(poset, from, to, workspace).unwrap();
    assert_eq!(lifted(&interval), those(&|mask| is_between(*a, mask, *b)));
}

/// Gives the number of maximal elements.
pub fn check_orientation(poset: &impl OrientablePoset, base: u64, costs: &[i64]) -> usize {
    let (all, workspace) = (complete_closed_subsets(poset), &Workspace::heap());
    let orientation = Orientation::new(poset, &subset_of(poset, base), workspace).unwrap();
    let edges = crossing_edges(poset, base);
    let indices = |(a, b): (Element, Element)| (a.index(), b.index());
    assert_eq!(mask_of(orientation.base()), base);
    assert_eq!(orientation.crossing_edge_count(), edges.len());
    assert_eq!(sorted(orientation.crossing_edges().map(indices)), edges);
    let mirrored = |(a, b)| [(poset.dual(a), b), (poset.dual(b), a)];
    assert_eq!(sorted(orientation.crossing_pairs().flat_map(mirrored).map(indices)), edges);

    let is_maximal =
        |&top: &u64| all.iter().all(|&mask| mask == top || !is_between(base, top, mask));
    let tops = sorted(all.iter().copied().filter(is_maximal));
    assert_eq!(maximal_elements(&orientation), tops);
    assert!(tops.len().next_power_of_two().ilog2() as usize <= edges.len() / 2);

    let mut intervals = orientation.intervals(costs, workspace).unwrap();
    for &top in tops.iter().chain(all.iter().take(8)) {
        let subset = subset_of(poset, top);
        assert_eq!(orientation.check_maximal(&subset, workspace).is_ok(), tops.contains(&top));
        let within = all.iter().copied().filter(|&mask| is_between(base, mask, top));
        let best = within.min_by_key(|&mask| (cost_of(mask, costs), distance(base, mask))).unwrap();
        let found = intervals.cheapest(&subset, workspace).unwrap();
        assert_eq!(mask_of(found.subset()), best);
        assert_eq!(i128::from(*found.cost()), cost_of(best, costs));
    }
    tops.len()
}

/// Gives the crossing distance.
pub fn check_crossing_distance(poset: &impl OrientablePoset, control: &mut Control<'_>) -> usize {
    let (least, workspace) = (crossing_distance(poset), &Workspace::heap());
    let minimum = crossing::minimum(poset, control, workspace).unwrap();
    minimum.orientation().base().check_complete_closed(poset).unwrap();
    let found = crossing_edges(poset, mask_of(minimum.orientation().base())).len();
    assert_eq!(minimum.orientation().crossing_edge_count(), found);
    assert!(minimum.best_bound() <= Some(&least));
    assert!(control.is_stopped() || minimum.is_proven());
    assert!(!minimum.is_proven() || found == least);
    match crossing::uncrossed_base(poset, workspace).unwrap() {
        Outcome::Solved(base) => {
            base.check_complete_closed(poset).unwrap();
            assert_eq!(crossing_edges(poset, mask_of(&base)), []);
        }
        Outcome::Unsolvable(_) => assert!(least > 0),
    }
    least
}

pub fn check_crossing_optimizer(
    poset: &impl MirrorPoset,
    costs: &[i64],
    control: &mut Control<'_>,
) {
    let found = search::Search::new(poset, costs)
        .strategy(search::Strategy::Crossing)
        .run_in(control, &Workspace::heap())
        .map(crate::support::unassumed)
        .unwrap();
    check_solution(&found, &complete_closed_subsets(poset), costs, control);
}

/// Says whether the assumptions can be met.
pub fn check_assumptions(
    poset: &impl MirrorPoset,
    costs: &[i64],
    assumptions: &[Assumption],
    control: &mut Control<'_>,
) -> bool {
    let (all, workspace) = (complete_closed_subsets(poset), &Workspace::heap());
    let meeting = |assumptions: &[Assumption]| {
        sorted(
            all.iter()
                .copied()
                .filter(|&mask| assumptions.iter().all(|&one| super::posets::meets(mask, one))),
        )
    };
    let (allowed, given) = (meeting(assumptions), assumptions.iter().copied());
    let best =
        search::Search::new(poset, costs).assuming(assumptions).run_in(control, workspace).unwrap();
    match (Restriction::new(poset, given, workspace).unwrap(), best) {
        (Outcome::Solved(rest), Outcome::Solved(best)) => {
            assert_eq!(lifted(&rest), allowed);
            assert_eq!(mask_of(rest.settled()), allowed.iter().fold(!0, |all, mask| all & mask));
            check_solution(&best, &allowed, costs, control);
            assert!(assumptions.iter().all(|one| one.holds_for(best.subset())));
            let inner = crossing::minimize(&rest, &rest.costs(costs, workspace).unwrap()).unwrap();
            let total = inner.cost() + rest.settled().cost(costs).unwrap();
            assert_eq!(Some(total.into()), least_cost(&allowed, costs));
        }
        (Outcome::Unsolvable(clash), Outcome::Unsolvable(same)) => {
            assert_eq!(clash, same);
            assert!(clash.assumptions().iter().all(|one| assumptions.contains(one)));
            assert!(meeting(&clash.assumptions()).is_empty());
            clash.check(poset, workspace).unwrap();
        }
        _ => panic!("the two routes disagree on whether the assumptions clash"),
    }
    !allowed.is_empty()
}

/// Once `control` stops, the listing goes on without it.
pub fn check_ranking(poset: &impl MirrorPoset, costs: &[i64], control: &mut Control<'_>) {
    let (all, workspace) = (complete_closed_subsets(poset), &Workspace::heap());
    let mut ranked = search::Search::new(poset, costs).ranked_in(workspace).unwrap();
    let (least, mut order) = (least_cost(&all, costs), Vec::new());
    loop {
        let next = match ranked.advance(control, workspace) {
            Err(Error::Stopped) => ranked.advance(&mut Control::new(), workspace),
            next => next,
        };
        let Some(next) = next.unwrap() else { break };
        order.push(mask_of(next.subset()));
        assert_eq!(i128::from(*next.cost()), cost_of(mask_of(next.subset()), costs));
        assert_eq!(Some(i128::from(*next.lower_bound())), least);
    }
    assert!(order.is_sorted_by_key(|&mask| cost_of(mask, costs)));
    assert_eq!(sorted(order), all);
}

fn check_solution(
    found: &Solution<'_, i64>,
    allowed: &[u64],
    costs: &[i64],
    control: &Control<'_>,
) {
    let (mask, least) = (mask_of(found.subset()), least_cost(allowed, costs).unwrap());
    assert!(allowed.contains(&mask), "{:?} is not allowed", Vec::from_iter(members(mask)));
    assert_eq!(i128::from(*found.cost()), cost_of(mask, costs));
    assert!(i128::from(*found.lower_bound()) <= least);
    assert!(control.is_stopped() || found.is_proven());
    assert_eq!(found.is_proven(), found.cost() == found.lower_bound());
}

fn lifted(rest: &Restriction<'_>) -> Vec<u64> {
    let lift = |mask| mask_of(&rest.lift(&subset_of(rest, mask), &Workspace::heap()).unwrap());
    sorted(complete_closed_subsets(rest).into_iter().map(lift))
}

fn walk(mut steps: Steps<'_>) -> Vec<u64> {
    let swaps: Vec<_> = steps.swaps().collect();
    let masks: Vec<_> = std::iter::from_fn(|| steps.advance().map(mask_of)).collect();
    assert_eq!(swaps.len(), masks.len());
    assert!(swaps.iter().zip(&masks).all(|(taken, mask)| mask >> taken.index() & 1 == 1));
    masks
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items
}
