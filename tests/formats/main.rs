//! Files as people save them read as the clean file does, or are refused with the cause.

#![cfg(feature = "formats")]

mod costs;
mod declared;
mod doubts;
mod encodings;
mod graphs;
mod layouts;
mod lists;
mod markets;
mod matchings;
#[cfg(feature = "workbooks")]
mod packing;
mod readings;
mod replay;
mod robustness;
mod tables;
mod wcnf;
mod workbooks;

use mirror_poset::formats::{self, Files, Input, Options, Preferences, ReadError};

fn read_with(file: impl AsRef<[u8]>, options: &Options) -> Result<Preferences, ReadError> {
    match replay::document(Files::new(file.as_ref()), options)?.into_input() {
        Input::Preferences(preferences) => Ok(preferences),
        Input::Formula(formula) => panic!("taken for a formula: {formula:?}"),
    }
}

#[track_caller]
fn read(file: impl AsRef<[u8]>) -> Preferences {
    match read_with(&file, &Options::new()) {
        Ok(preferences) => preferences,
        Err(error) => panic!("{:?}: {error}", String::from_utf8_lossy(file.as_ref())),
    }
}

/// The lists on one line, as `Ann>Bob>Cy | Bob>Ann | Cy`.
fn outline(preferences: &Preferences) -> String {
    let (instance, names) = (preferences.instance(), preferences.names());
    let row = |agent| [agent].into_iter().chain(instance.list(agent)).map(|a| &names[a]);
    let rows = instance.agents().map(|agent| row(agent).collect::<Vec<_>>().join(">"));
    rows.collect::<Vec<_>>().join(" | ")
}

#[track_caller]
fn assert_all_read_as(expected: &str, files: &[&str]) {
    for file in files {
        assert_eq!(outline(&read(file)), expected, "{file:?}");
    }
}

#[track_caller]
fn assert_says<T: std::fmt::Debug>(file: &str, result: Result<T, ReadError>, parts: &[&str]) {
    let message = String::from_iter(result.expect_err(file).faults().map(ReadError::to_string));
    for part in parts {
        assert!(message.contains(part), "{file:?}: {message:?} lacks {part:?}");
    }
}

#[track_caller]
fn assert_refused(file: &str, parts: &[&str]) {
    assert_says(file, formats::read(file.as_bytes(), &Options::new()), parts);
}

fn warnings(preferences: &Preferences) -> String {
    preferences.warnings().iter().map(|warning| format!("{warning}\n")).collect()
}
