//! Stored values keep their shapes for good, and are checked when they are read.

#![cfg(feature = "serde")]

mod support;

use std::fmt::Debug;

use mirror_poset::cost::Lexicographic;
use mirror_poset::poset::{Assumption, PosetBuilder, StoredPoset};
use mirror_poset::roommates::{
    self, Agent, Constraint, Instance, Matching, Objective, Roster, Side,
};
use mirror_poset::search::Strategy;
use mirror_poset::two_sat::{Assignment, Clause, Formula, FormulaBuilder, FormulaPoset};
use mirror_poset::two_sat::{Literal, Variable};
use mirror_poset::{Element, Random, Subset, Workspace};
use serde::{Serialize, de::DeserializeOwned};
use support::formulas::Clauses;
use support::markets::Market;
use support::roommates::Lists;

/// Through a text format, and a binary one that stores neither names nor types.
fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    assert_eq!(&serde_json::from_str::<T>(&serde_json::to_string(value).unwrap()).unwrap(), value);
    assert_eq!(&postcard::from_bytes::<T>(&postcard::to_allocvec(value).unwrap()).unwrap(), value);
}

fn pin<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, json: &str) {
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    round_trip(&value);
}

fn refuse<T: DeserializeOwned + Debug>(json: &str, cause: &str) {
    let message = serde_json::from_str::<T>(json).unwrap_err().to_string();
    assert!(message.contains(cause), "{json}: {message}");
}

