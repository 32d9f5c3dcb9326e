//! Graph files.

use mirror_poset::formats::{Format, Graph, Options};

use crate::assert_says;

fn graph(file: &str) -> Graph {
    crate::replay::graph(file.as_bytes(), &Options::new())
        .unwrap_or_else(|error| panic!("{file:?}: {error}"))
}

/// The edges on one line, as `a-b:1 b-c:0.5`.
fn edges(graph: &Graph) -> String {
    let name = |vertex| graph.name(vertex).unwrap();
    let edge = |(u, v, weight)| format!("{}-{}:{}", name(u), name(v), graph.decimal(weight));
    graph.edges().map(edge).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_refused(file: &str, parts: &[&str]) {
    assert_says(file, Graph::read(file.as_bytes(), &Options::new()), parts);
}

#[test]
fn weighted_edges_read_alike_in_every_form() {
    for file in [
        "1 2 0.5\n1 3 -2\n2 3 1",
        "\u{feff}1,2,.5\r\n1,3,-2\r\n2,3,1\r\n",
        "1;2;0,5\n1;3;-2\n2;3;1\n",
        "1 2 0,5\n1 3 -2\n2 3 1\n",
        "# by hand, twice\n3 3\n  1   2\t5e-1\n1 3 -2.00 # sure\n\n2 3 +1\n",
        "c by hand\n1 2 0.5\n1 3 -2\n2 3\n",
        "A small graph of ours\nu v w\n1 2 0.5\n1 3 -2\n2 3 1",
        "Weight,Source,Target,Type\n0.5,1,2,x\n-2,1,3,x\n1,2,3,x",
        "weight,a,b\n0.5,1,2\n-2,1,3\n1,2,3",
        ",from,to,weight\n0,1,2,0.5\n1,1,3,-2\n2,2,3,1",
        "1.0e+00 2.0e+00 5.0e-01\n1.0 3.0 -2.0\n2.0 3.0 1.0",
        "1 2 {'weight': 0.5}\n1 3 {'weight': -2, 'x': 1}\n2 3 {}\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 0.5\n1 3 -2\n2 3 1",
        "c one, two\np edge 3 3\ne 1 2 0.5\ne 1 3 -2\ne 2 3",
        "% METIS\n3 3 1\n2 0.5 3 -2\n1 0.5 3 1\n1 -2 2 1",
    ] {
        assert_eq!(edges(&graph(file)), "1-2:0.5 1-3:-2 2-3:1", "{file:?}");
    }
}

#[test]
fn vertices_may_have_any_names() {
    for file in ["a c\nc b\nb p", "Source,Target\na,c\nc,b\nb,p", "node1\tnode2\na\tc\nc\tb\nb\tp"]
    {
        assert_eq!(edges(&graph(file)), "a-c:1 c-b:1 b-p:1", "{file:?}");
    }
    assert_eq!(edges(&graph("Ida Moe,\"Or, Jon\",2\nKit,Kit,1")), "Ida Moe-Or, Jon:2 Kit-Kit:1");
    let numbered = graph("10 9\n2 300\n9 2");
    assert_eq!(["2", "9", "10", "300"].map(|it| numbered.vertex(it).unwrap()), [0, 1, 2, 3]);
}

#[test]
fn a_first_line_counts_the_edges_only_if_it_can() {
    assert_eq!(edges(&graph("4 2\n1 2\n3 4")), "1-2:1 3-4:1");
    assert_eq!(edges(&graph("1 2\n2 3\n3 4")), "1-2:1 2-3:1 3-4:1");
    let forced = Graph::read(b"4 2\n1 2\n3 4", &Options::new().format(Format::Edges)).unwrap();
    assert_eq!(edges(&forced), "4-2:1 1-2:1 3-4:1");
    assert_refused("5 6\n1 2\n2 3\n4 5", &["line 1", "6 edges", "has 3"]);
    assert_refused("3 3\n2 3\n1 3\n1 2", &["--format metis", "--format table"]);
}

#[test]
fn headers_name_terminals_and_weigh_vertices() {
    let flow = graph("p max 9 2\nn 9 t\nn 1 s\na 1 4 5\na 4 9 2");
    assert_eq!(
        (flow.source(), flow.sink(), edges(&flow)),
        (Some(0), Some(2), "1-4:5 4-9:2".into())
    );
    assert_eq!(edges(&graph("p qubo 0 2 1 1\n0 0 -1\n0 1 2")), "0-0:-1 0-1:2");
    for file in ["4 1 10\n2.5 3\n7\n1 1\n1", "p edge 4 1\nn 1 2.5\nn 2 7\nv 4 1\ne 1 3"] {
        let graph = graph(file);
        assert_eq!(graph.vertex_weights(), Some(&[25, 70, 10, 10][..]), "{file:?}");
        assert_eq!(
            (graph.vertex_decimal(95).to_string(), edges(&graph)),
            ("9.5".into(), "1-3:1".into())
        );
    }
    assert_eq!(edges(&graph("3 1\n3\n\n1\n")), "1-3:1");
}

#[test]
fn faulty_graphs_are_refused_with_the_line() {
    assert_refused("p td 3 3\n1 2\n2 3", &["line 1", "3 edges", "cut short"]);
    assert_refused("p td 3 2\n1 2\n2 4", &["line 3", "\"4\"", "1 to 3"]);
    assert_refused("p max 2 1\nn 1 s\nn 2 t\na 1 2", &["line 4", "arc"]);
    assert_refused("1 2 3\n2 3 x\n3 4 1", &["line 2", "\"x\"", "weight"]);
    assert_refused("1 2 3\n2 3 4\n3 4", &["line 3", "cut short"]);
    assert_refused("a,b,1\nb,d,#REF!\nd,a,1", &["line 2", "#REF!"]);
    assert_refused("a b\nb d\nd", &["line 3", "two vertices"]);
    assert_refused("p edge 4000000000 4000000000\ne 1 2", &["4000000000"]);
    let metis = Options::new().file_name("a.graph");
    assert_says("", Graph::read(b"3 2\n2\n1 3\n1", &metis), &["line 4", "both its ends"]);
    assert_says("", Graph::read(b"4 2\n2\n1 3\n2", &metis), &["4 vertices", "cut short"]);
}

#[test]
fn a_weight_counts_however_late_the_first_one_comes() {
    for top in ["", "from to weight\n"] {
        let path = String::from_iter((1..300).map(|vertex| format!("v{vertex} v{}\n", vertex + 1)));
        assert!(edges(&graph(&format!("{top}{path}v300 v1 7\n"))).ends_with(":1 v300-v1:7"));
    }
}
