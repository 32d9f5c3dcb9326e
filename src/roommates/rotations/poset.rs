//! The rotations of an instance, and the mirror poset that they form.

use core::fmt;

use super::chains::{Chains, Stay, image};
use crate::cost::{Arithmetic, Cost};
use crate::memory::into_owned;
use crate::poset::{Contraction, Image};
use crate::roommates::instance::rows::Lists;
use crate::roommates::matching::seats::Seat;
use crate::roommates::stability::irving::Steps;
use crate::roommates::{Agent, Instance, Matching, PairCosts, Partition};
use crate::{Buffer, ClosureCostOracle, Control, Element, Error, MirrorPoset, Outcome, Poset};
use crate::{OrientablePoset, Subset, Violation, Workspace};

/// The reduced rotation poset of a solvable instance. Its complete closed subsets are the stable
/// matchings, so every generic routine of the crate applies to them.
///
/// Its elements are the rotations that have duals; the elements `2i` and `2i + 1` are dual. The
/// *singular* rotations, which every stable matching eliminates, are kept apart.
///
/// ```
/// use mirror_poset::roommates::{Instance, Ranks, RotationPoset};
/// use mirror_poset::{Workspace, search};
///
/// let workspace = Workspace::heap();
/// let instance = Instance::marriage(&[[0, 1], [1, 0]], &[[1, 0], [0, 1]])?;
/// let poset = RotationPoset::new(&instance, &workspace)?.solved().unwrap();
/// let costs = poset.costs(&Ranks, &workspace)?;
/// let best = search::minimize(&poset, &costs)?;
/// let matching = poset.matching(best.subset(), &workspace)?;
/// assert_eq!(matching.cost(&Ranks)?, costs.constant() + best.cost());
/// assert_eq!(&poset.subset(&matching, &workspace)?.unwrap(), best.subset());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct RotationPoset<'w> {
    chains: Chains<'w>,
    /// From the chains' literals to the elements. Nothing merges, as their graph is acyclic.
    contraction: Contraction<'w>,
    /// The pairs of each eliminated rotation.
    cycles: Lists<'w, (Agent, Agent)>,
    /// For each dual pair, the cycle of its even element.
    cycle_of: Buffer<'w, u32>,
}