#[test]
fn posets_keep_their_shapes() {
    let heap = Workspace::heap();
    let [a, _, b, not_b] = [0, 1, 2, 3].map(Element::new);
    pin(b, "2");
    pin(Subset::from_elements(4, [a, not_b], &heap).unwrap(), "[true,false,false,true]");
    let poset = PosetBuilder::new(2, &heap).unwrap().relate(a, b).unwrap().build().unwrap();
    let without_mirror_image = r#"{"predecessors":[[],[],[0],[]]}"#;
    assert_eq!(serde_json::from_str::<StoredPoset>(without_mirror_image).unwrap(), poset);
    pin(poset, r#"{"predecessors":[[],[3],[0],[]]}"#);
    pin(Lexicographic::from_entries([(7, -2), (0, 1)]).unwrap(), "[[0,1],[7,-2]]");
    pin([Assumption::In(a), Assumption::Out(b)], r#"[{"in":0},{"out":2}]"#);
    pin([Strategy::Auto, Strategy::Crossing], r#"["auto","crossing"]"#);
}

#[test]
fn formulas_keep_their_shapes() {
    let heap = Workspace::heap();
    let [x, y] = [0, 1].map(|index| Variable::new(index).positive());
    pin(y.variable(), "1");
    pin([x, !y], "[1,-2]");
    let mut builder = FormulaBuilder::new(&heap);
    builder.variables(3).unwrap().hard(&[x, !y]).unwrap().hard(&[]).unwrap();
    builder.soft(5, &[y]).unwrap();
    let json = r#"{"variables":3,"hard":[[1,-2],[]],"soft":[{"weight":5,"clause":[2]}]}"#;
    pin(builder.build().unwrap(), json);
    pin(Assignment::from_fn(2, |x| x.index() == 1, &heap).unwrap(), "[false,true]");
}

#[test]
fn roommates_keep_their_shapes() {
    let [a, b] = [0, 1].map(Agent::new);
    pin(b, "1");
    let instance = Instance::new(&[vec![2, 1], vec![0], vec![]]).unwrap();
    let matching = Matching::from_pairs(&instance, [(a, b)], &Workspace::heap()).unwrap();
    pin(instance, r#"{"roommates":[[2,1],[0],[]]}"#);
    pin(matching, r#"[{"partner":1,"rank":2},{"partner":0,"rank":1},null]"#);
    let marriage = Instance::marriage(&[[1, 0]], &[[0], [0]]).unwrap();
    pin(marriage, r#"{"marriage":{"first":[[1,0]],"second":[[0],[0]]}}"#);
    pin([Side::First, Side::Second], r#"["first","second"]"#);
    let constraints = [Constraint::Required(a, b), Constraint::Forbidden(b, a)];
    pin(constraints, r#"[{"required":[0,1]},{"forbidden":[1,0]}]"#);
    pin(
        [
            Objective::Egalitarian,
            Objective::MinimumRegret,
            Objective::RankMaximal,
            Objective::Generous,
        ],
        r#"["egalitarian","minimum_regret","rank_maximal","generous"]"#,
    );

    let json = r#"{"roommates":[{"label":"Ann","list":["Cy","Bo"]},{"label":"Bo","list":["Ann"]},{"label":"Cy","list":[]}]}"#;
    let roster: Roster<String> = serde_json::from_str(json).unwrap();
    assert_eq!(roster.instance(), &Instance::new(&[vec![2, 1], vec![0], vec![]]).unwrap());
    pin(roster, json);
    let json =
        r#"{"marriage":{"first":[{"label":7,"list":[9]}],"second":[{"label":9,"list":[7]}]}}"#;
    pin(Roster::marriage([(7_u8, [9])], [(9, [7])]).unwrap(), json);
}

#[test]
fn what_is_read_back_equals_what_was_written() {
    let heap = Workspace::heap();
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let formula = Clauses::random(9, random).build(&heap);
        round_trip(&formula);
        if let Some(models) = FormulaPoset::new(&formula, &heap).unwrap().solved() {
            round_trip(models.poset());
        }
        let instance = Lists::random(random).instance();
        round_trip(&instance);
        if let Some(best) = roommates::solve(&instance).unwrap().solved() {
            round_trip(best.matching());
        }
    }
}

#[test]
fn values_that_break_a_rule_are_refused_with_the_cause() {
    refuse::<Element>("1073741824", "past the limit");
    refuse::<Agent>("4294967295", "past the limit");
    refuse::<Variable>("268435456", "past the limit");
    refuse::<Literal>("0", "from 1");
    refuse::<Clause>("[1,2,3]", "3 literals in a clause");
    refuse::<Lexicographic>("[[0,9223372036854775807],[0,1]]", "does not fit");
    refuse::<StoredPoset>(r#"{"predecessors":[[]]}"#, "2 are needed");
    refuse::<StoredPoset>(r#"{"predecessors":[[2],[]]}"#, "element 2 is out of range");
    refuse::<StoredPoset>(r#"{"predecessors":[[1],[]]}"#, "below its own dual");
    refuse::<StoredPoset>(r#"{"predecessors":[[2],[],[0],[]]}"#, "each below the other");
    refuse::<Formula>(r#"{"variables":1,"hard":[[-2]],"soft":[]}"#, "names variable 2");
    refuse::<Formula>(r#"{"variables":1,"hard":[],"sotf":[]}"#, "unknown field");
    refuse::<Instance>(r#"{"roommates":[[1,1],[]]}"#, "twice");
    refuse::<Instance>(r#"{"marriage":{"first":[[1]],"second":[[0]]}}"#, "unknown agent");
    refuse::<Roster<String>>(r#"{"roommates":[{"label":"Ann","list":["Bo"]}]}"#, "has no list");
    refuse::<Matching>(r#"[{"partner":0,"rank":1},null]"#, "its own partner");
    refuse::<Matching>(r#"[{"partner":1,"rank":1},null]"#, "in return");
    refuse::<Matching>(r#"[{"partner":9,"rank":1},null]"#, "in return");
    refuse::<Matching>(r#"[{"partner":1,"rank":1},{"partner":0,"rank":0}]"#, "from 1 to 1");
}

#[test]
fn huge_claims_are_refused() {
    refuse::<Formula>(r#"{"variables":200000000,"hard":[],"soft":[]}"#, "no clause names");
    refuse::<Matching>(
        r#"[{"partner":1,"rank":4000000000},{"partner":0,"rank":1}]"#,
        "from 1 to 1",
    );
    // A length of about 2^62, and then one item.
    let claim = [0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x3f, 1];
    let cut_short = postcard::Error::DeserializeUnexpectedEnd;
    assert_eq!(postcard::from_bytes::<Subset>(&claim).unwrap_err(), cut_short);
    assert_eq!(postcard::from_bytes::<StoredPoset>(&claim).unwrap_err(), cut_short);
}

#[test]
fn markets_keep_their_shapes() {
    let heap = Workspace::heap();
    let roster =
        Roster::tied_marriage([(1_u8, vec![vec![3]]), (2, vec![vec![3]])], [(3, vec![vec![2, 1]])]);
    let roster = roster.unwrap().with_capacities([(3, 2)]).unwrap();
    let matching = roommates::stable_matching(roster.instance(), &heap).unwrap().solved().unwrap();
    assert_eq!(
        postcard::to_allocvec(&matching).unwrap(),
        [5, 1, 2, 1, 1, 2, 1, 1, 2, 0, 1, 0, 1, 1, 1, 1]
    );
    pin(
        matching,
        r#"[{"partner":2,"rank":1},{"partner":2,"rank":1},{"partner":0,"rank":1,"more":[{"partner":1,"rank":1}]}]"#,
    );
    pin(
        roster.instance().clone(),
        r#"{"two_sided_market":{"first":[{"capacity":1,"ties":[[0]]},{"capacity":1,"ties":[[0]]}],"second":[{"capacity":2,"ties":[[1,0]]}]}}"#,
    );
    round_trip(&roster);
    let roster = Roster::new([(7_u8, [9]), (9, [7])]).unwrap().with_capacities([(9, 0)]).unwrap();
    pin(
        roster,
        r#"{"market":[{"label":7,"capacity":1,"ties":[[9]]},{"label":9,"capacity":0,"ties":[[7]]}]}"#,
    );
    pin(
        [Objective::FirstSide, Objective::SecondSide, Objective::SexEqual, Objective::Balanced],
        r#"["first_side","second_side","sex_equal","balanced"]"#,
    );
    refuse::<Instance>(
        r#"{"market":[{"capacity":2,"ties":[[1],[1]]},{"capacity":1,"ties":[]}]}"#,
        "twice",
    );
    refuse::<Matching>(
        r#"[{"partner":1,"rank":1,"more":[{"partner":1,"rank":1}]},{"partner":0,"rank":1}]"#,
        "twice",
    );

    for mut random in (0..200).map(Random::new) {
        let instance = Market::random(&mut random).tied(&mut random).instance();
        round_trip(&instance);
        round_trip(roommates::fewest_blocking(&instance).unwrap().matching());
    }
}
