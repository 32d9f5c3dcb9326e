//! A poset of the firmware's own type: which radios on a ring may send in the same time slot.

use core::fmt::Write;

use heapless::Vec;
use mirror_poset::poset::Assumption;
use mirror_poset::search::{self, Search, Size, Strategy};
use mirror_poset::{Control, Element, MirrorPoset, Optimum, Poset, Workspace};

use crate::Failure;

const RADIOS: usize = 27;
/// A radio disturbs those that are this many places away.
const REACH: [usize; 4] = [1, 4, RADIOS - 4, RADIOS - 1];

/// Enough for either optimiser or a kept solver, whatever the queues. Each disturbance is listed from both ends.
pub const WORKSPACE_BYTES: usize = {
    let size = Size::new(RADIOS, RADIOS * REACH.len() / 2);
    let kept = size.to_keep::<i64>();
    let crossing = size.strategy(Strategy::Crossing).to_run::<i64>();
    if kept > crossing { kept } else { crossing }
};

/// Element `2r` is "radio `r` sends", and its dual `2r + 1` is "radio `r` is silent". The edges
/// are worked out when they are asked for.
struct Ring;

impl Poset for Ring {
    fn element_count(&self) -> usize {
        2 * RADIOS
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        let (radio, sends) = (element.index() / 2, element.index() & 1 == 0);
        let disturbed = REACH.iter().filter(move |_| sends);
        disturbed.map(move |step| Element::new(2 * ((radio + step) % RADIOS) + 1))
    }
}

impl MirrorPoset for Ring {
    fn dual(&self, element: Element) -> Element {
        Element::new(element.index() ^ 1)
    }
}

pub fn report(workspace: &Workspace<'_>, out: &mut dyn Write) -> Result<(), Failure> {
    // A silent radio costs the packets that wait in its queue. The search is compiled once for each
    // width of cost, so this keeps to the `i64` of the roommates' ranks.
    let queues: Vec<i64, RADIOS> = (0..RADIOS as i64).map(|radio| 20 + radio * 5 % 7).collect();
    let costs = |element: Element| queues[element.index() / 2] * (element.index() & 1) as i64;

    writeln!(out, "own poset: {RADIOS} radios")?;
    for strategy in [Strategy::Auto, Strategy::Crossing] {
        let search = Search::new(&Ring, &costs).strategy(strategy);
        let best = search.run_in(&mut Control::new(), workspace)?.solved().ok_or(Failure::Clash)?;
        best.check(&Ring, &costs)?;
        let sends = |&radio: &usize| best.subset().contains(Element::new(2 * radio));
        let senders: Vec<usize, RADIOS> = (0..RADIOS).filter(sends).collect();
        let (cost, optimal) = (best.cost(), best.is_proven());
        writeln!(out, "  {strategy:?}: cost {cost}, optimal {optimal}, senders {senders:?}")?;
    }

    // A burst arrives at one radio, which is then told to keep silent.
    let mut solver = Search::new(&Ring, &costs).keep_in(workspace)?;
    solve_again("kept", &mut solver, workspace, out)?;
    solver.set_cost(Element::new(2 * 5 + 1), 90)?;
    solve_again("after a burst at 5", &mut solver, workspace, out)?;
    solver.assume(Assumption::Out(Element::new(2 * 5)))?;
    solve_again("with 5 silent", &mut solver, workspace, out)
}

fn solve_again<'w>(
    when: &str,
    solver: &mut search::Solver<'w, i64>,
    workspace: &Workspace<'w>,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let outcome = solver.solve_in(&mut Control::new(), workspace)?;
    let best = outcome.solved().ok_or(Failure::Clash)?;
    Ok(writeln!(out, "  {when}: cost {}, optimal {}", best.cost(), best.is_proven())?)
}
