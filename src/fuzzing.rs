//! Valid posets, formulas and instances from a fuzzer's bytes, to test code of your own.
//!
//! [`StoredPoset`], [`HasseDiagram`], [`Priced`], [`Graph`], [`Formula`] and [`Instance`] implement
//! [`Arbitrary`], at sizes that brute force can follow: up to 10 dual pairs, vertices or variables,
//! and 16 agents. The functions here take another size. Any bytes give a valid value, though not
//! the same one in every release.
//!
//! This is a whole target. With cargo-fuzz, write `fuzz_target!(|input: (…)| { … })` around the
//! same body.
//!
//! ```
//! use mirror_poset::{Poset, poset::StoredPoset, search};
//! # use mirror_poset::{Subset, crossing};
//! # fn my_solver(poset: &StoredPoset<'_>, costs: &[i32]) -> Subset<'static> {
//! #     crossing::minimize(poset, costs).unwrap().into_subset()
//! # }
//!
//! fn target((poset, costs): (StoredPoset<'static>, [i8; 20])) {
//!     let costs = &costs.map(i32::from)[..poset.element_count()];
//!     let mine = my_solver(&poset, costs);
//!     mine.check_complete_closed(&poset).unwrap();
//!     assert_eq!(mine.cost(costs).unwrap(), *search::minimize(&poset, costs).unwrap().cost());
//! }
//! # let bytes: Vec<u8> = (1..200_u8).map(|i| i.wrapping_mul(i / 3 + 41)).collect();
//! # target(arbitrary::Unstructured::new(&bytes).arbitrary().unwrap());
//! ```
//!
//! # Checkers
//!
//! They need no feature.
//!
//! | answer | checker |
//! | --- | --- |
//! | a poset, its covers | [`validate`](crate::poset::validate), [`validate_covers`](crate::poset::validate_covers) |
//! | a closure | [`Subset::check_closed`](crate::Subset::check_closed), [`Subset::cost`](crate::Subset::cost) |
//! | a complete closed subset | [`Subset::check_complete_closed`](crate::Subset::check_complete_closed) |
//! | what a subset pays for priced edges | [`Subset::price`](crate::Subset::price) |
//! | a subset with its cost | [`Solution::check`](crate::Solution::check); with prices or assumptions, [`Search::check`](crate::search::Search::check) |
//! | an orientation | [`Orientation::new`](crate::semilattice::Orientation::new) checks the base and counts the crossing edges |
//! | a maximal element | [`Orientation::check_maximal`](crate::semilattice::Orientation::check_maximal) |
//! | assumptions that clash | [`Clash::check`](crate::poset::Clash::check) |
//! | an assignment | [`Formula::is_satisfied_by`], [`Formula::cost`] |
//! | a contradiction | [`Contradiction::refutes`](crate::two_sat::Contradiction::refutes) |
//! | a stable matching | [`check_matching`](crate::roommates::check_matching) |
//! | a stable partition | [`check_partition`](crate::roommates::check_partition) |

use alloc::vec;
use alloc::vec::Vec;

use arbitrary::{Arbitrary, Result, Unstructured};

use crate::control::{Control, Tuning};
use crate::poset::{HasseDiagram, PosetBuilder, PricedEdge, PricedPoset, StoredPoset};
use crate::roommates::{Agent, Instance};
use crate::two_sat::{Formula, FormulaBuilder, Literal, Variable};
use crate::{Element, MirrorPoset, Poset, Workspace, generate};

