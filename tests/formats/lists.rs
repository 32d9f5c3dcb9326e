//! The named, numbered, two-sided and JSON forms.

use mirror_poset::formats::{self, ErrorKind, Format, Options, Warning};
use mirror_poset::roommates::{Agent, Instance, Side};

use crate::{assert_all_read_as, assert_refused, assert_says, outline, read, read_with, warnings};

#[test]
fn named_lists_read_alike_however_they_are_typed() {
    assert_all_read_as(
        "Ida>Jon>Kit | Jon>Kit>Ida | Kit",
        &[
            "Ida: Jon Kit\nJon: Kit Ida\nKit:",
            "Ida:Jon Kit\rJon:Kit Ida\rKit:\r",
            "# floor: 2\n\n Ida :  Jon\tKit  # sure: yes, really\r\nJon: Kit Ida #x\nKit: # none\n",
            "Ida: Jon, Kit,\nJon: Kit,Ida\nKit: -\n",
            "Ida: Jon, Kit\nJon: Kit Ida\nKit: none\n",
            "Ida: Jon; Kit\nJon: Kit > Ida\nKit:\n",
            "Ida: [Jon, Kit]\nJon: [\"Kit\", \"Ida\"]\nKit: []\n",
            "Ida:\u{a0}JON\u{a0}kit\u{200b}\nJon\u{200b}： Kit Ida\nKit:\n\x1a",
            "Ida: (Jon) (Kit)\nJon: Kit Ida\nKit:\n",
            "Ida: ['Jon', 'Kit']\nJon: [“Kit”, ‘Ida’]\nKit: []\n",
            "Ida：Jon，Kit\nJon：Kit、Ida\nKit：\n",
            "# floor 2\n- Ida: Jon Kit\n- Jon: Kit Ida\n- Kit:\n",
            "{\"Ida\": [\"Jon\", \"Kit\"], \"Jon\": [\"Kit\", \"Ida\"], \"Kit\": null}",
            "3\nIda: Jon Kit\nJon: Kit Ida\nKit:\n",
            "```text\nIda: Jon Kit\nJon: Kit Ida\nKit:\n```\n",
        ],
    );
}

#[test]
fn names_may_hold_spaces_commas_colons_and_number_signs() {
    assert_all_read_as(
        "Ida Moe>Jon D'Or>Kit | Jon D'Or>Ida Moe | Kit>Ida Moe",
        &[
            "Ida Moe: Jon D'Or, Kit\nJon D'Or: Ida Moe\nKit: Ida Moe",
            "Ida Moe: jon  d’or\tKIT\nJon D'Or: IdaMoe\nKit: ida\u{a0}moe",
            "\"Ida Moe\": \"Jon D'Or\" Kit\nJon D'Or: \"Ida Moe\"\nKit: Ida Moe",
        ],
    );
    assert_all_read_as(
        "Moe, Ida>Or, Jon>Li, Kit | Or, Jon>Moe, Ida | Li, Kit",
        &[
            "Moe, Ida: Or, Jon; Li, Kit\nOr, Jon: Moe, Ida\nLi, Kit:",
            "Moe, Ida: \"Or, Jon\", \"Li, Kit\"\nOr, Jon: Moe, Ida\nLi, Kit:",
        ],
    );
    assert_all_read_as("a:1>a:2 | a:2>a:1", &["a:1: a:2\na:2: a:1", "a:1,a:2\na:2,a:1"]);
    assert_all_read_as("Bed #1>C# | C#>Bed #1", &["Bed #1: C# # yes\nC#: Bed #1"]);
    assert_all_read_as("c>h>p | h>c | p>c", &["c : h p\nh : c\np : c", "c\th\tp\nh\tc\np\tc"]);
    assert_refused("#1: b\nb: #1\nd: b", &["line 2", "#1", "ambiguous"]);
}

