//! Capacities, ties and sides.

use mirror_poset::formats::{
    self, Costs, Files, Format, Input, Options, Origin, Preferences, ReadError,
};
use mirror_poset::roommates::{Agent, Instance, InstanceBuilder, PairCosts, Side};
use mirror_poset::{Random, Workspace};

use crate::{assert_refused, assert_says, read, read_with, warnings};

const MARKET: &str = "Ida>Zoo>Inn | Jon>Zoo | Zoo(2)>Jon>Ida | Inn(0)>Ida";

/// The lists on one line, with capacities in brackets and `=` within a tie.
fn outline(lists: &Preferences) -> String {
    let (instance, names) = (lists.instance(), lists.names());
    let row = |agent| {
        let (mut text, mut before) = (names[agent].to_owned(), 0);
        text.extend(
            Some(instance.capacity(agent)).filter(|&it| it != 1).map(|it| format!("({it})")),
        );
        for (other, rank) in instance.ranked_list(agent) {
            text += &format!("{}{}", if rank == before { '=' } else { '>' }, &names[other]);
            before = rank;
        }
        text
    };
    Vec::from_iter(instance.agents().map(row)).join(" | ")
}

fn read_files(files: Files<'_>, options: &Options) -> Result<Preferences, ReadError> {
    match crate::replay::document(files, options)?.into_input() {
        Input::Preferences(lists) => Ok(lists),
        Input::Formula(formula) => panic!("{formula:?}"),
    }
}

fn tied(file: impl AsRef<[u8]>) -> Preferences {
    let shown = String::from_utf8_lossy(file.as_ref()).into_owned();
    read_with(file, &Options::new().allow_ties(true)).expect(&shown)
}

#[test]
fn capacities_read_alike_in_every_form() {
    for file in [
        "Ida: Zoo Inn\nJon: Zoo\nZoo (2): Jon Ida\nInn [0 seats]: Ida",
        "Guests:\nIda: Zoo Inn\nJon: Zoo\n\nHosts:\nZoo(2): Jon Ida\nInn(0): Ida",
        "Name,Quota,1st,2nd\nIda,,Zoo,Inn\nJon,1,Zoo\nZoo,2.0,Jon,Ida\nInn,0,Ida",
        "Name,1st,2nd\nIda,Zoo,Inn\nJon,Zoo\n\nHost,Places,1st,2nd\nZoo,2,Jon,Ida\nInn,0,Ida",
        r#"{"a": {"Ida": ["Zoo", "Inn"], "Jon": ["Zoo"]}, "capacities": {"Zoo": 2, "Inn": 0},
            "b": {"Zoo": ["Jon", "Ida"], "Inn": ["Ida"]}}"#,
        "a = {'Ida': ['Zoo', 'Inn'], 'Jon': ['Zoo']}\nb = {'Zoo': ['Jon', 'Ida'], 'Inn': ['Ida']}\ncapacities = [2, 0]",
        "a:\n  Ida: [Zoo, Inn]\n  Jon: [Zoo]\nb:\n  Zoo: {seats: 2, list: [Jon, Ida]}\n  Inn: {seats: 0, list: [Ida]}",
    ] {
        assert_eq!(outline(&read(file)), MARKET, "{file}");
    }
    let sides = Files::new(b"Ida,Zoo,Inn\nJon,Zoo").other_side(b"Zoo: Jon Ida\nInn: Ida");
    for seats in [
        "Zoo,2\nInn,0",
        "Host;Town;Seats\ninn;A;0\nZoo;B;2",
        "# seats\nZoo: 2\nInn = 0",
        r#"{"Zoo": 2, "Inn": 0}"#,
    ] {
        assert_eq!(
            outline(&read_files(sides.capacities(seats.as_bytes()), &Options::new()).expect(seats)),
            MARKET
        );
    }
    for file in ["2 2\n1 1 2\n2 1\n1 2 2 1\n2 0 1", "2\n2\n1: 1 2\n2: 1\n1: 2: 2 1\n2: 0: 1"] {
        assert_eq!(outline(&read(file)), "A1>B1>B2 | A2>B1 | B1(2)>A2>A1 | B2(0)>A1", "{file}");
    }
    assert_eq!(outline(&read("Ida (2): Jon\nJon: Ida (2)")), "Ida (2)>Jon | Jon>Ida (2)");
    assert_eq!(read("a (99999999999999999999999): b\nb: a").instance().entry_count(), 2);
}

