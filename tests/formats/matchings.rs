//! Matchings, written and read.

use mirror_poset::formats::{self, Preferences, Printable};
use mirror_poset::roommates::{Agent, Matching};
use mirror_poset::{Random, Workspace};

use crate::{assert_says, read};

const LISTS: &str = "Ida Moe: Jon, Kit\nJon: Ida Moe\nKit: Lu, Ida Moe\nLu: Kit, Jon\nMax:";

fn matching_of(lists: &Preferences, pairs: &[(usize, usize)]) -> Matching<'static> {
    let pairs = pairs.iter().map(|&(a, b)| (Agent::new(a), Agent::new(b)));
    Matching::from_pairs(lists.instance(), pairs, &Workspace::heap()).unwrap()
}

#[test]
fn pairs_typed_by_hand_are_read() {
    let lists = read(LISTS);
    for file in [
        "Ida Moe Jon\nKit Lu",
        "# pairs, by hand\nida moe - jon  # sure\n\n  Lu & Kit\nMax\n",
        "Ida Moe: Jon\nJon: Ida Moe\nKit and Lu",
        "Ida Moe,Jon\nKit,Lu\nMax,",
        "Spring,,\nroom,partner,agent\n12,Jon,Ida Moe\n14,Kit,Lu",
        "Ida Moe + Jon # early, quiet\nKit / Lu",
        "Room,Person 1,Person 2\n12,Ida Moe,Jon\n14,Kit,Lu\n15,Max,-",
        "| one | other |\n|---|---|\n| Ida Moe | Jon |\n| Kit | Lu |",
        "agent,partner,rank,rent\n,,place,euros\nIda Moe,Jon,1,90\nKit,Lu,1,80",
        ",partner,room\nIda Moe,Jon,12\nKit,Lu,14",
        "First;Second;Room\nIda Moe;Jon;12\nKit;Lu;14",
        "{\"cost\": 4, \"pairs\": [[\"Ida Moe\", \"Jon\"], [\"Lu\", \"Kit\"]], \"unmatched\": [\"Max\"]}",
        "[[\"Ida Moe\", \"Jon\"], [\"Lu\", \"Kit\"]]",
    ] {
        let found = formats::read_matching(file.as_bytes(), &lists).expect(file);
        assert_eq!(found, matching_of(&lists, &[(0, 1), (2, 3)]), "{file}");
    }
}

#[test]
fn what_is_no_matching_is_refused() {
    let lists = read(LISTS);
    for (file, parts) in [
        ("Kit Lu\nIda Moe + Kit", ["line 2", "\"Kit\" is repeated from line 1"]),
        ("Max\nLu Jon", ["line 2", "\"Jon\" does not list \"Lu\""]),
        ("x,y\nz,w", ["line 1", "\"x\" is not in"]),
        ("Ida Moe Jon\nKit,Lu", ["line 1", "Ida Moe Jon"]),
        ("Ida Moe & Jon\nKit,Lu", ["line 1", "Ida Moe & Jon"]),
        ("Mrs Moe,Jonathan\nKit,Lu", ["line 1", "may be a header"]),
        ("Room,A,B,C\n12,Kit,Lu,Jon", ["line 2", "only two"]),
        ("Kit Kit", ["line 1", "does not list"]),
        ("Kitt,Lou\nIda Moe,Jon", ["line 1", "mean \"Kit\""]),
        ("Kit Lu Jon", ["line 1", "a pair"]),
        ("Kit,Lu,Jon", ["line 1", "only two"]),
        ("{\"status\": \"unsolvable\"}", ["expected", "pairs"]),
        ("\n", ["file", "empty"]),
    ] {
        assert_says(file, formats::read_matching(file.as_bytes(), &lists), &parts);
    }
}

/// Five different names, made of pieces that mean something to some reader.
fn awkward_names(random: &mut Random) -> Vec<String> {
    const PIECES: &[&str] = &[
        "a", "b", "1", "agent", "partner", " ", "  ", "+", " + ", "-", "=", "@", "'", "\"", "#",
        " # ", "//", ",", ";", "|", ":", "\t", "\n", "\r", "\x1b", "\\", "\\u{1b}", "{", "[", "é",
        "花", "\u{a0}", "\u{200b}", "sep=", "```", "%PDF-", "and",
    ];
    let mut names = Vec::new();
    while names.len() < 5 {
        let name: String =
            (0..=random.below(3)).map(|_| PIECES[random.below(PIECES.len())]).collect();
        let is_trimmed = name.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}') == name;
        if is_trimmed && !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

fn json_string(text: &str) -> String {
    format!("\"{}\"", text.encode_utf16().map(|unit| format!("\\u{unit:04x}")).collect::<String>())
}

#[test]
fn written_matchings_read_back_whatever_the_names() {
    let mut random = Random::new(1);
    for _ in 0..3000 {
        let names = awkward_names(&mut random);
        let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(|agent| json_string(&names[agent]));
        let lists = read(format!("{{{a}: [{b}], {b}: [{a}], {c}: [{d}], {d}: [{c}], {e}: []}}"));
        let matching = matching_of(&lists, &[(0, 1), (2, 3)][..random.below(3)]);
        let mut text =
            if matching.regret() == 0 { b"# No pairs, sadly\n".to_vec() } else { Vec::new() };
        let mut table = Vec::new();
        formats::write_pairs(&mut text, &matching, lists.names()).unwrap();
        formats::write_csv(&mut table, &matching, lists.names()).unwrap();
        for file in [text, table].map(|file| String::from_utf8(file).unwrap()) {
            assert!(!file.contains(|c: char| c.is_control() && c != '\n'), "{file:?}");
            assert!(!file.lines().any(|line| {
                line.strip_prefix('"').unwrap_or(line).starts_with(['=', '+', '-', '@'])
            }));
            let found =
                formats::read_matching(file.as_bytes(), &lists).map_err(|error| error.to_string());
            assert_eq!(found.as_ref(), Ok(&matching), "{names:?}\n{file}");
        }
    }
}

#[test]
fn padding_counts_columns() {
    assert_eq!(format!("{:5}|", Printable::new("花e\u{301}")), "花e\u{301}  |");
}

#[test]
fn the_names_of_another_instance_are_refused() {
    let (three, two) = (read("a:\nb: c\nc: b"), read("a: b\nb: a"));
    let matching = formats::read_matching(b"b c", &three).unwrap();
    for refused in [
        formats::write_pairs(Vec::new(), &matching, two.names()),
        formats::write_csv(Vec::new(), &matching, two.names()),
    ] {
        assert_eq!(refused.unwrap_err().to_string(), "2 names were given, but 3 are needed");
    }
}

#[test]
fn a_cell_that_is_a_name_is_not_cut_into_two() {
    let lists = read("a b,\na,b\nb,a\n");
    let matching = formats::read_matching(b"agent,partner\na b,\n", &lists).unwrap();
    assert_eq!(matching.pairs().count(), 0);
}
