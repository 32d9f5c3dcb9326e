//! Diagrams, read back from their SVG and DOT and compared with the definitions.

#![cfg(feature = "draw")]

mod support;

use std::collections::BTreeSet;

use mirror_poset::draw::{Diagram, EDGE_LIMIT, NODE_LIMIT};
use mirror_poset::poset::StoredPoset;
use mirror_poset::{Element, Error, MirrorPoset, Poset, Random, Subset, Violation, Workspace};
use support::posets::{Table, complete_closed_subsets, mask_of, stored, subset_of};

/// `(lower, upper, is marked as crossing)`.
fn dot_edges(dot: &str) -> BTreeSet<(usize, usize, bool)> {
    let edge = |line: &str| {
        let (lower, rest) = line.trim().strip_prefix('n')?.split_once(" -> n")?;
        let (upper, style) = rest.split_once(' ')?;
        Some((lower.parse().ok()?, upper.parse().ok()?, style.contains("crossing")))
    };
    dot.lines().filter_map(edge).collect()
}

#[derive(Debug)]
struct Shape {
    text: String,
    class: String,
    x: std::ops::Range<f64>,
    y: std::ops::Range<f64>,
}

impl Shape {
    fn holds(&self, (x, y): (f64, f64), margin: f64) -> bool {
        let within =
            |span: &std::ops::Range<f64>, at| span.start - margin < at && at < span.end + margin;
        within(&self.x, x) && within(&self.y, y)
    }
}

/// The boxes of a well-formed document, and points along each of its edges.
fn read_svg(svg: &str) -> (Vec<Shape>, Vec<Vec<(f64, f64)>>) {
    let document = roxmltree::Document::parse(svg).expect("well-formed XML");
    let root = document.root_element();
    let number =
        |node: roxmltree::Node, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let groups =
        root.children().filter(|node| node.has_tag_name("g") && !node.has_attribute("class"));
    let shapes = groups.map(|group| {
        let rect = group.first_child().unwrap();
        let lines: Vec<_> = group.children().filter_map(|node| node.text()).collect();
        let (x, y) = (number(rect, "x"), number(rect, "y"));
        let (x, y) = (x..x + number(rect, "width"), y..y + number(rect, "height"));
        assert!(x.start > 0.0 && x.end < number(root, "width"), "a box leaves the page");
        assert!(y.start > 0.0 && y.end < number(root, "height"), "a box leaves the page");
        Shape { text: lines.join("\n"), class: rect.attribute("class").unwrap().into(), x, y }
    });
    let paths = root.children().filter_map(|node| node.attribute("d"));
    (shapes.collect(), paths.map(points_along).collect())
}

fn points_along(path: &str) -> Vec<(f64, f64)> {
    let mut points: Vec<(f64, f64)> = Vec::new();
    for command in path.replace('V', ",V").replace('C', ",C").split(',') {
        let values: Vec<f64> = command[1..].split(' ').map(|v| v.parse().unwrap()).collect();
        let (x, y) = points.last().copied().unwrap_or_default();
        let steps = (1..=16).map(|step| f64::from(step) / 16.0);
        let cubic = |t: f64, [a, b, c, d]: [f64; 4]| {
            let s = 1.0 - t;
            s * s * s * a + 3.0 * s * t * (s * b + t * c) + t * t * t * d
        };
        match values[..] {
            [x, y] => points.push((x, y)),
            [end] => points.extend(steps.map(|t| (x, y + t * (end - y)))),
            [a, b, c, d, e, f] => {
                points.extend(steps.map(|t| (cubic(t, [x, a, c, e]), cubic(t, [y, b, d, f]))))
            }
            _ => panic!("unknown command {command}"),
        }
    }
    points
}

/// The boxes that each edge joins, once it is checked that nothing overlaps.
fn svg_edges(shapes: &[Shape], paths: &[Vec<(f64, f64)>]) -> BTreeSet<(usize, usize)> {
    for (index, a) in shapes.iter().enumerate() {
        for b in &shapes[..index] {
            let apart = |a: &std::ops::Range<f64>, b: &std::ops::Range<f64>| {
                a.end < b.start || b.end < a.start
            };
            assert!(apart(&a.x, &b.x) || apart(&a.y, &b.y), "{a:?} overlaps {b:?}");
        }
    }
    let ends = paths.iter().map(|points| {
        let inside = |&point: &(f64, f64)| shapes.iter().any(|shape| shape.holds(point, -0.2));
        assert!(!points.iter().any(inside), "an edge runs through a box");
        let touched = |point| shapes.iter().position(|shape| shape.holds(point, 0.2)).unwrap();
        (touched(points[0]), touched(points[points.len() - 1]))
    });
    ends.collect()
}