#[test]
fn a_faulty_capacity_is_refused_with_its_file_and_line() {
    assert_refused("a: b\nb (1.5): a", &["line 2", "\"1.5\"", "whole number"]);
    assert_refused("Name,Seats,Choice\na,1,b\nb,-2,a", &["line 3", "\"-2\""]);
    let files = Files::new(b"Ida: Zoo\nZoo (3): Ida");
    for (seats, parts) in [
        ("Zoo,two\nIda,1", ["line 1", "\"two\""]),
        ("Ida,1\nZooo,3", ["line 2", "mean \"Zoo\""]),
        ("Ida,1\nIda,2", ["line 2", "repeated"]),
        ("Zoo,3,4", ["line 1", "several numbers"]),
    ] {
        let result = read_files(files.capacities(seats.as_bytes()), &Options::new());
        assert_eq!(result.as_ref().unwrap_err().origin(), Origin::Capacities);
        assert_says(seats, result, &parts);
    }
}

#[test]
fn ties_read_alike_in_every_form_and_only_on_request() {
    let lists = [
        "b (d e) f",
        "b {d,e} f",
        "b, [d, e], f",
        "b d=e f",
        "b d = e f",
        "b > d, e > f",
        "(b)(d e)(f)",
        "b, d/e, f",
    ];
    let files = lists.map(|list| format!("a: {list}\nb: a\nd: a\ne: a\nf: a"));
    let others = [
        "a,b,d=e,f\nb,a\nd,a\ne,a\nf,a",
        "who,whom,rank\na,b,1\na,d,2\na,e,2\na,f,4\nb,a,1\nd,a,1\ne,a,1\nf,a,1",
        r#"{"a": ["b", ["d", "e"], "f"], "b": ["a"], "d": ["a"], "e": ["a"], "f": ["a"]}"#,
    ];
    for file in files.iter().map(String::as_str).chain(others) {
        assert_eq!(outline(&tied(file)), "a>b>d=e>f | b>a | d>a | e>a | f>a", "{file}");
        assert_refused(file, &["line ", "tie", "--lottery"]);
    }
    let reversed = Options::new().allow_ties(true).worst_first(true);
    assert!(
        outline(&read_with("a: (b d) e\nb:\nd:\ne:", &reversed).unwrap()).starts_with("a>e>d=b")
    );
    assert_eq!(outline(&tied("a: (b d)\nb: a d\nd: a")), "a>b=d | b>a>d | d>a");
    assert_eq!(outline(&tied("a: (b, d)\nb: (a, d)\nd: (a)")), "a>b>d | b>a>d | d>a");
}

#[test]
fn names_without_lists_may_be_indifferent() {
    let file = b"Name,Quiet,Tidy,1st,2nd\nIda,yes,no,Zoo,Inn\nJon,no,yes,Inn,Zoo\nKit,no,no,Zoo";
    let (files, options) =
        (Files::new(file).capacities(b"Zoo,2\nGym,5"), Options::new().indifferent(true));
    let lists = read_files(files, &options.clone().allow_ties(true)).unwrap();
    assert_eq!(
        outline(&lists),
        "Ida>Zoo>Inn | Jon>Inn>Zoo | Kit>Zoo | Zoo(2)>Ida=Jon=Kit | Inn>Ida=Jon"
    );
    assert!(warnings(&lists).contains("\"Gym\"") && warnings(&lists).contains("them: \"Inn\"."));
    assert_says("", read_files(files, &options), &["--lottery"]);
    assert_says("", read_with(file, &Options::new()), &["--other-side", "--indifferent"]);
}

