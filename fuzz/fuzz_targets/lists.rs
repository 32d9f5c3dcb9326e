//! Any bytes as preference lists, in the layout that is detected and in one that is named, with any
//! options. A byte 1 begins the other side's file and a byte 2 that of the capacities. Text is also
//! read as the cells of a workbook. Each reading, passed back, gives the same with nothing assumed.

#![no_main]

#[path = "../../tests/formats/packing.rs"]
mod packing;
#[allow(dead_code)]
#[path = "../../tests/formats/replay.rs"]
mod replay;

use mirror_poset::formats::{self, Files, Format, Input, Options, Preferences};
use mirror_poset::roommates::{Instance, Side};
use mirror_poset::{Outcome, Workspace, roommates};
use mirror_poset_fuzz::{accepted, check_written};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The options follow from the bytes, so that the corpus holds plain files.
    let hash = bytes.iter().fold(0_usize, |hash, &byte| hash.wrapping_mul(31) ^ usize::from(byte));
    let flag = |bit: usize| hash >> (2 * bit) & 3 == 0;
    let mut options = Options::new()
        .allow_missing(flag(0))
        .allow_repeats(flag(1))
        .allow_ties(!flag(2))
        .indifferent(flag(3))
        .worst_first(flag(4) && flag(5));
    options = match (hash >> 12) % 16 {
        0 => options.choices(["3", "2"]),
        1 => options.ignore_column("2"),
        2 => options.name_column("2"),
        3 => options.sheet("a"),
        _ => options,
    };
    let (rest, capacities) = split(bytes, 2);
    let (main, other_side) = split(rest, 1);
    let files = other_side.into_iter().fold(Files::new(main), Files::other_side);
    let files = capacities.into_iter().fold(files, Files::capacities);
    for format in [None, Some(Format::ALL[(hash >> 16) % Format::ALL.len()])] {
        read(files, &options.clone().format(format), bytes).inspect(check);
    }
    if let Some(text) = std::str::from_utf8(main).ok().filter(|_| flag(11)) {
        let (first, second) = text.split_once("\n\n").unwrap_or((text, ""));
        let workbook = packing::pack(&packing::parts(&[("a", first), ("b", second)]));
        read(Files::new(&workbook), &options, &workbook).inspect(check);
    }
});

fn split(bytes: &[u8], mark: u8) -> (&[u8], Option<&[u8]>) {
    let at = bytes.iter().position(|&byte| byte == mark);
    at.map_or((bytes, None), |at| (&bytes[..at], Some(&bytes[at + 1..])))
}

fn read(files: Files<'_>, options: &Options, bytes: &[u8]) -> Option<Preferences> {
    match accepted(replay::document(files, options), bytes)?.into_input() {
        Input::Preferences(read) => Some(read),
        Input::Formula(_) => None,
    }
}

/// The lists are lawful, each name finds its agent, and what is written reads back the same.
fn check(preferences: &Preferences) {
    let (instance, names) = (preferences.instance(), preferences.names());
    let lists = Vec::from_iter(instance.agents().map(|it| Vec::from_iter(instance.list(it))));
    assert_eq!(Instance::new(&lists).unwrap().agent_count(), names.len());
    assert!(instance.agents().all(|agent| names.agent(&names[agent]) == Some(agent)));
    let warnings = preferences.warnings().iter().map(ToString::to_string);
    let mut said = warnings.chain(preferences.columns().iter().map(ToString::to_string));
    assert!(said.all(|it| !it.contains(char::is_control)));

    let mut files = [Vec::new(), Vec::new(), Vec::new()];
    formats::write_named(&mut files[0], instance).unwrap();
    formats::write_numbered(&mut files[1], instance).unwrap();
    let has = |side| instance.agents().any(|agent| instance.side(agent) == Some(side));
    let has_sides = formats::write_two_sided(&mut files[2], instance).is_ok();
    assert_eq!(has_sides, has(Side::First) && has(Side::Second));
    for file in &files[..2 + usize::from(has_sides)] {
        let back = read(Files::new(file), &Options::new().allow_ties(true), file);
        let back = back.as_ref().map(Preferences::instance);
        let is_same = |back: &Instance<'_>| {
            back.agent_count() == instance.agent_count()
                && instance.agents().all(|agent| {
                    back.ranked_list(agent).eq(instance.ranked_list(agent))
                        && back.capacity(agent) == instance.capacity(agent)
                })
        };
        assert!(back.is_some_and(is_same), "{:?}", String::from_utf8_lossy(file));
    }
    if !instance.has_ties() {
        match roommates::stable_matching(instance, &Workspace::heap()).unwrap() {
            Outcome::Solved(matching) => check_written(&matching, preferences),
            Outcome::Unsolvable(partition) => check_written(partition.matching(), preferences),
        }
    }
}