impl<'w> RotationPoset<'w> {
    /// The poset, or the proof that the instance has no stable matching.
    ///
    /// Takes memory linear in the lists. The time is linear too, except that telling singular
    /// rotations from the rest, and covers from other edges, can take a pass over the edges for
    /// every 64 rotations.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn new(
        instance: &Instance<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Self, Partition<'w>>, Error> {
        Self::new_in(instance, &mut Control::new(), workspace)
    }

    /// As [`new`](Self::new), polling `control` between passes.
    ///
    /// # Errors
    /// As [`new`](Self::new), or [`Error::Stopped`].
    pub fn new_in(
        instance: &Instance<'_>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Self, Partition<'w>>, Error> {
        let mut steps = match Steps::new(instance, workspace)? {
            Outcome::Solved(steps) => steps,
            Outcome::Unsolvable(partition) => return Ok(Outcome::Unsolvable(partition)),
        };
        let (chains, graph) = Chains::new(instance, &mut steps, workspace)?;
        let cycles = steps.into_rotations();
        let mut contraction =
            Contraction::new(graph, control, workspace)?.ok_or(Violation::NoSubset)?;
        contraction.poset.reduce(control, workspace)?;
        let mut cycle_of = workspace.with_capacity(contraction.poset.pair_count())?;
        cycle_of.extend(cycles.rows().filter(|&cycle| !is_singular(&contraction, cycle)));
        Ok(Outcome::Solved(Self { chains, contraction, cycles, cycle_of }))
    }

    /// How many dual pairs of rotations there are.
    pub fn pair_count(&self) -> usize {
        self.cycle_of.len()
    }

    /// The rotation that `element` is; `None` if it is out of range.
    ///
    /// ```
    /// use mirror_poset::roommates::{Agent, Instance, RotationPoset};
    /// use mirror_poset::{Element, Workspace};
    ///
    /// let instance = Instance::marriage(&[[0, 1], [1, 0]], &[[1, 0], [0, 1]])?;
    /// let poset = RotationPoset::new(&instance, &Workspace::heap())?.solved().unwrap();
    /// let rotation = poset.rotation(Element::new(0)).unwrap();
    /// assert_eq!(format!("{rotation:?}"), "[(0, 2), (1, 3)]");
    /// assert_eq!(format!("{:?}", rotation.dual().unwrap()), "[(3, 0), (2, 1)]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rotation(&self, element: Element) -> Option<Rotation<'_>> {
        let cycle = self.cycles.row(*self.cycle_of.get(element.index() / 2)?);
        Some(Rotation { cycle, element: Some(element) })
    }

    /// The rotations that have no dual, each after those that must be eliminated before it.
    pub fn singular_rotations(&self) -> impl Iterator<Item = Rotation<'_>> + Clone {
        let singular = self.cycles.rows().filter(|&cycle| is_singular(&self.contraction, cycle));
        singular.map(|cycle| Rotation { cycle: self.cycles.row(cycle), element: None })
    }

    /// The stable matching that eliminates the rotations in `subset`. Takes linear time.
    ///
    /// # Errors
    /// If the subset is not a complete closed subset of this poset, or memory runs out.
    pub fn matching<'v>(
        &self,
        subset: &Subset<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Matching<'v>, Error> {
        subset.check_complete_closed(self)?;
        Ok(self.chains.matching(&self.contraction.expand(subset, workspace)?, workspace)?)
    }

    /// The rotations that `matching` eliminates; `None` if it is not a stable matching of the
    /// instance. Only its pairs count. Takes linear time.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn subset<'v>(
        &self,
        matching: &Matching<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Option<Subset<'v>>, Error> {
        let mut subset = Subset::empty(self.element_count(), workspace)?;
        for agent in self.chains.agents() {
            let is_kept = |stay: &Stay| matching.rank_of(agent, Agent(stay.seat.partner)).is_some();
            for stay in self.chains.of(agent).iter().rev().skip_while(|stay| !is_kept(stay)) {
                if let Image::Literal(element) = self.image(stay.arrive) {
                    subset.insert(element);
                }
            }
        }
        match self.matching(&subset, workspace) {
            Err(Error::Violation(_)) => Ok(None),
            rebuilt => Ok(rebuilt?.pairs().eq(matching.pairs()).then_some(subset)),
        }
    }

    /// Costs for the elements, such that a subset's cost plus a constant is its matching's cost.
    /// Takes linear time.
    ///
    /// # Errors
    /// If memory runs out or a sum overflows. No element's cost is negative, but the constant may
    /// be, which overflows an unsigned type.
    pub fn costs<'v, P: PairCosts + ?Sized>(
        &self,
        costs: &P,
        workspace: &Workspace<'v>,
    ) -> Result<RotationCosts<'v, P::Cost>, Error> {
        let price = |agent, seat: Seat| seat.price(agent, costs);
        let objective = self.chains.objective(price, Some(&self.contraction), workspace)?;
        let of_elements = workspace.try_buffer(self.element_count(), |element| {
            Cost::from_weight(objective.gain(element as u32 ^ 1)?.max(Arithmetic::zero()))
        })?;
        Ok(RotationCosts { of_elements, constant: Cost::from_weight(objective.trivial_bound()?)? })
    }

    /// The agent's partners over all stable matchings, best first. An agent that has none is
    /// unmatched in every stable matching.
    pub fn stable_partners(&self, agent: Agent) -> impl Iterator<Item = Agent> + Clone + '_ {
        // The step that leaves needs the step that arrives, and never the other way round, so some
        // set stops in between unless one of the two is forced.
        let stays = self.chains.of(agent).iter().filter(|stay| {
            self.image(stay.arrive) != Image::Forced(false)
                && self.image(stay.leave) != Image::Forced(true)
        });
        stays.map(|stay| Agent(stay.seat.partner))
    }

    /// The pairs that are in some stable matching, each once with its lesser agent first.
    ///
    /// ```
    /// use mirror_poset::Workspace;
    /// use mirror_poset::roommates::{Instance, RotationPoset};
    ///
    /// let instance = Instance::marriage(&[[0, 1], [1, 0]], &[[1, 0], [0, 1]])?;
    /// let poset = RotationPoset::new(&instance, &Workspace::heap())?.solved().unwrap();
    /// assert_eq!((poset.stable_pairs().count(), poset.fixed_pairs().count()), (4, 0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn stable_pairs(&self) -> impl Iterator<Item = (Agent, Agent)> + Clone + '_ {
        let pairs = |agent| self.stable_partners(agent).map(move |partner| (agent, partner));
        self.chains.agents().flat_map(pairs).filter(|(a, b)| a < b)
    }

    /// The pairs that are in every stable matching, each once with its lesser agent first.
    pub fn fixed_pairs(&self) -> impl Iterator<Item = (Agent, Agent)> + Clone + '_ {
        let fixed = self.chains.stays().filter(|(_, stay)| {
            self.image(stay.arrive) == Image::Forced(true)
                && self.image(stay.leave) == Image::Forced(false)
        });
        fixed.map(|(agent, stay)| (agent, Agent(stay.seat.partner))).filter(|(a, b)| a < b)
    }

    fn image(&self, literal: u32) -> Image {
        image(&self.contraction, literal)
    }
}