#[test]
fn the_exact_spelling_wins_and_a_loose_one_must_be_the_only_one() {
    let lists = read("al: Al\nAl: al STRASSE\nStraße: Al");
    assert_eq!(outline(&lists), "al>Al | Al>al>Straße | Straße>Al");
    assert!(matches!(lists.warnings(), [Warning::SimilarNames { .. }]));
    assert_refused("al: Jo\nAl: Jo\nJo: AL", &["line 3", "\"AL\" may be \"al\" or \"Al\""]);
    assert_all_read_as("Zoé>Jo | Jo>Zoé", &["Zoé: Jo\nJo: ZOE\u{301}"]);
    assert_all_read_as("007>08 | 08>007", &["007: 8\n08: 7.0"]);
    assert_refused("1,12,2\n2,1\n12,1 2", &["line 3", "tie"]);
}

#[test]
fn faulty_lists_are_refused_with_line_and_name() {
    assert_refused(
        "Ida: Jon\n\nJon: Ida Kti\nKit:",
        &["line 3", "\"Kti\"", "mean \"Kit\"", "--allow-missing"],
    );
    assert_refused("Ida Moe: Jon\nJon: Ida", &["line 2", "mean \"Ida Moe\""]);
    assert_refused("Ida: Jon\nJon: Ida ida", &["line 2", "\"ida\" is repeated"]);
    assert_refused("Ida: Jon\nJon: Ida Ida\nKit:", &["line 2", "\"Ida\" is repeated"]);
    assert_refused("Ida: Jon\nJon: Jon", &["line 2", "\"Jon\" is on their own list"]);
    assert_refused("Ida: Jon\nJon: Ida\nIda: Jon", &["line 3", "\"Ida\"", "line 1"]);
    assert_refused("Ida: Jon\nJon: Ida\nKit Ida", &["line 3", "colon"]);
    assert_refused("Ida: Jon\n: Ida", &["line 2", "name"]);
    assert_refused("4\nIda: Jon\nJon: Ida", &["4", "cut short"]);
    for empty in ["", " \n\n", "\u{feff}", "# nothing\n", "{}", "Name,Choice 1\n"] {
        assert_refused(empty, &["empty"]);
    }
}

#[test]
fn ties_are_refused_even_where_names_may_be_missing() {
    for tie in
        ["(b d)", "{b,d}", "e [b d]", "b = d", "b=d", "b/d", "e, b d", "e, b or d", "e > b, d"]
    {
        let file = format!("b: a\nd: a\ne: a\na: {tie}");
        assert_says(
            &file,
            read_with(&file, &Options::new().allow_missing(true)),
            &["line 4", "tie"],
        );
    }
    assert_refused("3\n(2 3)\n1\n1", &["line 2", "tie"]);
    assert_refused("{\"a\": [], \"d\": [],\n\"b\": [[\"a\", \"d\"]]}", &["line 2", "tie"]);
}

#[test]
fn missing_names_become_agents_only_on_request() {
    let lists =
        read_with("Ida: Lu Ann, Jon\nJon: lu ann", &Options::new().allow_missing(true)).unwrap();
    assert_eq!(outline(&lists), "Ida>Lu Ann>Jon | Jon>Lu Ann | Lu Ann");
    assert!(
        warnings(&lists).contains("\"Lu Ann\"")
            && warnings(&lists).contains("3 entries are one-sided")
    );
}