/// A mirror poset of at most `most_pairs` dual pairs. Any such poset can come out, and many have a
/// crossing distance above 0. Time is quadratic in its size.
///
/// # Errors
/// Only if the size is past a limit of the crate, or memory runs out.
///
/// ```
/// let mut bytes = arbitrary::Unstructured::new(b"any bytes will do");
/// assert!(mirror_poset::fuzzing::poset(&mut bytes, 40)?.pair_count() <= 40);
/// # Ok::<(), arbitrary::Error>(())
/// ```
pub fn poset(bytes: &mut Unstructured<'_>, most_pairs: u16) -> Result<StoredPoset<'static>> {
    let (pairs, workspace) = (usize::from(bytes.int_in_range(0..=most_pairs)?), Workspace::heap());
    let mut builder = PosetBuilder::new(pairs, &workspace).map_err(too_large)?;
    let mut below = vec![Vec::new(); 2 * pairs];
    // An even element below an odd one is a conflict, and an odd cycle of conflicts must cross.
    let conflicts_in_four = bytes.int_in_range(0..=4_u8)?;
    for _ in 0..count(bytes, pairs * pairs.saturating_sub(1))? {
        let (mut lower, mut upper) =
            (bytes.choose_index(2 * pairs)?, bytes.choose_index(2 * pairs)?);
        if bytes.int_in_range(0..=3)? < conflicts_in_four {
            (lower, upper) = (lower & !1, upper | 1);
        }
        if keeps_laws(&below, lower, upper) {
            below[upper].push(lower);
            below[lower ^ 1].push(upper ^ 1);
            builder.relate(Element::new(lower), Element::new(upper)).map_err(too_large)?;
        }
    }
    builder.build().map_err(too_large)
}

/// A mirror poset with priced edges, none of whose prices is negative. Made by [`priced_poset`].
#[derive(Clone, Debug)]
pub struct Priced {
    poset: StoredPoset<'static>,
    edges: Vec<Vec<PricedEdge<i64>>>,
}

impl Poset for Priced {
    fn element_count(&self) -> usize {
        self.poset.element_count()
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.poset.predecessors(element)
    }
}

impl MirrorPoset for Priced {
    fn dual(&self, element: Element) -> Element {
        self.poset.dual(element)
    }
}

impl PricedPoset for Priced {
    type Cost = i64;

    fn priced_edges(&self, element: Element) -> impl Iterator<Item = PricedEdge<i64>> {
        self.edges.get(element.index()).into_iter().flatten().copied()
    }
}

/// A [`poset`] with priced edges too. They may repeat, join an element to itself or its dual, and
/// have prices from 0 to `i64::MAX`.
///
/// # Errors
/// As [`poset`].
///
/// ```
/// use mirror_poset::{fuzzing, search};
///
/// let poset = fuzzing::priced_poset(&mut arbitrary::Unstructured::new(b"any bytes will do"), 6)?;
/// if let Ok(best) = search::minimize_priced(&poset, &|_| 0) {
///     assert_eq!(best.subset().price(&poset).as_ref(), Ok(best.cost()));
/// }
/// # Ok::<(), arbitrary::Error>(())
/// ```
pub fn priced_poset(bytes: &mut Unstructured<'_>, most_pairs: u16) -> Result<Priced> {
    let poset = poset(bytes, most_pairs)?;
    let elements = poset.element_count();
    let mut edges = vec![Vec::new(); elements];
    for _ in 0..count(bytes, 2 * elements)? {
        let (element, other) = (bytes.choose_index(elements)?, bytes.choose_index(elements)?);
        let [forward, backward] = [weight(bytes)?, weight(bytes)?].map(i64::saturating_abs);
        edges[element].push(PricedEdge::new(Element::new(other), forward, backward));
    }
    Ok(Priced { poset, edges })
}

/// A weighted graph, as [`cut`](crate::cut) and [`qubo`](crate::qubo) take it. Made by [`graph`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Graph {
    /// How many vertices there are.
    pub vertex_count: usize,
    /// Each edge's ends and weight.
    pub edges: Vec<(usize, usize, i64)>,
}

/// A graph of at most `most_vertices` vertices. It may have loops, parallel edges, and weights from
/// `i64::MIN` to `i64::MAX`. Time is linear in its size.
///
/// # Errors
/// As [`poset`].
///
/// ```
/// let mut bytes = arbitrary::Unstructured::new(b"any bytes will do");
/// let graph = mirror_poset::fuzzing::graph(&mut bytes, 40)?;
/// assert!(graph.edges.iter().all(|&(u, v, _)| u.max(v) < graph.vertex_count));
/// # Ok::<(), arbitrary::Error>(())
/// ```
pub fn graph(bytes: &mut Unstructured<'_>, most_vertices: u16) -> Result<Graph> {
    let vertex_count = usize::from(bytes.int_in_range(0..=most_vertices)?);
    let edges = (0..count(bytes, 5 * vertex_count)?).map(|_| {
        Ok((bytes.choose_index(vertex_count)?, bytes.choose_index(vertex_count)?, weight(bytes)?))
    });
    Ok(Graph { vertex_count, edges: edges.collect::<Result<_>>()? })
}

