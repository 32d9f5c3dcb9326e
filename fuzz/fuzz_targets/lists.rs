//! Any bytes as preference lists, in the format that is detected and in each other.

#![no_main]

use mirror_poset::formats::{self, Format, Input, Options, Preferences};
use mirror_poset::{Outcome, Workspace, roommates};
use mirror_poset_fuzz::support::roommates::Lists;
use mirror_poset_fuzz::{accepted, check_written};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let options = Options::new().allow_missing(file.len() % 2 == 1);
    let detected = read(file, &options);
    for &format in Format::ALL.iter().filter(|&&format| format != Format::Wcnf) {
        let forced = read(file, &options.clone().format(format));
        if let Some(detected) = detected.as_ref().filter(|it| it.format() == format) {
            assert_eq!(forced.as_ref().map(Preferences::instance), Some(detected.instance()));
        }
        forced.inspect(check);
    }
});

fn read(file: &[u8], options: &Options) -> Option<Preferences> {
    match accepted(formats::read(file, options), file)? {
        Input::Preferences(read) => Some(read),
        Input::Formula(_) => None,
    }
}

/// The lists are lawful, each name finds its agent, and what is written reads back the same.
fn check(preferences: &Preferences) {
    let (instance, names) = (preferences.instance(), preferences.names());
    let lists = Lists::of(instance);
    assert_eq!(lists.instance().agent_count(), names.len());
    assert!(instance.agents().all(|agent| names.agent(&names[agent]) == Some(agent)));
    assert!(preferences.warnings().iter().all(|it| !it.to_string().contains(char::is_control)));

    let (mut named, mut numbered) = (Vec::new(), Vec::new());
    formats::write_named(&mut named, instance).unwrap();
    formats::write_numbered(&mut numbered, instance).unwrap();
    for file in [named, numbered] {
        let back = read(&file, &Options::new()).map(|back| Lists::of(back.instance()));
        assert_eq!(back.as_ref(), Some(&lists), "{:?}", String::from_utf8_lossy(&file));
    }
    match roommates::stable_matching(instance, &Workspace::heap()).unwrap() {
        Outcome::Solved(matching) => check_written(&matching, preferences),
        Outcome::Unsolvable(partition) => check_written(partition.matching(), preferences),
    }
}