fn evens(poset: &impl Poset) -> Subset<'static> {
    let count = poset.element_count();
    Subset::from_elements(count, (0..count).step_by(2).map(Element::new), &Workspace::heap())
        .unwrap()
}

fn hasse(poset: &StoredPoset<'_>, label: &str) -> Result<Diagram<'static>, Error> {
    Diagram::hasse(poset, &evens(poset), |_| label, &Workspace::heap())
}

fn median_graph(poset: &StoredPoset<'_>) -> Result<Diagram<'static>, Error> {
    Diagram::median_graph(poset, &evens(poset), &evens(poset), |_| "", &Workspace::heap())
}

#[test]
fn a_hasse_diagram_shows_each_cover_and_marks_those_that_leave_the_base() {
    let mut random = Random::new(1);
    let mut crossing = 0;
    for _ in 0..150 {
        let poset = Table::random(7, &mut random);
        let bases = complete_closed_subsets(&poset);
        let base = subset_of(&poset, bases[random.below(bases.len())]);
        let in_base = |index| base.contains(Element::new(index));
        let label =
            |element: Element| "wide\n".repeat(element.index() % 3) + &"x".repeat(element.index());
        let diagram = Diagram::hasse(&poset, &base, label, &Workspace::heap()).unwrap();

        let all = || 0..poset.element_count();
        let below = |a, b| a != b && poset.is_below(a, b);
        let covers: BTreeSet<_> = (all().flat_map(|a| all().map(move |b| (a, b))))
            .filter(|&(a, b)| below(a, b) && !all().any(|c| below(a, c) && below(c, b)))
            .collect();
        let marked: BTreeSet<_> =
            covers.iter().map(|&(a, b)| (a, b, in_base(a) != in_base(b))).collect();
        assert_eq!(dot_edges(&diagram.dot().to_string()), marked);
        crossing += marked.iter().filter(|edge| edge.2).count();

        let (shapes, paths) = read_svg(&diagram.svg().to_string());
        assert_eq!((svg_edges(&shapes, &paths), paths.len()), (covers.clone(), covers.len()));
        for low in base.iter() {
            let (shape, mirror) = (&shapes[low.index()], &shapes[poset.dual(low).index()]);
            assert_eq!((&shape.x, &*shape.class), (&mirror.x, "base"));
            assert!(all().all(|high| in_base(high) || shapes[high].y.end < shape.y.start));
        }
    }
    assert!(crossing > 100, "the posets must have crossing edges");
}

#[test]
fn a_median_graph_joins_the_subsets_that_differ_in_one_pair() {
    let mut random = Random::new(2);
    for _ in 0..60 {
        let poset = Table::random(5, &mut random);
        let all = complete_closed_subsets(&poset);
        let [base, best] = [(); 2].map(|()| all[random.below(all.len())]);
        let (root, optimum) = (subset_of(&poset, base), subset_of(&poset, best));
        let diagram = Diagram::median_graph(&poset, &root, &optimum, mask_of, &Workspace::heap());

        let (shapes, paths) = read_svg(&diagram.unwrap().svg().to_string());
        let mask = |index: usize| shapes[index].text.parse::<u64>().unwrap();
        let apart = |a: u64, b: u64| (a ^ b).count_ones();
        let expected: BTreeSet<_> = (all.iter().flat_map(|&a| all.iter().map(move |&b| (a, b))))
            .filter(|&(a, b)| apart(a, b) == 2 && apart(a, base) < apart(b, base))
            .collect();
        let drawn = svg_edges(&shapes, &paths).into_iter().map(|(a, b)| (mask(a), mask(b)));
        assert_eq!((drawn.collect::<BTreeSet<_>>(), shapes.len()), (expected, all.len()));
        assert!((0..shapes.len()).all(|i| (shapes[i].class == "optimum") == (mask(i) == best)));
    }
}

#[test]
fn a_tree_is_drawn_with_no_edge_across_another() {
    let mut names: Vec<usize> = (0..31).map(|pair| 2 * pair).collect();
    Random::new(3).shuffle(&mut names);
    let tree = stored(31, (1..31).map(|child| (names[(child - 1) / 2], names[child])));
    let (_, paths) = read_svg(&hasse(&tree, "node").unwrap().svg().to_string());
    let ends: Vec<_> = paths.iter().map(|points| (points[0], points[points.len() - 1])).collect();
    assert_eq!(ends.len(), 60);
    for (a, b) in ends.iter().flat_map(|a| ends.iter().map(move |b| (a, b))) {
        let same_gap = a.0.1 == b.0.1;
        assert!(!(same_gap && a.0.0 < b.0.0 && a.1.0 > b.1.0), "{a:?} crosses {b:?}");
    }
}

#[test]
fn labels_stay_text() {
    let text = "</text><script>\"&amp;\\N]]>\n\u{1b}[2J\0\u{202e}\u{ffff}";
    let diagram = hasse(&stored(1, []), text).unwrap().title(text);
    let shown = r"\u{1b}[2J\u{0}\u{202e}\u{ffff}";

    let svg = diagram.svg().to_string();
    assert_eq!(read_svg(&svg).0[0].text, format!("</text><script>\"&amp;\\N]]>\n{shown}"));
    assert!(!svg.contains("<script"));
    let quoted = format!(r#"</text><script>\"&amp;amp;\\N]]>\n{}"#, shown.replace('\\', r"\\"));
    assert_eq!(diagram.dot().to_string().matches(&quoted).count(), 3);
}

#[test]
fn long_labels_are_cut_with_an_ellipsis() {
    let shown = |text: String| {
        read_svg(&hasse(&stored(1, []), &text).unwrap().svg().to_string()).0.remove(0).text
    };
    assert_eq!(shown("é".repeat(64)), "é".repeat(64));
    assert_eq!(shown("é".repeat(500) + "\nnext"), "é".repeat(64) + "…\nnext");
    assert_eq!(shown("a\n".repeat(100)), "a\n".repeat(11) + "a…");
    assert!(shown(("界".repeat(40) + "\n").repeat(11)).ends_with("界…"));
}

#[test]
fn the_limits_are_reached_and_not_passed() {
    let chain = |pairs| stored(pairs, (1..pairs).map(|pair| (2 * pair - 2, 2 * pair)));
    let limit_of = |diagram: Result<Diagram, Error>| match diagram {
        Err(Error::TooLarge { limit, .. }) => Some(limit as usize),
        other => read_svg(&other.unwrap().svg().to_string()).0.len().checked_sub(NODE_LIMIT + 1),
    };
    assert_eq!(limit_of(hasse(&chain(NODE_LIMIT / 2), "")), None);
    assert_eq!(limit_of(hasse(&chain(NODE_LIMIT / 2 + 1), "")), Some(NODE_LIMIT));
    assert_eq!(limit_of(median_graph(&chain(NODE_LIMIT - 1))), None);
    assert_eq!(limit_of(median_graph(&chain(NODE_LIMIT))), Some(NODE_LIMIT));
    assert_eq!(limit_of(median_graph(&stored(90, []))), Some(NODE_LIMIT));

    let dense = |top: usize| {
        stored(15 + top, (0..15).flat_map(|a| (15..15 + top).map(move |b| (2 * a, 2 * b))))
    };
    assert_eq!(limit_of(hasse(&dense(20), "")), None);
    assert_eq!(limit_of(hasse(&dense(21), "")), Some(EDGE_LIMIT));
}

#[test]
fn an_empty_poset_is_drawn() {
    let empty = stored(0, []);
    assert!(read_svg(&hasse(&empty, "").unwrap().svg().to_string()).0.is_empty());
    assert_eq!(read_svg(&median_graph(&empty).unwrap().svg().to_string()).0.len(), 1);
}

#[test]
fn a_base_that_is_not_closed_is_refused() {
    let poset = stored(2, [(1, 2)]);
    for diagram in [hasse(&poset, ""), median_graph(&poset)] {
        assert!(matches!(diagram, Err(Error::Violation(Violation::NotClosed { .. }))));
    }
}
