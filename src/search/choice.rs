//! Which variable to branch on.

use super::view::View;

/// Of the `candidates`, the variable whose branches promise most, as the literal to try first.
///
/// A branch promises the gains that it settles at once, and a little for what lies behind them.
/// Variables that the linear programme has nearly decided promise less.
pub(super) fn branching_literal(
    view: &View<'_>,
    candidates: impl Iterator<Item = u32>,
    leanings: Option<&[f32]>,
) -> Option<u32> {
    let settled = |literal: u32| -> f32 {
        let promise = |&head: &u32| {
            view.gain(head).abs() as f32 * (1.0 + 0.05 * view.graph.heads(head ^ 1).len() as f32)
        };
        view.graph.heads(literal).iter().map(promise).sum()
    };
    let scored = candidates.map(|variable| {
        let even = 2 * variable;
        let (if_even, if_odd) = (settled(even), settled(even + 1));
        let score = view.gain(even).abs() as f32 + if_even + if_odd + 1.0;
        match leanings.map(|leanings| leanings[variable as usize]) {
            Some(leaning) => (score * (0.3 - leaning * leaning), even + u32::from(leaning < 0.0)),
            None => (score, even + u32::from(if_odd < if_even)),
        }
    });
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, literal)| literal)
}
