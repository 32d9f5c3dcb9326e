//! Each verb's answer on the sample files, against brute force and published values.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::tool::{Lists, Pairs, feed, pair, pairs, run, sample, save};

fn solved(flags: &str) -> Pairs {
    pairs(&run(&format!("solve rooms.txt --json {flags}")).exits(0).json()["pairs"])
}

#[test]
fn solve_is_optimal_under_each_objective_and_strategy() {
    let lists = Lists::of("rooms.txt");
    let all = lists.stable_matchings();
    let worst_first =
        |matching: &Pairs| lists.ranks(matching).into_iter().rev().collect::<Vec<_>>();
    type Key<'a> = &'a dyn Fn(&Pairs) -> Vec<usize>;
    let keys: [(&str, Key<'_>); 4] = [
        ("egalitarian", &|matching| vec![lists.cost(matching)]),
        ("rank-maximal", &|matching| lists.ranks(matching)),
        ("generous", &worst_first),
        ("min-regret", &|matching| worst_first(matching)[..1].to_vec()),
    ];
    for (objective, key) in keys {
        for strategy in ["auto", "crossing"] {
            let best = solved(&format!("--objective {objective} --strategy {strategy}"));
            assert!(all.contains(&best));
            assert_eq!(Some(key(&best)), all.iter().map(key).min(), "{objective}, {strategy}");
        }
    }
}

#[test]
fn constraints_are_met_at_the_least_cost_or_explained() {
    let lists = Lists::of("rooms.txt");
    let all = lists.stable_matchings();
    for [a, b] in all.iter().flatten().collect::<BTreeSet<_>>() {
        for (flag, wanted) in [("together", true), ("apart", false)] {
            let allowed: Vec<_> =
                all.iter().filter(|m| m.contains(&pair(a, b)) == wanted).collect();
            let best = solved(&format!("--{flag} {a} {}", b.to_lowercase()));
            assert!(allowed.contains(&&best));
            assert_eq!(Some(lists.cost(&best)), allowed.iter().map(|m| lists.cost(m)).min());
        }
    }
    let answer = run("solve rooms.txt --together Ann Oz --apart Ann Oz --json").exits(1).json();
    assert_eq!(
        answer["conflict"],
        json!({"constraint": "apart", "pair": ["Ann", "Oz"], "fails_alone": false})
    );
    assert!(
        run("solve rooms.txt --together Ann Gus")
            .exits(1)
            .out
            .contains("Ann and Gus are a pair in none")
    );
}

#[test]
fn each_side_can_have_its_optimum() {
    // In this Latin square each side can have all its first choices.
    let best = |side| run(&format!("solve sides.txt --json --objective {side}")).exits(0).json();
    assert_eq!(best("first-side")["pairs"], json!([["A1", "B1"], ["A2", "B2"], ["A3", "B3"]]));
    assert_eq!(best("second-side")["pairs"], json!([["A1", "B3"], ["A2", "B1"], ["A3", "B2"]]));
    assert_eq!(best("first-side")["cost"], 12);
}

#[test]
fn decimals_and_wide_integers_are_printed_exactly() {
    save("two.txt", "a: b\nb: a\n");
    let cost = |rows| feed("solve saved/two.txt --costs - --json", rows).exits(0).out;
    assert!(cost("a,b,0.1\nb,a,0.2\n").contains(r#""cost":0.3,"#));
    assert!(
        cost("a,b,-1000000000000000000.25\nb,a,0\n")
            .contains(r#""lower_bound":-1000000000000000000.25,"#)
    );
    let formula = format!("h -1 0\n{}", format!("{} 1 0\n", i64::MAX).repeat(3));
    assert!(
        feed("solve - --json", &formula).exits(0).out.contains(r#""cost":27670116110564327421,"#)
    );
}

#[test]
fn enumerate_count_and_analyze_agree_with_brute_force() {
    let lists = Lists::of("rooms.txt");
    let all = lists.stable_matchings();
    let lines = run("enumerate rooms.txt --json").exits(0).out;
    let listed = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let listed: BTreeSet<_> =
        listed.map(|line| (pairs(&line["pairs"]), line["cost"].to_string())).collect();
    assert_eq!(listed, all.iter().map(|m| (m.clone(), lists.cost(m).to_string())).collect());
    assert_eq!(run("enumerate rooms.txt").exits(0).out.lines().count(), all.len());
    assert_eq!(run("enumerate rooms.txt --limit 2").exits(0).out.lines().count(), 2);
    assert_eq!(run("count rooms.txt").exits(0).out, format!("{}\n", all.len()));

    let analysis = run("analyze rooms.txt --json").exits(0).json();
    assert_eq!(pairs(&analysis["stable_pairs"]), all.iter().flatten().cloned().collect());
    let unique = feed("analyze - --json", "a: b c\nb: a\nc: a\n").exits(0).json();
    assert_eq!(
        (&unique["fixed_pairs"], &unique["unmatched"]),
        (&json!([["a", "b"]]), &json!(["c"]))
    );
}

#[test]
fn a_formula_is_solved_listed_and_realized() {
    let text = sample("plan.wcnf");
    let cost = |mask: u32| {
        let clauses = text
            .lines()
            .filter(|line| !line.starts_with('c'))
            .map(|line| line.split_once(' ').unwrap());
        let holds =
            |literal: i32| literal != 0 && (mask >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
        let failed =
            clauses.filter(|(_, clause)| !clause.split(' ').any(|l| holds(l.parse().unwrap())));
        failed.map(|(weight, _)| weight.parse::<i64>().ok()).sum::<Option<i64>>()
    };
    let mut costs: Vec<_> = (0..64).filter_map(cost).collect();
    costs.sort_unstable();
    let listed = |lines: String| {
        let mut costs: Vec<i64> =
            lines.lines().map(|line| line.split(':').next().unwrap().parse().unwrap()).collect();
        costs.sort_unstable();
        costs
    };
    assert_eq!(run("solve plan.wcnf --json").exits(0).json()["cost"], costs[0]);
    assert_eq!(listed(run("enumerate plan.wcnf").exits(0).out), costs);

    let lists = run("generate realized plan.wcnf --weighted").exits(0).out;
    let sums = listed(feed("enumerate -", &lists).exits(0).out);
    assert_eq!(sums.iter().map(|sum| sum - sums[0] + costs[0]).collect::<Vec<_>>(), costs);
    // Three features that exclude each other form an odd cycle, which one mirror pair must cross.
    for analysis in [run("analyze plan.wcnf --json"), feed("analyze - --json", &lists)] {
        let analysis = analysis.exits(0).json();
        assert_eq!(
            ["dual_pairs", "cover_edges", "crossing_edges"].map(|key| analysis[key].clone()),
            [6, 12, 2]
        );
    }
}

#[test]
fn having_no_solution_comes_with_its_proof() {
    let answer = run("solve circle.txt --json").exits(1).json();
    assert_eq!(answer["partition"], json!([["Ann", "Bob", "Cy"], ["Dee"], ["Eli", "Fay"]]));
    let blocking = Lists::of("circle.txt").blocking(&pairs(&answer["pairs"]));
    assert!(blocking.iter().all(|pair| pair.iter().any(|agent| *agent == answer["left_out"][0])));
    assert!(run("analyze circle.txt").exits(1).out.contains("Ann → Bob → Cy → Ann"));
    assert!(run("solve circle.txt --csv").exits(1).err.contains("No stable matching"));
    assert_eq!(run("count circle.txt --json").exits(0).json()["count"], "0");
    assert_eq!(run("enumerate circle.txt").exits(1).out + &run("draw circle.txt").exits(1).out, "");

    let cycle = feed("solve - --json", "h 1 0\nh -1 0\n").exits(1).json()["contradiction"].clone();
    assert!(cycle == json!([1, -1]) || cycle == json!([-1, 1]), "{cycle}");
}

#[test]
fn check_reads_each_form_that_solve_writes() {
    let lists = Lists::of("rooms.txt");
    let (generous, best) = (lists.cost(&solved("--objective generous")), lists.cost(&solved("")));
    for form in ["", "--json", "--csv"] {
        let written = run(&format!("solve rooms.txt --objective generous {form}")).exits(0).out;
        let verdict = feed("check rooms.txt - --json", &written).exits(0).json();
        assert_eq!(
            ["cost", "optimum", "gap"].map(|key| verdict[key].clone()),
            [generous, best, generous - best]
        );

        let written = run(&format!("solve circle.txt {form}")).exits(1).out;
        assert_eq!(
            feed("check circle.txt - --json", &written).exits(1).json()["optimum"],
            Value::Null
        );
    }
}

#[test]
fn check_names_every_blocking_pair_with_its_ranks() {
    let matching = Pairs::from([pair("Ann", "Ida"), pair("Bob", "Kit"), pair("Gus", "Jo")]);
    let text = "Ann Ida\nBob Kit\nGus Jo\n";
    let verdict = feed("check rooms.txt - --json", text).exits(1).json();
    let blocking = verdict["blocking_pairs"].as_array().unwrap();
    let named = blocking.iter().map(|entry| entry["pair"].clone()).collect();
    assert_eq!(pairs(&named), Lists::of("rooms.txt").blocking(&matching));
    assert_eq!(
        blocking[0],
        json!({"pair": ["Ann", "Oz"], "ranks": [1, 3], "partner_ranks": [5, null]})
    );
    assert!(
        feed("check rooms.txt -", text)
            .exits(1)
            .out
            .contains("Ann prefers Oz (rank 1) to Ida (rank 5)")
    );
}

#[test]
fn generated_files_follow_their_seed_and_read_back() {
    for family in ["uniform 12", "incomplete 12", "marriage 6", "mallows 12", "euclidean 12"] {
        let file = |seed| run(&format!("generate {family} --seed {seed}")).exits(0).out;
        assert!(file(1) == file(1) && file(1) != file(2), "{family}");
        assert_eq!(feed("count -", &file(1)).exits(0).err, "", "{family}");
    }
    let marriage = run("generate marriage 5").exits(0).out;
    feed("solve - --objective second-side", &marriage).exits(0);
    // Irving and Leather, SIAM Journal on Computing, 1986.
    assert_eq!(feed("count -", &run("generate irving-leather 16").out).exits(0).out, "195472\n");
}
