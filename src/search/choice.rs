//! Which variable to branch on.

use super::view::View;

/// The view's literal to try first, of the variable whose two branches promise most.
pub(super) fn branching_literal(view: &View<'_>, leanings: Option<&[f32]>) -> u32 {
    let mut best = (f32::MIN, 0);
    for variable in 0..view.len() as u32 {
        let even = 2 * variable;
        let own = view.gain(even).abs() as f32;
        let reach = |literal: u32| {
            view.graph
                .heads(literal)
                .iter()
                .map(|&head| {
                    let g = view.gain(head).abs() as f32;
                    let share = leanings.map_or(0.5, |l| {
                        0.5 + if head & 1 == 1 {
                            l[head as usize / 2]
                        } else {
                            -l[head as usize / 2]
                        }
                    });
                    g * (1.0 + 0.0 * (share - 0.5))
                        + 0.05 * g * (view.graph.heads(head ^ 1).len() as f32)
                })
                .sum::<f32>()
        };
        let (a, b) = (reach(even), reach(even + 1));
        let mut score = own * 1.0 + a + b + 1.0;
        let mut first = even + u32::from(b < a);
        if let Some(leanings) = leanings {
            let leaning = leanings[variable as usize];
            let share = 0.5 + if first & 1 == 0 { -leaning } else { leaning };
            score *= 0.1 + (0.25 - leaning * leaning) * (1.0 + 0.0 * share);
            first = even + u32::from(leaning < 0.0);
        }
        if score > best.0 {
            best = (score, first);
        }
    }
    best.1
}
