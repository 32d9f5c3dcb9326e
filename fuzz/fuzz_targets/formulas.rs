//! 2-SAT, its weighted forms and vertex cover, against trying every assignment.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::Control;
use mirror_poset::two_sat::{self, Clause, Formula};
use mirror_poset_fuzz::support::formulas::{self, Clauses, STRATEGIES};
use mirror_poset_fuzz::support::memory::check_lent;
use mirror_poset_fuzz::{costs, lent_size, node_limit, pairs};

mirror_poset_fuzz::target!(check);

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    let (kind, limit) = (bytes.int_in_range(0..=5_u8)?, node_limit(bytes)?);
    if kind == 5 {
        let count = bytes.int_in_range(0..=11)?;
        formulas::check_cover(&pairs(bytes, count, 3 * count)?, &costs(bytes, count, 59)?, limit);
        return Ok(());
    }
    let formula: Formula<'_> = bytes.arbitrary()?;
    let clauses = plain(&formula);
    match kind {
        0 => formulas::check_models(&clauses),
        1 => formulas::check_almost(&clauses, limit),
        2 => formulas::check_at_most(&clauses),
        3 => formulas::check_weight(&clauses, &costs(bytes, 2 * clauses.variables, 59)?, limit),
        _ => {
            let strategy = *bytes.choose(&STRATEGIES)?;
            check_lent(lent_size(bytes)?, |workspace| {
                let best = two_sat::minimize_in(&formula, strategy, &mut Control::new(), workspace);
                Ok(best?.solved().map(|model| *model.cost()))
            });
        }
    }
    Ok(())
}

fn plain(formula: &Formula<'_>) -> Clauses {
    let numbers = |clause: Clause| clause.literals().iter().map(|x| x.to_dimacs()).collect();
    Clauses {
        variables: formula.variable_count(),
        hard: formula.hard_clauses().map(numbers).collect(),
        soft: formula.soft_clauses().map(|(weight, clause)| (weight, numbers(clause))).collect(),
    }
}
