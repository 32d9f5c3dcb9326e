//! Excel workbooks.

#![cfg(feature = "workbooks")]

use mirror_poset::formats::Options;

use crate::packing::{pack, parts};
use crate::{assert_says, outline, read, read_with};

const LISTS: &str = "Hall B\n\nName,Choice 1,Choice 2\nIda,Jon,7\nJon,Ida\n7,Ida";

#[test]
fn the_only_sheet_of_lists_is_read() {
    let workbook = pack(&parts(&[("Notes", "Ask Lu"), ("Wishes", LISTS), ("Empty", "")]));
    assert_eq!(outline(&read(workbook)), "Ida>Jon>7 | Jon>Ida | 7>Ida");
    let faulty = pack(&parts(&[("Wishes", &LISTS.replace("Jon,Ida", "Jon,Idaa"))]));
    assert_says("", read_with(faulty, &Options::new()), &["line 5", "\"Idaa\""]);
}

#[test]
fn of_several_sheets_of_lists_the_caller_chooses() {
    let sheets =
        [("Guests", "Name,Choice 1\nIda,Zoo"), ("Hosts", "Name,Choice 1\nZoo,Ida"), ("Old", LISTS)];
    let workbook = pack(&parts(&sheets));
    assert_says(
        "",
        read_with(&workbook, &Options::new()),
        &["--sheet \"Guests\"", "--sheet \"Old\""],
    );
    assert_says("", read_with(&workbook, &Options::new().sheet("New")), &["no sheet", "\"Hosts\""]);
    let chosen = |options| outline(&read_with(&workbook, &options).unwrap());
    assert_eq!(chosen(Options::new().sheet("old")), "Ida>Jon>7 | Jon>Ida | 7>Ida");
    assert_eq!(chosen(Options::new().sheet("Hosts").sheet("Guests")), "Zoo>Ida | Ida>Zoo");
}

#[test]
fn a_workbook_is_held_to_its_size_and_not_to_its_claims() {
    let sound = parts(&[("Wishes", LISTS)]);
    let mut large = pack(&sound);
    // The unpacked size, in the directory's entry for the first part.
    let entry = large.windows(4).position(|it| it == b"PK\x01\x02").unwrap();
    large[entry + 24..entry + 28].copy_from_slice(&(3_u32 << 30).to_le_bytes());
    assert_says("", read_with(large, &Options::new()), &["unpacked bytes", "limit"]);

    let strings =
        ("xl/sharedStrings.xml".into(), r#"<sst uniqueCount="99999999999999"></sst>"#.into());
    assert_says(
        "",
        read_with(pack(&[sound.clone(), vec![strings]].concat()), &Options::new()),
        &["workbook"],
    );
    assert_says("", read_with(&pack(&sound)[..300], &Options::new()), &["workbook"]);
}
