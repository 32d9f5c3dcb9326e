//! What a file declares is obeyed, or refused by its name.

use mirror_poset::formats::{Graph, Options, ReadError, Reading};

use crate::{assert_refused, assert_says, outline, read, read_with, replay};

fn graph(file: &str, change: impl FnOnce(&mut Reading)) -> Result<Graph, ReadError> {
    let mut reading = Reading::default();
    change(&mut reading);
    replay::graph(file.as_bytes(), &reading.into())
}

fn weights(graph: &Graph) -> Vec<i128> {
    graph.edges().map(|(.., weight)| weight).collect()
}

fn said(graph: &Graph) -> String {
    graph.warnings().iter().map(ToString::to_string).collect()
}

#[test]
fn a_graph_has_the_directions_that_its_header_gives() {
    for (file, undirected) in [
        ("%MatrixMarket matrix coordinate real symmetric\n4 4 2\n2 1 6\n4 2 8", Some(true)),
        ("%%MatrixMarket matrix coordinate real general\n4 4 2\n2 1 6\n4 2 8", Some(false)),
        ("% sym posweighted\n% 2 4 4\n2 1 6\n4 2 8", Some(true)),
        ("% asym posweighted\n2 1 6\n4 2 8", Some(false)),
        ("# An undirected network\n2 1 6\n4 2 8", Some(true)),
        ("Source;Target;Type;Weight\n2;1;undirected;6\n4;2;undirected;8", Some(true)),
        ("p cep 4 2\n2 1 6\n4 2 8", Some(true)),
        ("2 1 6\n4 2 8", None),
    ] {
        let graph = graph(file, |_| {}).expect(file);
        assert_eq!(
            (graph.reading().undirected, weights(&graph), said(&graph)),
            (undirected, vec![6, 8], String::new()),
            "{file}"
        );
    }
}

#[test]
fn a_symmetric_qubo_counts_twice_off_its_diagonal() {
    let lines = "1 1 -4\n2 1 3";
    let qubo = |top: &str, symmetric| {
        graph(&[top, lines].concat(), |it| (it.qubo, it.symmetric) = (true, symmetric))
    };
    let matrix = "%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n";
    assert_eq!(weights(&qubo(matrix, None).unwrap()), [-4, 6]);
    assert_eq!(weights(&qubo("2 2\n", Some(true)).unwrap()), [-4, 6]);
    assert!(said(&qubo("2 2\n", None).unwrap()).contains("--symmetric"));
    assert_eq!(said(&qubo("# vartype=BINARY\n", None).unwrap()), "");
    assert_says("", qubo("# vartype=SPIN\n", None), &["dimod", "BINARY"]);
}

#[test]
fn edges_from_both_ends_count_once_on_request() {
    let file = "a b 2\nb a 2\nd b 5\nb d 5";
    assert!(said(&graph(file, |_| {}).unwrap()).contains("--both-ways"));
    assert_eq!(weights(&graph(file, |it| it.both_ways = Some(true)).unwrap()), [2, 5]);
    assert_says(
        "",
        graph("a b 2\nb a 3", |it| it.both_ways = Some(true)),
        &["\"a b\"", "same weight"],
    );
}

#[test]
fn a_doubtful_column_of_weights_is_named() {
    for (file, expected, is_doubted) in [
        ("id,u,v,weight\n1,a,b,2\n2,b,d,3", [2, 3], false),
        ("from,n,to\na,2,b\nb,3,d", [2, 3], true),
        ("from,to,since\na,b,1990\nb,d,2001", [1990, 2001], true),
        ("a b {'capacity': 2}\nb d {'capacity': 3}", [2, 3], false),
    ] {
        let graph = graph(file, |_| {}).expect(file);
        assert_eq!(
            (weights(&graph), said(&graph).contains("--edge-columns")),
            (expected.into(), is_doubted),
            "{file}"
        );
    }
}

#[test]
fn preflib_rows_are_the_lists_of_so_many_voters() {
    let top = "# DATA TYPE: toi\n# NUMBER ALTERNATIVES: 2\n# NUMBER VOTERS: 3\n# ALTERNATIVE NAME 1: Zoo\n# ALTERNATIVE NAME 2: Old Inn\n";
    let options = Options::new().indifferent(true).allow_ties(true);
    let lists = read_with(format!("{top}2: 2\n1: {{1,2}}"), &options).unwrap();
    assert!(outline(&lists).starts_with("Voter 1>Old Inn | Voter 2>Old Inn | Voter 3>Zoo>Old Inn"));
    let third = lists.names().agent("Voter 3").unwrap();
    assert!(lists.instance().ranked_list(third).all(|(_, rank)| rank == 1));
    assert_says("", read_with(format!("{top}2: 2"), &options), &["3 voters", "cut short"]);
    assert_says("", read_with(format!("{top}99999999999: 2"), &options), &["limit"]);
    assert_refused(&format!("{}2: 1", top.replace("toi", "cat")), &["PrefLib"]);
}

#[test]
fn a_number_between_two_colons_is_a_capacity() {
    for file in
        ["2 1\n1: 1\n2:\n1: 3: 1 2", "2 1\n1: 1\n2:\n1: 0: 3: 1 2", "A1: B1\nA2:\nB1: 3: A1 A2"]
    {
        let lists = read(file);
        assert_eq!(outline(&lists), "A1>B1 | A2 | B1>A1>A2");
        assert_eq!(lists.instance().capacity(lists.names().agent("B1").unwrap()), 3);
    }
}

#[test]
fn the_name_yaml_is_obeyed() {
    let lists = read_with("'O''Moe': [Jon]\nJon: ['O''Moe']", &Options::new().file_name("a.YML"));
    assert_eq!(outline(&lists.unwrap()), "O'Moe>Jon | Jon>O'Moe");
    let flat = read_with(
        "Guests:\nIda: Zoo Inn\n\nHosts:\nZoo: Ida\nInn: Ida",
        &Options::new().file_name("a.yml"),
    );
    assert_eq!(outline(&flat.unwrap()), "Ida>Zoo>Inn | Zoo>Ida | Inn>Ida");
}

#[test]
fn what_is_not_modelled_is_refused_by_name() {
    assert_refused("2 1\n1: 1\n2: 1\n1: 1: 2: 1 2", &["line 4", "lower quotas"]);
    assert_refused(
        r#"{"a": {"x": ["z"]}, "b": {"z": ["x"]}, "lower_quotas": {"z": 1}}"#,
        &["lower quotas"],
    );
    assert_refused("3 2\n1 1\n2 1 2\n3 2\n1 1 2 1 2\n2 0 1 3 2", &["line 5", "lower quotas"]);
    assert_refused("2 2 1\n1 1 2\n2 2\n1 1 1\n2 1 1\n1 2 1 2", &["student-project-lecturer"]);
    for (file, name) in [
        ("% bip unweighted\n1 1", "bipartite"),
        ("%%MatrixMarket matrix array real general\n1 1\n5", "arrays"),
    ] {
        assert_says(file, graph(file, |_| {}), &[name]);
    }
}

#[test]
fn rows_that_may_be_no_edges_are_named() {
    for (file, doubt) in [
        ("o,i\na,b\nb,d", "--header-rows"),
        ("0 4 2\n4 0 1\n2 1 0", "adjacency matrix"),
        ("# Nodes: 9 Edges: 7\n1 2\n2 3", "7 edges"),
    ] {
        assert!(said(&graph(file, |_| {}).unwrap()).contains(doubt), "{file}");
    }
}
