//! The two bounded orders, each against the bound that it claims.

use super::Tree;
use super::bounded::{crossings, deepen};
use super::transversal::signed_graph;
use crate::engine::meter::Meter;
use crate::engine::standing::{Part, Standing};
use crate::engine::testing::{cases, metered};
use crate::engine::twice::Twice;
use crate::engine::view::{Local, View};
use crate::graph::{Colouring, Var};
use crate::{Control, Workspace};

/// Whether the view has no frustrated cycle once the variables that pass `is_out` are left out.
fn is_balanced(view: &View<'_>, is_out: impl Fn(Var<Local>) -> bool) -> bool {
    let mut colouring = Colouring::<Local>::new(view.len(), &Workspace::heap()).unwrap();
    let edges = view.conflicts.iter().chain(view.priced.iter());
    edges.filter(|[a, b]| !is_out(a.var()) && !is_out(b.var())).all(|&[a, b]| colouring.tie(a, !b))
}

#[test]
fn the_variables_to_branch_on_are_a_least_transversal() {
    let (workspace, mut sizes) = (Workspace::heap(), [0; 10]);
    for case in cases(1500) {
        let view = &case.tools.view;
        let found = metered(|meter| {
            let graph = signed_graph(view, false, meter, &workspace)?;
            crossings::<i64>(view, graph, u64::MAX, meter, &workspace)
        });
        let found = found.unwrap();
        let masks = (0..1_u32 << view.len())
            .filter(|mask| is_balanced(view, |it| mask >> it.code() & 1 == 1));
        assert_eq!(Some(found.len() as u32), masks.map(u32::count_ones).min());
        assert!(is_balanced(view, |it| found.iter().any(|ends| ends[0] == view.variable(it))));
        sizes[found.len()] += 1;
    }
    assert!(sizes[1..4].iter().all(|&count| count > 50), "{sizes:?}");
}

#[test]
fn deepening_visits_two_to_the_half_units_below_the_relaxation() {
    let (workspace, mut deepest) = (Workspace::heap(), 0);
    for mut case in cases(3000) {
        let Some(best) = case.best() else { continue };
        let (state, tools, control) = (&mut case.state, &mut case.tools, &mut Control::new());
        let meter = &mut Meter::new(control);
        let ceiling = tools.relaxation.solve(state, &tools.view, meter).unwrap();
        let (halves, known) = (ceiling.0 - 2 * best, best - 10);
        let is_odd = workspace.filled(state.size().variables, false).unwrap();
        let mut standing = Standing::new(is_odd, 0, Twice(ceiling.0 - 2 * known), false);
        let mut part = Part { scope: case.scope, ceiling: ceiling.rounded_down(tools.view.unit) };
        let (focus, tree) = (
            &mut standing.focus(&mut part, known),
            &mut Tree::new(state.size(), &workspace).unwrap(),
        );
        deepen(focus, tree, state, tools, u64::MAX, meter).unwrap();
        assert_eq!((focus.gain, focus.part.ceiling.0), (best, 2 * best));
        // The last round has a depth of `halves` at most, and those before it add a third.
        assert!(3 * control.progress().nodes() <= 8 << halves.min(40), "{halves} halves");
        deepest = deepest.max(halves);
    }
    assert!(deepest >= 6);
}
