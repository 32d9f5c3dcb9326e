//! The closures of a series of rising gains.

use super::kept::KeptFlow;
use crate::cost::{Arithmetic, Cost};
use crate::graph::NONE;
use crate::{Buffer, Control, Element, Error, Poset, Violation, Workspace};

/// The smallest best closed set at each step of a series of rising gains. Each holds the one
/// before. Made by [`Solver::nested`](super::Solver::nested), which has an example.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Nested<'w, C> {
    first_steps: Buffer<'w, u32>,
    gains: Buffer<'w, C>,
}

impl<'w, C: Cost> Nested<'w, C> {
    /// Each step goes on from the flow and the labels of the last, and searches only outside its
    /// closure (Gallo, Grigoriadis and Tarjan). The flow is left good only as a start.
    pub(super) fn find(
        flow: &mut KeptFlow<'_, C::Weight>,
        graph: &impl Poset,
        steps: usize,
        gain: impl Fn(usize, Element) -> C,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Error::check_limit("steps", steps, NONE as usize)?;
        let mut first_steps = workspace.filled(flow.node_count(), NONE)?;
        let mut gains = workspace.with_capacity(steps)?;
        let weight = |step, element| gain(step, element).into_weight()?.charged_to(workspace);
        let rise = |step: usize, element| match weight(step, element)?
            .minus(&weight(step - 1, element)?)?
        {
            rise if rise.sign().is_lt() => Err(Violation::FallingGain { element, step }.into()),
            rise => Ok(rise),
        };
        let mut set_aside = C::Weight::zero();
        for step in 0..steps {
            let finished = if step == 0 {
                flow.solve(graph, |element| weight(0, element), control)?
            } else if let Some(finished) =
                flow.rise(graph, |it| rise(step, it), &mut set_aside, control)?
            {
                finished
            } else {
                set_aside = C::Weight::zero();
                flow.solve_risen(
                    graph,
                    |it| rise(step, it).and_then(|_| weight(step, it)),
                    control,
                )?
            };
            if !finished || control.should_stop() {
                return Err(Error::Stopped);
            }
            gains.push(C::from_weight(flow.forest.surplus()?.plus(&set_aside)?)?);
            for member in flow.closure(graph)?.iter() {
                let first = &mut first_steps[member.index()];
                *first = (*first).min(step as u32);
            }
        }
        Ok(Self { first_steps, gains })
    }
}

impl<C> Nested<'_, C> {
    /// The greatest total gain at each step.
    pub fn gains(&self) -> &[C] {
        &self.gains
    }

    /// The first step whose set holds `element`; `None` if none does.
    pub fn first_step(&self, element: Element) -> Option<usize> {
        self.first_steps.get(element.index()).filter(|&&step| step != NONE).map(|&it| it as usize)
    }

    /// The elements of the set at `step`, in rising order. Past the last step, those of the last.
    pub fn elements(&self, step: usize) -> impl Iterator<Item = Element> + Clone + '_ {
        let all = (0..self.first_steps.len()).map(Element::new);
        all.filter(move |&element| self.first_step(element).is_some_and(|first| first <= step))
    }
}

crate::memory::into_owned!(Nested<'static, C> { first_steps, gains });
