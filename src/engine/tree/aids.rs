//! The parts of the search that an exact answer does not need, as a value.
//!
//! The outline reaches them only through this trait. A program that makes no such value links none
//! of them.

use super::goal::{Node, Verdict};
use crate::Error;
use crate::engine::meter::Meter;
use crate::engine::standing::Focus;
use crate::engine::state::{Mark, State};
use crate::engine::tools::Tools;
use crate::engine::view::View;
use crate::model::Size;

/// The points at which the search calls on its aids, in order. The view is filled at each.
pub(crate) trait Aids<W> {
    /// Once, with the size of the largest component.
    fn expect(&mut self, largest: Size);

    /// For each component, before any is searched: gives it a good solution and a useful bound.
    fn estimate(
        &mut self,
        focus: &mut Focus<'_, '_, W>,
        state: &State<'_, W>,
        tools: &mut Tools<'_, W>,
        meter: &mut Meter<'_, '_>,
    ) -> Result<(), Error>;

    /// Turns to a component.
    fn begin(&mut self, view: &View<'_>, meter: &Meter<'_, '_>) -> Result<(), Error>;

    /// Decides a connected node in which nothing persists. The scaled gains are filled.
    fn decide(
        &mut self,
        node: &mut Node<'_, '_, W>,
        state: &State<'_, W>,
        tools: &mut Tools<'_, W>,
        meter: &mut Meter<'_, '_>,
    ) -> Result<Verdict, Error>;

    /// Drops what rests on the steps since `mark`.
    fn undo(&mut self, mark: Mark);

    /// Works on the whole component, after the tree has had a turn of `allowance` steps.
    fn take_turn(
        &mut self,
        focus: &mut Focus<'_, '_, W>,
        root: &State<'_, W>,
        tools: &mut Tools<'_, W>,
        allowance: u64,
        tree_has_improved: bool,
        meter: &mut Meter<'_, '_>,
    ) -> Result<(), Error>;
}
