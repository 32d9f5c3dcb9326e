//! Every pair of `solve`'s options, on each kind of input: each is honoured or refused.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::tool::{Pairs, pair, pairs, run, save};

/// A name, its contents, and the arguments that it needs.
const INPUTS: [(&str, &str, &str); 6] = [
    (
        "strict.txt",
        "Ann: Xi Yu\nBob: Yu Xi\nCy: Xi\nXi: Bob Ann Cy\nYu: Ann Bob\nZed (2): Ann\n",
        "",
    ),
    (
        "tied.txt",
        "Ann: (Xi Yu)\nBob: Xi Yu Zed\nCy: Xi\nXi: (Ann Bob Cy)\nYu: (Ann Bob)\nZed (2): Bob\n",
        "--lottery 1",
    ),
    ("odd.txt", "Ann: Xi Yu\nXi: Yu Ann\nYu: Ann Xi\nBob: Xi\nCy: Ann\nZed: Ann\n", ""),
    ("formula.wcnf", "h 1 2 0\n3 -1 0\n2 -2 0\n", ""),
    ("cut.edges", "a b 2\nc b 5\nb d 4\na c 1\n", "--problem min-cut --source a --sink d"),
    ("cover.edges", "a b\nb c\n", "--problem vertex-cover"),
];

/// What each agent pays for any partner.
const COST: i64 = 100;