#[test]
fn an_empty_line_is_an_empty_list_unless_all_lists_are_there() {
    assert_all_read_as(
        "1>3 | 2 | 3>1",
        &[
            "3\n3\n\n1",
            "3 // agents\r\r\n3\r\r\n\r\r\n// note\r\r\n1 // last\r\r\n\r\r\n",
            "3,\n3,\n,\n1,\n",
        ],
    );
    assert_all_read_as(
        "1>2>3 | 2>1 | 3>1",
        &["\n3\n\n2 3\n\n1\n1\n\n", "3\t\n2\t3\n1\t\n1\t\n", "3\n2, 03\n1.0\n1\n\nFrom a book"],
    );
    assert_refused("3\n\n3\n\n1\n", &["line 5", "ambiguous"]);
    assert_refused("3\n2\n1\n", &["3 lists", "cut short"]);
    assert_refused("2\n2\n1\n1\n", &["2 lists", "has 3"]);
    assert_refused("2\n1\n1\n", &["line 2", "own list"]);
    assert_refused("2\n2\n3\n", &["line 3", "\"3\"", "1 to 2"]);
    assert_refused("4000000000\n2\n1\n", &["4000000000"]);
}

#[test]
fn two_sided_lists_keep_their_sides() {
    let file = "2\n1: 1 2\n2: 2\n\n2: 2 1\n1: 1\n\nsource: a book\n1987 edition\n";
    let lists = read(file);
    assert_eq!(outline(&lists), "A1>B1>B2 | A2>B2 | B1>A1 | B2>A2>A1");
    let sides = [1, 2].map(|agent| lists.instance().side(Agent::new(agent)));
    assert_eq!(sides, [Some(Side::First), Some(Side::Second)]);
    assert_all_read_as("A1>B2>B1 | B1>A1 | B2", &["1 2\n1: 2 1\n1: 1\n2:"]);
    assert_refused("2\n1: 1 2\n2: 2\n1: 1\n", &["4 lists", "cut short"]);
    assert_refused("2\n1: 1\n1: 2\n1: 1\n2: 2", &["line 3", "repeated"]);
    assert_refused("2\n1: 1\n2: 2\n1: 3\n2: 2", &["line 4", "1 to 2"]);
    assert_refused("2\n1: 1\n2: 2\n1: 1\n2: 2 2", &["line 5", "repeated"]);
}

#[test]
fn json_names_are_strings_or_numbers() {
    assert_all_read_as(
        "1>é>2 | 2 | é>1",
        &[
            "{\"1\": [\"\\u00e9\", 2], \"2\": [], \"é\": [1.0]}",
            "// saved\n{\n\"1\":[\" É\",\"2\"],\"2\":[null],\"\\u00e9\":[1]}\n",
        ],
    );
    assert_refused("{\"a\": [],\n\"a\": []}", &["line 2", "\"a\"", "repeated"]);
    assert_refused("{\"a\": [\n\"b\",\n\"d\"], \"b\": []}", &["line 3", "\"d\""]);
    assert_refused("{\"a\": [\"b\"],\n\"b\": [", &["line 2", "cut short"]);
    assert_refused("{\"a\": {\"b\": 1}}", &["not recognised"]);
    assert_refused("{\"a\": [true]}", &["true"]);
    assert_refused("{\"a\": []} x", &["trailing"]);
}

#[test]
fn a_named_format_overrides_detection() {
    let forced = |file, format| outline(&read_with(file, &Options::new().format(format)).unwrap());
    assert_eq!(forced("2\n1: 2\n2: 1", Format::Named), "1>2 | 2>1");
    assert_eq!(forced("1 0\n0 1", Format::Table), "1>0 | 0>1");
}

#[test]
fn messages_are_short_and_cannot_steer_a_terminal() {
    let error =
        read_with(format!("a: \x1b[2J\u{202e}{}", "x".repeat(9999)), &Options::new()).unwrap_err();
    assert!(matches!((error.line(), error.kind()), (Some(1), ErrorKind::NoList { .. })));
    assert!(error.to_string().len() < 250 && error.to_string().contains(r"\u{1b}[2J\u{202e}x"));
}

#[test]
fn written_instances_read_back() {
    let shapes: [&[&[u8]]; 4] =
        [&[&[]], &[&[], &[2], &[1]], &[&[1], &[0], &[], &[]], &[&[2, 1], &[], &[0]]];
    for lists in shapes {
        let (instance, mut named, mut numbered) = (Instance::new(lists).unwrap(), vec![], vec![]);
        formats::write_named(&mut named, &instance).unwrap();
        formats::write_numbered(&mut numbered, &instance).unwrap();
        assert_eq!([read(named).instance(), read(numbered).instance()], [&instance; 2]);
    }
}

