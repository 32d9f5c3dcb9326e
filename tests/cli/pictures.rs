//! What `draw` shows, and what it refuses.

use crate::tool::{Lists, feed, run};

#[test]
fn the_poset_is_drawn_at_a_base_with_the_fewest_crossing_edges() {
    let marks = |svg: &str| {
        ["base", "plain", "cover", "crossing"]
            .map(|class| svg.matches(&format!("class=\"{class}\"")).count())
    };
    // Four pairs, with a triangle of exclusions and one more relation; the legend has one of each.
    assert_eq!(marks(&run("draw rooms.txt").exits(0).out), [5, 5, 7, 3]);
}

#[test]
fn the_median_graph_marks_the_optimum_that_was_asked_for() {
    let lists = Lists::of("rooms.txt");
    let all = lists.stable_matchings();
    let cheapest = all.iter().map(|matching| lists.cost(matching)).min().unwrap();
    let marked = |flags: &str| {
        let dot = run(&format!("draw rooms.txt --median --dot {flags}")).exits(0).out;
        assert_eq!(dot.matches("label=\"cost ").count(), all.len());
        dot.lines().filter(|line| line.contains("class=\"optimum\"")).collect::<String>()
    };
    assert!(marked("").contains(&format!("cost {cheapest}\\n")));
    assert!(marked("--together Gus Max").contains("Gus + Max"));
}

#[test]
fn a_picture_too_large_to_read_is_refused() {
    let lists = run("generate irving-leather 16").exits(0).out;
    feed("draw -", &lists).assert_refused("too large to read: 240 elements");
    feed("draw - --median", &lists).assert_refused("more than 200 stable matchings");
}