/// Mostly small, so that there are ties, and now and then at an extreme.
fn weight(bytes: &mut Unstructured<'_>) -> Result<i64> {
    Ok(match bytes.arbitrary::<i8>()? {
        i8::MIN => i64::MIN,
        i8::MAX => i64::MAX,
        small @ -64..64 => (small % 3).into(),
        other => i64::from(other) - 64 * i64::from(other.signum()),
    })
}

/// Whether `lower < upper` would close no cycle, and put no element below its dual.
fn keeps_laws(below: &[Vec<usize>], lower: usize, upper: usize) -> bool {
    let down_from = |top: usize| {
        let (mut reached, mut pending) = (vec![false; below.len()], vec![top]);
        while let Some(element) = pending.pop() {
            if !core::mem::replace(&mut reached[element], true) {
                pending.extend(&below[element]);
            }
        }
        reached
    };
    let (under, mirrored) = (down_from(lower), down_from(upper ^ 1));
    !under[upper] && !under.iter().zip(mirrored).any(|(&first, second)| first && second)
}

/// A formula of at most `most_variables` variables, satisfiable or not. It may have short, empty
/// and repeated clauses, and weights from 0 to `u64::MAX`. Time is linear in its size.
///
/// # Errors
/// As [`poset`].
///
/// ```
/// let mut bytes = arbitrary::Unstructured::new(b"any bytes will do");
/// assert!(mirror_poset::fuzzing::formula(&mut bytes, 40)?.variable_count() <= 40);
/// # Ok::<(), arbitrary::Error>(())
/// ```
pub fn formula(bytes: &mut Unstructured<'_>, most_variables: u16) -> Result<Formula<'static>> {
    let (variables, workspace) =
        (usize::from(bytes.int_in_range(0..=most_variables)?), Workspace::heap());
    let mut builder = FormulaBuilder::new(&workspace);
    builder.variables(variables).map_err(too_large)?;
    for _ in 0..count(bytes, 3 * variables + 1)? {
        builder.hard(&clause(bytes, variables)?).map_err(too_large)?;
    }
    for _ in 0..count(bytes, 4 * variables + 1)? {
        let weight = match bytes.arbitrary()? {
            small @ 0..240_u8 => u64::from(small % 10),
            240..250 => bytes.arbitrary()?,
            _ => u64::MAX,
        };
        builder.soft(weight, &clause(bytes, variables)?).map_err(too_large)?;
    }
    builder.build().map_err(too_large)
}

/// Short clauses are rare, since a few of them decide a formula.
fn clause(bytes: &mut Unstructured<'_>, variables: usize) -> Result<Vec<Literal>> {
    let length = match bytes.arbitrary()? {
        _ if variables == 0 => 0,
        0..224_u8 => 2,
        224..255 => 1,
        255 => 0,
    };
    let literal = |index: usize| Variable::new(index / 2).is(index % 2 == 0);
    (0..length).map(|_| bytes.choose_index(2 * variables).map(literal)).collect()
}

/// A roommates or marriage instance of at most `most_agents` agents. Lists may be incomplete or
/// one-sided. Some instances are [`realized`](generate::realized) posets, since other small ones
/// hardly ever have crossing edges. Time is at most cubic in the agents.
///
/// # Errors
/// As [`poset`].
///
/// ```
/// let mut bytes = arbitrary::Unstructured::new(b"any bytes will do");
/// assert!(mirror_poset::fuzzing::instance(&mut bytes, 40)?.agent_count() <= 40);
/// # Ok::<(), arbitrary::Error>(())
/// ```
pub fn instance(bytes: &mut Unstructured<'_>, most_agents: u16) -> Result<Instance<'static>> {
    let agents = usize::from(bytes.int_in_range(0..=most_agents)?);
    let instance = match bytes.int_in_range(0..=3_u8)? {
        0 => Instance::new(&lists(bytes, agents, |a| (0..agents).filter(move |&b| b != a))?),
        1 => {
            let first = bytes.int_in_range(0..=agents)?;
            let second = agents - first;
            let first_lists = lists(bytes, first, |_| 0..second)?;
            Instance::marriage(&first_lists, &lists(bytes, second, |_| 0..first)?)
        }
        _ => Instance::new(&disturbed_rings(bytes, most_agents / 4)?),
    };
    instance.map_err(too_large)
}

/// For each owner, some of its candidates in some order. Most lists are complete.
fn lists<I: Iterator<Item = usize>>(
    bytes: &mut Unstructured<'_>,
    owners: usize,
    candidates: impl Fn(usize) -> I,
) -> Result<Vec<Vec<usize>>> {
    let list = |owner| {
        let mut left: Vec<_> = candidates(owner).collect();
        let omitted = if bytes.arbitrary::<u8>()? < 192 { 0 } else { count(bytes, left.len())? };
        (omitted..left.len())
            .map(|_| Ok(left.swap_remove(bytes.choose_index(left.len())?)))
            .collect()
    };
    (0..owners).map(list).collect()
}

/// The lists that realise a poset, with a few more pairs who accept each other.
fn disturbed_rings(bytes: &mut Unstructured<'_>, most_pairs: u16) -> Result<Vec<Vec<usize>>> {
    // The larger of two, since it takes three pairs to cross.
    let [first, second] = [poset(bytes, most_pairs)?, poset(bytes, most_pairs)?];
    let poset = core::cmp::max_by_key(first, second, StoredPoset::edge_count);
    let rings = generate::realized(&poset, &Workspace::heap()).map_err(too_large)?;
    let mut lists: Vec<Vec<_>> =
        rings.agents().map(|agent| rings.list(agent).map(Agent::index).collect()).collect();
    for _ in 0..count(bytes, poset.pair_count())? {
        let (a, b) = (bytes.choose_index(lists.len())?, bytes.choose_index(lists.len())?);
        for (owner, other) in [(a, b), (b, a)] {
            let list = &mut lists[owner];
            if owner != other && !list.contains(&other) {
                list.insert(bytes.choose_index(list.len() + 1)?, other);
            }
        }
    }
    Ok(lists)
}

/// At most `most`, and no more than the bytes that are left could describe.
fn count(bytes: &mut Unstructured<'_>, most: usize) -> Result<usize> {
    Ok(bytes.int_in_range(0..=most)?.min(bytes.len()))
}

fn too_large(_: impl core::error::Error) -> arbitrary::Error {
    arbitrary::Error::IncorrectFormat
}

impl Arbitrary<'_> for StoredPoset<'static> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        poset(bytes, 10)
    }
}

