//! Spreadsheets and form exports.

use mirror_poset::formats::Options;

use crate::{assert_all_read_as, assert_refused, assert_says, outline, read, read_with, warnings};

const LISTS: &str = "Ida>Jon>Kit | Jon>Kit>Ida | Kit>Ida";
const ROWS: &str = "Ida,Jon,Kit\nJon,Kit,Ida\nKit,Ida,\n";

#[test]
fn any_delimiter_and_quoting_reads_alike() {
    for delimiter in [",", ";", "\t", "|", ", ", " ; "] {
        assert_all_read_as(LISTS, &[&ROWS.replace(',', delimiter)]);
    }
    assert_all_read_as(
        LISTS,
        &[
            "sep=;\r\nIda;Jon;Kit\r\nJon;Kit;Ida\r\nKit;Ida",
            "\"Ida\", \"Jon\", \"Kit\"\r\"Jon\",\"Kit\",\"Ida\"\r\"Kit\",\"Ida\",\"\"",
            ",,,\n,Ida,Jon,Kit,\n,,,\n,Jon,kit ,Ida,\n   \n,Kit,Ida,n/a,\n,,,",
        ],
    );
    assert_all_read_as(
        "Moe, Ida>Jon \"J\" | Jon \"J\">Moe, Ida",
        &[
            "Moe, Ida;Jon \"J\"\nJon \"J\";Moe, Ida",
            "\"Moe, Ida\",\"Jon \"\"J\"\"\"\n\"Jon \"\"J\"\"\",\"Moe, Ida\"",
        ],
    );
    assert_all_read_as("0>1>2 | 1>2>0 | 2>1", &["0\t1\t2\n1\t2\t0\n2\t1"]);
    assert_all_read_as("3 | 1>2>3 | 2>1", &["3,,\n1,2,3\n2,1,"]);
    assert_all_read_as("01>02 | 02>01", &["=\"01\",=\"02\"\n=\"02\",1"]);
}

#[test]
fn titles_are_skipped_with_a_warning_and_a_header_without() {
    for top in [
        "Name,Choice 1,Choice 2",
        "Student,1st,2nd",
        "Name,1,2",
        "Name,Preferences",
        "who,A,B",
        "Name,Favourite,Second",
        "Pick your name,Top choice,Backup",
        "Nom,Vœu 1,Vœu 2",
        "Bewohner,Erste Wahl,Zweite Wahl",
        "姓名,第一志愿,第二志愿",
        "Izena,Aukera 1,Aukera 2",
        ",0,1",
        "Roommate,Roommate 1,Roommate 2",
        "\"Your name\",\"Who is your\nfirst choice?\",\"Who is your second choice?\"",
        "Rooms: spring term,,\n,,\nName,First,Second",
        "Exported,2026-03-01\nDetails,,Values\nName,Choice 1,Choice 2",
        "# Exported: today\n# Source: a form, twice",
        "Room list",
        "Hall B\n",
        "2026\nName,Choice 1,Choice 2",
    ] {
        let lists = read(format!("{top}\n{ROWS}"));
        assert_eq!(outline(&lists), LISTS, "{top}");
        let is_header = top.contains(',') && (!top.contains('\n') || top.starts_with('"'));
        assert_eq!(warnings(&lists).contains("line 1"), !is_header, "{top}");
    }
    assert_all_read_as("a>b>d | b>a>d | d>a>b", &["Spring,,\na,b,d\nb,a,d\nd,a,b"]);
    assert_all_read_as(
        LISTS,
        &["Name,C1,C2\nIda,Jon,Kit\n# late\nName,C1,C2\nJon,Kit,Ida\nKit,Ida\nTotal"],
    );
}