/// Arguments, and whether an answer shows that they were obeyed.
struct Row(&'static str, fn(&Answer) -> bool);

const OPTIONS: [Row; 17] = [
    Row("--objective generous", |answer| answer.if_solved(|json| json["objective"] == "generous")),
    Row("--objective second-side", |answer| {
        answer.if_solved(|json| json["objective"] == "second-side")
    }),
    Row("--objective balanced", |answer| answer.if_solved(|json| json["value"].is_number())),
    Row("--costs saved/options-costs.csv", |answer| {
        answer.if_solved(|json| json["cost"] == 2 * COST * answer.pairs("pairs").len() as i64)
    }),
    Row("--together Ann Yu", |answer| {
        answer.all_pairs_or_none(|all| all.contains(&pair("Ann", "Yu")))
    }),
    Row("--apart Ann Xi", |answer| {
        answer.all_pairs_or_none(|all| !all.contains(&pair("Ann", "Xi")))
    }),
    Row("--apart Cy Zed", |answer| {
        answer.all_pairs_or_none(|all| !all.contains(&pair("Cy", "Zed")))
    }),
    Row("--strategy crossing", |answer| answer.json.get("cost").is_some() && !answer.is_of_graph),
    Row("--lottery 1", |answer| (answer.json["lottery"] == 1) == answer.has_ties),
    Row("--allow-blocking", |answer| answer.json["blocking_pairs"].is_array()),
    Row("--place-most", |answer| {
        answer.if_solved(|json| json["placed"] == answer.pairs("pairs").len())
    }),
    Row("--pair-rest", |answer| {
        answer.all_pairs_or_none(|_| answer.json["extra_pairs"].is_array())
    }),
    Row("--time-limit 600", |answer| answer.json["status"] != "feasible"),
    Row("--source a", |answer| answer.json["value"].is_number()),
    Row("--undirected", |answer| answer.json["value"] == 3),
    Row("--json", |answer| answer.json["status"].is_string()),
    Row("--csv", |answer| answer.table.as_ref() == Some(&answer.all_pairs())),
];

struct Answer {
    json: Value,
    /// The pairs of `--csv`, if that was given.
    table: Option<Pairs>,
    has_ties: bool,
    is_of_graph: bool,
}

impl Answer {
    fn is_unsolved(&self) -> bool {
        self.json["status"] == "unsolvable" || self.json["status"] == "unknown"
    }

    fn if_solved(&self, holds: impl Fn(&Value) -> bool) -> bool {
        self.is_unsolved() || (self.json["pairs"].is_array() && holds(&self.json))
    }

    fn pairs(&self, field: &str) -> Pairs {
        self.json.get(field).map(pairs).unwrap_or_default()
    }

    fn all_pairs(&self) -> Pairs {
        &self.pairs("pairs") | &self.pairs("extra_pairs")
    }

    /// Any pairs that are shown count, even beside a proof that none are stable.
    fn all_pairs_or_none(&self, holds: impl Fn(&Pairs) -> bool) -> bool {
        if self.json["pairs"].is_array() { holds(&self.all_pairs()) } else { self.is_unsolved() }
    }
}

fn flags(arguments: &str) -> impl Iterator<Item = &str> {
    arguments.split_whitespace().filter(|word| word.starts_with("--"))
}

/// `None` if it is refused, which must name one of the options.
fn answer(name: &str, needed: &str, options: [&str; 2]) -> Option<Answer> {
    let added = options.into_iter().filter(|&option| !needed.contains(option));
    let given = Vec::from_iter(added.chain([needed])).join(" ");
    let solve = |arguments: &str| run(&format!("solve saved/options-{name} {arguments}"));
    let mut result = solve(&given);
    if result.code == 2 {
        let names_one = flags(&options.join(" ")).any(|flag| result.err.contains(flag));
        let lacks_agent = given.contains("--costs") && result.err.contains("options-costs.csv");
        assert!(result.out.is_empty() && (names_one || lacks_agent), "{name} {given}: {result:?}");
        return None;
    }
    let table = given.contains("--csv").then(|| {
        let rows = result.out.lines().skip(1).map(|row| Vec::from_iter(row.split(',')));
        rows.filter(|row| !row[1].is_empty()).map(|row| pair(row[0], row[1])).collect()
    });
    if !given.contains("--json") {
        result = solve(&(given.replace("--csv", "") + " --json")).exits(result.code);
    }
    let (has_ties, is_of_graph) = (needed.contains("--lottery"), needed.contains("--problem"));
    Some(Answer { json: result.json(), table, has_ties, is_of_graph })
}

#[test]
fn each_of_two_options_is_honoured_or_refused() {
    let mut honoured = BTreeSet::new();
    for (name, contents, needed) in INPUTS {
        save(&format!("options-{name}"), contents);
        let lists = contents.lines().filter_map(|line| line.split_once(':'));
        let entries = lists.flat_map(|(owner, list)| {
            let owner = owner.trim_end_matches(" (2)");
            let others = list.split([' ', '(', ')']).filter(|other| !other.is_empty());
            others.map(move |other| format!("{owner},{other},{COST}\n"))
        });
        save("options-costs.csv", &String::from_iter(entries));
        for (at, first) in OPTIONS.iter().enumerate() {
            for second in &OPTIONS[..at] {
                let Some(answer) = answer(name, needed, [first.0, second.0]) else { continue };
                for Row(option, holds) in [first, second] {
                    assert!(
                        holds(&answer),
                        "{name} {} {}: {option} in {}",
                        first.0,
                        second.0,
                        answer.json
                    );
                    honoured.insert(*option);
                }
            }
        }
    }
    assert_eq!(honoured, OPTIONS.iter().map(|row| row.0).collect());
}

#[test]
fn the_table_has_every_option_of_solve() {
    let help = run("solve -h").exits(0).out;
    let (_, options) = help.split_once("Options:").unwrap();
    let (options, _) = options.split_once("Reading the files:").unwrap();
    let tested = OPTIONS.iter().map(|row| row.0).chain(INPUTS.map(|(.., needed)| needed));
    let tested: BTreeSet<_> = tested.flat_map(flags).collect();
    let listed = options.lines().filter_map(|line| line.split_whitespace().next());
    let listed: BTreeSet<_> = listed.flat_map(flags).collect();
    assert!(listed.contains("--json") && listed.is_subset(&tested), "{listed:?}");
}
