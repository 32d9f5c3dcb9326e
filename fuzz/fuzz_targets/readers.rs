//! Any bytes as a formula, a graph, costs and a matching. What is read survives being written plainly.

#![no_main]

#[path = "../../tests/formats/replay.rs"]
mod replay;

use std::sync::LazyLock;

use mirror_poset::formats::{self, Costs, Files, Format, Graph, Input, Options, Preferences};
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
    let (hard, name) = (file.len() % 4 == 0, ["a", "a.cnf", "a.graph"][file.len() % 3]);
    let options = Options::new().hard(hard).file_name(name);
    read_formula(file, &options).inspect(check_formula);
    read_formula(file, &Options::new().format(Format::Wcnf)).inspect(check_formula);
    accepted(replay::graph(file, &options), file).inspect(check_graph);
    accepted(Costs::read(file, &LISTS), file).inspect(check_costs);
    accepted(formats::read_matching(file, &LISTS), file).inspect(|it| check_written(it, &LISTS));
});

fn read_formula(file: &[u8], options: &Options) -> Option<Formula<'static>> {
    let document = accepted(replay::document(Files::new(file), options), file)?;
    assert!(document.weights().decimal(0).to_string().parse::<f64>().is_ok_and(|it| it <= 0.0));
    match document.into_input() {
        Input::Formula(formula) => Some(formula),
        Input::Preferences(_) => None,
    }
}

fn check_graph(graph: &Graph) {
    let count = graph.vertex_count();
    assert!((0..count).all(|vertex| graph.vertex(graph.name(vertex).unwrap()) == Some(vertex)));
    assert!(graph.vertex_weights().is_none_or(|weights| weights.len() == count));
    assert!(graph.warnings().iter().all(|it| !it.to_string().contains(char::is_control)));
    let written = |graph: &Graph, number: &dyn Fn(usize) -> usize| {
        let edge = |(u, v, it)| format!("e {} {} {}\n", number(u), number(v), graph.decimal(it));
        format!("p edge {count} {}\n", graph.edges().len())
            + &String::from_iter(graph.edges().map(edge))
    };
    let file = written(graph, &|vertex| vertex + 1);
    let back = Graph::read(file.as_bytes(), &Options::new()).expect(&file);
    assert_eq!(written(&back, &|vertex| back.name(vertex).unwrap().parse().unwrap()), file);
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
        let back =
            read_formula(file.as_bytes(), &Options::new().format(Format::Wcnf)).expect(&file);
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