impl Arbitrary<'_> for Priced {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        priced_poset(bytes, 10)
    }
}

impl Arbitrary<'_> for Graph {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        graph(bytes, 10)
    }
}

impl Arbitrary<'_> for HasseDiagram<'static> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        Self::new(&StoredPoset::arbitrary(bytes)?, &Workspace::heap()).map_err(too_large)
    }
}

impl Arbitrary<'_> for Formula<'static> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        formula(bytes, 10)
    }
}

impl Arbitrary<'_> for Instance<'static> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        instance(bytes, 16)
    }
}

/// Lowers the sizes from which the default search uses cutting planes, local search and a second
/// order, so that inputs which brute force can follow reach all of them. The costs found stay the
/// same, and large inputs get slower.
///
/// ```
/// use mirror_poset::{Control, Workspace, fuzzing, vertex_cover};
///
/// let edges = (0..9).flat_map(|v| [(v, (v + 1) % 9), (v, (v + 3) % 9)]);
/// let control = &mut fuzzing::small_thresholds(Control::new());
/// let cover = vertex_cover::search(9, edges.clone(), &|_| 1).run_in(control, &Workspace::heap())?;
/// assert_eq!(cover.solved().unwrap().cost(), vertex_cover::minimum(9, edges, &|_| 1)?.cost());
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn small_thresholds(mut control: Control<'_>) -> Control<'_> {
    control.tuning = Tuning::SmallThresholds;
    control
}

/// Leaves the default search only the order that has the guarantee. With `k` crossing pairs it then
/// visits fewer than `2^(k + 1)` nodes. It needs the memory for that order, and is far slower on
/// most inputs.
pub fn bounded_order(mut control: Control<'_>) -> Control<'_> {
    control.tuning = Tuning::BoundedOrder;
    control
}