/// Long enough to be read on several threads, with names on both sides of the word length.
fn long_file(separator: &str) -> (Vec<String>, Instance<'static>) {
    const AGENTS: usize = 500;
    let name = |agent: usize| format!("{}{agent}", "n".repeat(agent % 17));
    let list = |agent| (1..AGENTS - agent % 3).map(|step| (agent + 7 * step) % AGENTS).collect();
    let lists: Vec<Vec<usize>> = (0..AGENTS).map(list).collect();
    let row = |(agent, list): (usize, &Vec<usize>)| {
        format!(
            "{}: {}",
            name(agent),
            list.iter().copied().map(name).collect::<Vec<_>>().join(separator)
        )
    };
    (lists.iter().enumerate().map(row).collect(), Instance::new(&lists).unwrap())
}

#[test]
fn an_untidy_row_anywhere_changes_nothing() {
    for (separator, untidy) in [(" ", 499), (", ", 300), ("\t", 3)] {
        let (mut rows, instance) = long_file(separator);
        assert_eq!(read(rows.join("\n")).instance(), &instance);
        rows[untidy] += "  # checked";
        assert_eq!(read(rows.join("\n")).instance(), &instance);
    }
}

#[test]
fn the_first_fault_of_a_long_file_is_the_one_reported() {
    let (mut rows, _) = long_file(" ");
    for faulty in [451, 247, 1] {
        rows[faulty] += " nobody";
        assert_eq!(
            read_with(rows.join("\n"), &Options::new()).unwrap_err().line(),
            Some(faulty + 1)
        );
    }
}

#[test]
fn json_nests_only_so_deep() {
    assert_refused(&format!("{{\"Ida\":\n{}", "[".repeat(200)), &["line 2", "128 deep"]);
    let name = "[".repeat(200);
    assert_all_read_as(&format!("\"{name}"), &[&format!("{{\"\\\"{name}\": []}}")]);
}

#[test]
fn an_agent_that_may_be_a_title_is_warned_of() {
    for (file, doubted) in [
        ("Jon: Ida\nLu:\nIda: Jon", "\"Lu\"."),
        ("Ida,Jon\nJon,Ida\n\nSaved in May", "\"Saved in May\"."),
    ] {
        assert!(warnings(&read(file)).contains(&format!("no one lists them: {doubted}")), "{file}");
    }
    assert!(!warnings(&read("Ida: Jon Kit\nJon: Ida\nKit:\nLu: Ida")).contains("no one"));
}

#[test]
fn names_that_run_together_never_become_one_agent() {
    let options = Options::new().allow_missing(true);
    let file = "Ida Moe: Jon de Or Kit\nJon de Or: Ida Moe\nKit: Ida Moe";
    assert_says(file, read_with(file, &options), &["line 1", "commas"]);
    let lists = read_with("Ida Moe: Kit Orr\nKit: Ida Moe", &options).unwrap();
    assert_eq!(outline(&lists), "Ida Moe>Kit Orr | Kit>Ida Moe | Kit Orr");
}

#[test]
fn other_ways_to_number_lists_are_read_or_explained() {
    assert_all_read_as("1>2>3 | 2>1 | 3", &["3\n1 2 3\n2 1\n3", "3\n1,2,3\n2,1\n3,"]);
    assert_all_read_as("0>1>2 | 1>0>2 | 2>0>1", &["3\n1 2\n0 2\n0 1"]);
    assert_all_read_as("1>2 | 2>1", &["2\n1: 2\n2: 1", "id,1,2\n1,2\n2,1"]);
    assert_refused("// four\n4\n2\n1", &["line 2", "announces 4"]);
}