into_owned!(RotationPoset<'static> { chains, contraction, cycles, cycle_of });

fn is_singular(contraction: &Contraction<'_>, cycle: u32) -> bool {
    matches!(contraction.image(2 * cycle), Image::Forced(_))
}

impl Poset for RotationPoset<'_> {
    fn element_count(&self) -> usize {
        self.contraction.poset.element_count()
    }

    #[inline]
    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.contraction.poset.predecessors(element)
    }
}

impl MirrorPoset for RotationPoset<'_> {
    #[inline]
    fn dual(&self, element: Element) -> Element {
        self.contraction.poset.dual(element)
    }
}

impl OrientablePoset for RotationPoset<'_> {
    #[inline]
    fn lower_covers(&self, element: Element) -> impl Iterator<Item = Element> {
        self.predecessors(element)
    }
}

/// A cycle of pairs `(x₀, y₀), (x₁, y₁), …` in which each `xᵢ` has `yᵢ` first and `yᵢ₊₁` second on
/// what is left of its list. Eliminating it moves each `xᵢ` on to `yᵢ₊₁`. With capacities, `xᵢ` is
/// the worst partner of `yᵢ`, and `yᵢ₊₁` the first after all its partners who would have it.
#[derive(Clone, Copy)]
pub struct Rotation<'a> {
    /// Its pairs, or for an odd element those of its dual.
    cycle: &'a [(Agent, Agent)],
    element: Option<Element>,
}

impl<'a> Rotation<'a> {
    /// The pairs `(xᵢ, yᵢ)` that it breaks up, in cyclic order.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (Agent, Agent)> + Clone + use<'a> {
        let (cycle, is_dual) = (self.cycle, self.element.is_some_and(|element| element.0 & 1 == 1));
        let of_dual = move |at: usize| (cycle[(at + 1) % cycle.len()].1, cycle[at].0);
        (0..cycle.len()).map(move |at| if is_dual { of_dual(at) } else { cycle[at] })
    }

    /// The element of the poset that it is; `None` if it is singular.
    pub fn element(&self) -> Option<Element> {
        self.element
    }

    /// The rotation with the pairs `(yᵢ₊₁, xᵢ)`; `None` if this one is singular.
    pub fn dual(&self) -> Option<Self> {
        Some(Self { element: Some(Element(self.element?.0 ^ 1)), ..*self })
    }
}

impl fmt::Debug for Rotation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.pairs().map(|(x, y)| (x.0, y.0))).finish()
    }
}

/// The costs of a [`RotationPoset`]'s elements, made by [`RotationPoset::costs`].
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct RotationCosts<'w, C> {
    of_elements: Buffer<'w, C>,
    constant: C,
}

impl<C> RotationCosts<'_, C> {
    /// What a stable matching costs beyond the elements of its subset.
    pub fn constant(&self) -> &C {
        &self.constant
    }
}

into_owned!(RotationCosts<'static, C> { of_elements; constant });

impl<C: Cost + Clone> ClosureCostOracle for RotationCosts<'_, C> {
    type Cost = C;

    #[inline]
    fn cost(&self, element: Element) -> C {
        self.of_elements.cost(element)
    }

    fn cost_count(&self) -> Option<usize> {
        self.of_elements.cost_count()
    }
}