#[test]
fn columns_without_choices_are_skipped_wherever_they_are() {
    assert_all_read_as(
        LISTS,
        &[
            "1/9/26 8:00,i@x.org,Ida,Jon,Kit\n1/9/26 8:05,j@x.org,Jon,Kit,Ida\n2/9/26 9:00,k@x.org,Kit,Ida",
            "Ida,i@x.org,Jon,Kit,2026-01-09T08:00Z\nJon,j@x.org,Kit,Ida,2026-01-09T08:01Z\nKit,,Ida,,2026-01-10T08:00Z",
            "ID,Start time,Email,Name,Your name,Choice 1,Choice 2,Year\n1,8:00,anonymous,Ida,Ida,Jon,Kit,2\n2,8:01,anonymous,Jon,Jon,Kit,Ida,1\n3,8:02,anonymous,Kit,Kit,Ida,,1",
            "Name,Choice 1,Choice 2,Comments\nIda,Jon,Kit,\"not Lu,\nplease\"\nJon,Kit,Ida,Kit\nKit,Ida",
            ",name,a,b\n0,Ida,Jon,Kit\n1,Jon,Kit,Ida\n2,Kit,Ida,",
            "Choice 2,Choice 1,Name\nKit,Jon,Ida\nIda,Kit,Jon\n,Ida,Kit",
            "Name,Preferences\nIda,\"Jon, Kit\"\nJon,Kit;Ida;\nKit,Ida",
        ],
    );
    assert_all_read_as(
        "i@x.org>j@x.org | j@x.org>i@x.org",
        &[
            "i@x.org,J@X.org\nj@x.org,i@x.org",
            "Timestamp,Name,Email,Choice\n8:00,Ida,i@x.org,j@x.org\n8:01,Jon,j@x.org,i@x.org",
        ],
    );
    assert_all_read_as(
        "1>2 | 2>1",
        &[",name,choice 1\n0,1,2\n1,2,1", "Name,ID,Choice\nIda,1,2\nJon,2,1"],
    );
    assert!(warnings(&read("Hall,Name,Choice\nEast,Ida,Jon\nWest,Jon,Ida")).contains("\"Hall\""));
}

#[test]
fn a_row_that_may_be_an_agents_is_never_dropped() {
    assert_all_read_as(&format!("Name>Ida | {LISTS}"), &[&format!("Name,Ida\n{ROWS}")]);
    assert_all_read_as(
        &format!("Lu | {LISTS}"),
        &[&format!("Lu,,\n{ROWS}"), &format!("Name,Choice\nLu\n{ROWS}")],
    );
    assert_all_read_as(
        "Student 1>Option 2 | Option 2>Student 1",
        &["Student 1,Option 2\nOption 2,Student 1"],
    );
    assert_all_read_as("#1>#2 | #2>#1", &["Name,Choice\n#1,#2\n#2,#1"]);
    assert_all_read_as("Ida | Jon", &["Name,Choice 1\nIda,\nJon,"]);
    assert_refused(&format!("Lu,Jonn,Max\n{ROWS}"), &["line 1", "Jonn"]);
    assert_refused(&format!("Name,Choice\n,Ida\n{ROWS}"), &["line 2", "name"]);
    assert_refused("Name,Choice 1,Choice 2\nIda,Jon,Lu\nJon,Ida", &["line 2", "\"Lu\""]);
    let lists = read_with("Ida,Lu,Max\nJon,Max,Lu", &Options::new().allow_missing(true)).unwrap();
    assert_eq!(outline(&lists), "Ida>Lu>Max | Jon>Max>Lu | Lu | Max");
}

#[test]
fn choices_after_a_gap_move_up_with_a_warning() {
    let lists = read("Ida,Jon,Kit\nJon,Kit,Ida\nKit,,Ida");
    assert_eq!(outline(&lists), LISTS);
    assert!(warnings(&lists).contains("moved up, on line 3"));
}

#[test]
fn doubtful_tables_are_refused() {
    assert_refused("Name,Choice 1,Avoid\nIda,Jon,Kit\nJon,Ida\nKit,Ida", &["line 1", "Avoid"]);
    assert_refused("Choice 1,Choice 2\nJon,Kit\nKit,Ida\nIda,Jon", &["line 1", "own name"]);
    assert_refused("Ida,Jon/Kit\nJon,Ida\nKit,Ida", &["line 1", "tie"]);
    assert_refused("Ida,Jon\nJon,\"Ida", &["line 2", "closing quote"]);
    assert_refused("Name,\"Choice\r\n1\"\r\nIda,Jon\r\nJon,Ida\r\nIda,Jon", &["line 5", "line 3"]);
}

#[test]
fn a_grid_of_ranks_is_never_read_as_choices() {
    for top in [",Ida,Jon", "Name,Ida,Jon", "Name,Rank [Ida],Rank [Jon]"] {
        let file = format!("{top}\nIda,,1\nJon,1,");
        let result = read_with(&file, &Options::new().allow_missing(true));
        assert_says(&file, result, &["line 1", "--format ranks", "--format scores"]);
    }
}

#[test]
fn survey_exports_and_markdown_tables_are_read() {
    assert_all_read_as(
        LISTS,
        &[
            "Id,Start time,Name,Rank the others\n1,8:00,Ida,Jon;Kit;\n2,8:01,Jon,Kit;Ida;\n3,8:02,Kit,Ida;",
            &format!(
                "Q1,Q2_1,Q2_2\nName,First,Second\n\"{{\"\"ImportId\"\":\"\"QID1\"\"}}\"\n{ROWS}"
            ),
            "| Name | 1st | 2nd |\n|:--|---|:-:|\n| Ida | Jon | Kit |\n| Jon | Kit | Ida |\n| Kit | Ida | |",
        ],
    );
}