#[test]
fn two_sides_may_use_the_same_names() {
    let both = |first: &str, second: &str| {
        read_files(Files::new(first.as_bytes()).other_side(second.as_bytes()), &Options::new())
    };
    let lists = both("Al: Al Bo\nCy: Al", "Al: Cy Al\nBo: Al").unwrap();
    assert_eq!(outline(&lists), "Al (A)>Al (B)>Bo | Cy>Al (B) | Al (B)>Cy>Al (A) | Bo>Al (A)");
    assert_eq!(lists.instance().side(Agent::new(2)), Some(Side::Second));
    assert_eq!(both("Al: Bo", "Bo: Al Zed").unwrap_err().origin(), Origin::OtherSide);
    for file in [
        "Men:\n1: 1 2\n2: 1\nWomen:\n1: 2 1\n2: 1",
        r#"{"men": [[1, 2], [1]], "women": [[2, 1], [1]]}"#,
    ] {
        assert_eq!(outline(&read(file)), "A1>B1>B2 | A2>B1 | B1>A2>A1 | B2>A1", "{file}");
    }
}

#[test]
fn costs_and_matchings_follow_ties_and_capacities() {
    let lists = tied("a: z\nb: z\nz (2): (a b)");
    let (costs, [a, b, z]) =
        (Costs::read(b"a,z,1\nb,z,2\nz,a,3\nz,b,4", &lists).unwrap(), [0, 1, 2].map(Agent::new));
    assert_eq!([costs.cost(z, a, 1), costs.cost(z, b, 1)], [3, 4]);
    let matching = formats::read_matching(br#"{"z": ["a", "b"], "a": "z"}"#, &lists).unwrap();
    let mut text = Vec::new();
    formats::write_groups(&mut text, &matching, &lists).unwrap();
    assert_eq!(text, b"# z: 2 of 2\nz + a  # ranks 1 and 1\nz + b  # ranks 1 and 1\n");
    assert_eq!(formats::read_matching(&text, &lists).unwrap(), matching);
    let full = read("a: z\nb: z\nd: z\nz (2): a b d");
    assert_says("", formats::read_matching(b"a z\nb z\nd z", &full), &["line 3", "capacity"]);
}

/// Two sides with short lists, some of them tied, and some capacities.
fn market(random: &mut Random) -> Instance<'static> {
    let (sizes, workspace) = ([1 + random.below(5), 1 + random.below(5)], Workspace::heap());
    let mut builder = InstanceBuilder::marriage(sizes[0], sizes[1], &workspace).unwrap();
    for agent in 0..sizes[0] + sizes[1] {
        let mut others = Vec::from_iter(0..sizes[usize::from(agent < sizes[0])]);
        random.shuffle(&mut others);
        others.truncate(random.below(others.len() + 1));
        builder
            .push_tied_list(others.chunks(1 + random.below(2)).map(|tie| tie.iter().copied()))
            .unwrap();
    }
    let most = 1 + random.below(3);
    let capacities = Vec::from_iter((0..sizes[0] + sizes[1]).map(|_| most - random.below(most)));
    builder.build().with_capacities(&capacities).unwrap()
}

#[test]
fn written_markets_read_back() {
    let mut random = Random::new(3);
    for _ in 0..500 {
        let (market, mut files) = (market(&mut random), [vec![], vec![], vec![]]);
        formats::write_two_sided(&mut files[0], &market).unwrap();
        formats::write_named(&mut files[1], &market).unwrap();
        formats::write_numbered(&mut files[2], &market).unwrap();
        assert_eq!(
            (tied(&files[0]).instance(), tied(&files[0]).format()),
            (&market, Format::TwoSided)
        );
        for file in &files[1..] {
            let (back, shown) = (tied(file), String::from_utf8_lossy(file));
            let is_same = |it| {
                back.instance().ranked_list(it).eq(market.ranked_list(it))
                    && back.instance().capacity(it) == market.capacity(it)
            };
            assert!(
                back.names().len() == market.agent_count() && market.agents().all(is_same),
                "{shown}"
            );
        }
    }
}
