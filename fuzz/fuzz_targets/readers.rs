//! Any bytes as a formula, as costs and as a matching. What is read survives being written plainly.

#![no_main]

use std::sync::LazyLock;

use mirror_poset::formats::{self, Costs, Format, Input, Options, Preferences};
use mirror_poset::roommates::PairCosts;
use mirror_poset::two_sat::{Clause, Formula};
use mirror_poset_fuzz::{accepted, check_written};

static LISTS: LazyLock<Preferences> = LazyLock::new(|| {
    match formats::read("a: b, é\nb: a, 1\né: a, 1\n1: b\nc d:".as_bytes(), &Options::new()) {
        Ok(Input::Preferences(lists)) => lists,
        other => panic!("{other:?}"),
    }
});

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    read_formula(file).inspect(check_formula);
    accepted(Costs::read(file, &LISTS), file).inspect(check_costs);
    accepted(formats::read_matching(file, &LISTS), file).inspect(|it| check_written(it, &LISTS));
});

fn read_formula(file: &[u8]) -> Option<Formula<'static>> {
    match accepted(formats::read(file, &Options::new().format(Format::Wcnf)), file)? {
        Input::Formula(formula) => Some(formula),
        Input::Preferences(lists) => panic!("{lists:?}"),
    }
}

fn check_formula(formula: &Formula<'_>) {
    let line = |weight: String, clause: Clause| {
        assert!(clause.literals().iter().all(|x| x.variable().index() < formula.variable_count()));
        let literals = clause.literals().iter().map(|x| format!(" {}", x.to_dimacs()));
        weight + &String::from_iter(literals) + " 0\n"
    };
    let hard = formula.hard_clauses().map(|clause| line("h".into(), clause));
    let soft = formula.soft_clauses().map(|(weight, clause)| line(weight.to_string(), clause));
    let file = String::from_iter(hard.chain(soft));
    if !file.is_empty() {
        let back = read_formula(file.as_bytes()).expect(&file);
        assert!(back.hard_clauses().eq(formula.hard_clauses()), "{file}");
        assert!(back.soft_clauses().eq(formula.soft_clauses()), "{file}");
    }
}

fn check_costs(costs: &Costs) {
    assert!(costs.warnings().iter().all(|it| !it.to_string().contains(char::is_control)));
    let file = written(costs);
    assert_eq!(written(&Costs::read(file.as_bytes(), &LISTS).expect(&file)), file);
}

fn written(costs: &Costs) -> String {
    let (instance, names) = (LISTS.instance(), LISTS.names());
    let entries = instance.agents().flat_map(|a| instance.list(a).map(move |b| (a, b)));
    let row = |(a, b)| {
        let cost = costs.decimal(costs.cost(a, b, instance.rank(a, b).unwrap()));
        format!("{},{},{cost}\n", &names[a], &names[b])
    };
    entries.filter(|&(a, b)| instance.rank(b, a).is_some()).map(row).collect()
}
