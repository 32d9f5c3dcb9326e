//! Excel workbooks.

#![cfg(feature = "workbooks")]

use mirror_poset::formats::{self, Costs, Files, Graph, Input, Options};

use crate::packing::{pack, parts};
use crate::{assert_says, outline, read, read_with, warnings};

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

/// A workbook of one sheet, in whose XML some text is replaced.
fn changed(table: &str, changes: &[(&str, &str)]) -> Vec<(String, String)> {
    let mut parts = parts(&[("Wishes", table)]);
    changes.iter().for_each(|(old, new)| parts[0].1 = parts[0].1.replace(old, new));
    parts
}

#[test]
fn no_cell_is_empty_in_silence() {
    let table = "Name,Choice 1,Choice 2\nIda,Jon,X\nJon,Ida\nKit,Ida";
    for (cell, word) in [("><f>A4</f><v/>", "formula"), (" t=\"e\"><v>#N/A</v>", "error value")] {
        let lists = read(pack(&changed(table, &[(" t=\"inlineStr\"><is><t>X</t></is>", cell)])));
        assert!(warnings(&lists).contains("line 2") && warnings(&lists).contains(word), "{word}");
    }
    let mut stale = changed(table, &[(" t=\"inlineStr\"><is><t>X</t></is>", "><f>A4</f><v>0</v>")]);
    stale[1].1 = stale[1].1.replace("</sheets>", "</sheets><calcPr fullCalcOnLoad=\"1\"/>");
    assert!(warnings(&read(pack(&stale))).contains("formula"));
    let merge = [("</sheetData>", "</sheetData><mergeCell ref=\"A2:A3\"/>")];
    let lists = read(pack(&changed(
        "who,whom,rank\nIda,Jon,1\n,Kit,2\nJon,Ida,1\nJon,Kit,2\nKit,Ida,1",
        &merge,
    )));
    assert_eq!(outline(&lists), "Ida>Jon>Kit | Jon>Ida>Kit | Kit>Ida");
    assert!(warnings(&lists).contains("merged"));
}

#[test]
fn dates_are_shown_as_dates() {
    let mut parts =
        changed("45351,Ida\nIda,45351,46143.5\n46143.5,Ida", &[("\"><v>", "\" s=\"1\"><v>")]);
    let styles = r#"<s><numFmt numFmtId="164" formatCode="d/m/yy"/><cellXfs><xf/><xf numFmtId="164"/></cellXfs></s>"#;
    parts.push(("xl/styles.xml".into(), styles.into()));
    let expected = "2024-02-29>Ida | Ida>2024-02-29>2026-05-01 12:00 | 2026-05-01 12:00>Ida";
    assert_eq!(outline(&read(pack(&parts))), expected);
}

#[test]
fn a_damaged_sheet_that_is_not_read_does_no_harm() {
    let mut parts = parts(&[("Sums", "1,2"), ("Wishes", LISTS)]);
    parts[0].1 = "<worksheet><row><c t=\"s\"><v>9</v></c></row></worksheet>".into();
    assert_eq!(outline(&read(pack(&parts))), "Ida>Jon>7 | Jon>Ida | 7>Ida");
    assert_says("", read_with(pack(&parts), &Options::new().sheet("Sums")), &["string is missing"]);
}

#[test]
fn a_few_bytes_cannot_ask_for_much_work() {
    let merges = format!("</sheetData>{}", "<mergeCell ref=\"A1:A1048576\"/>".repeat(500));
    assert_says(
        "",
        read_with(pack(&changed(LISTS, &[("</sheetData>", &merges)])), &Options::new()),
        &["limit"],
    );
}

#[test]
fn any_file_may_be_a_workbook() {
    let book = |table| pack(&parts(&[("Sheet", table)]));
    let seats = book("Host,Seats\nOld Zoo,2");
    let files = Files::new(b"Ida: Old Zoo\nOld Zoo: Ida").capacities(&seats);
    let Input::Preferences(lists) = files.read(&Options::new()).unwrap().into_input() else {
        panic!("a formula")
    };
    assert_eq!(lists.instance().capacity(lists.names().agent("Old Zoo").unwrap()), 2);
    let costs = Costs::read(&book("a,b,cost\nIda,Old Zoo,1.125\nOld Zoo,Ida,2"), &lists).unwrap();
    let matching = formats::read_matching(&book("Ida,Old Zoo"), &lists).unwrap();
    assert_eq!(costs.decimal(matching.cost(&costs).unwrap()).to_string(), "3.125");
    let graph = Graph::read(&book("from,to,weight\nNew York,Rome,7"), &Options::new()).unwrap();
    assert!(graph.edges().eq([(0, 1, 7)]) && graph.name(0) == Some("New York"));
}
