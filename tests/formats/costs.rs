//! The cost file.

use mirror_poset::formats::{Costs, ReadError};
use mirror_poset::roommates::PairCosts;

use crate::{assert_says, read};

/// The cost of each entry, in the order of the lists. Jon's entry for Kit is one-sided.
fn costs(file: &str) -> Result<String, ReadError> {
    let lists = read("Ida: Jon Kit\nJon: Kit Ida\nKit: Ida");
    let (instance, costs) = (lists.instance(), Costs::read(file.as_bytes(), &lists)?);
    let entries = instance
        .agents()
        .flat_map(|a| instance.list(a).zip(1..).map(move |(b, rank)| (a, b, rank)));
    let shown = entries.map(|(a, b, rank)| costs.decimal(costs.cost(a, b, rank)).to_string());
    Ok(shown.collect::<Vec<_>>().join(" "))
}

fn file(delimiter: char, [a, b, c, d]: [&str; 4]) -> String {
    format!("Ida\tJon\t{a}\nIda\tKit\t{b}\nJon\tIda\t{c}\nKit\tIda\t{d}\n")
        .replace('\t', &delimiter.to_string())
}

#[test]
fn rows_read_alike_in_any_order_and_layout() {
    for file in [
        "Ida,Jon,1\nIda,Kit,2.5\nJon,Ida,-3\nKit,Ida,0.04",
        "Cost,Partner,Agent\neuros\n1,Jon,Ida\n2.5,Kit,Ida\n-3,Ida,Jon\n0.04,Ida,Kit",
        "Costs\nfrom;to;cost;note\nkit;IDA;0,040;x\nJon;Ida;−3\nIda;Kit;2,5\nIda;Jon;1\nTotal;;0,54",
        "# costs\nIda Jon +1\nIda Kit 25e-1\nJon Ida -.3E1\nKit  Ida 4e-2\nKit Jon 9\nKit Kit 0",
        "who,whom,rank,Cost (EUR)\nIda,Jon,1,1\nIda,Kit,2,2.5\nJon,Ida,2,-3\nKit,Ida,1,0.04",
        "a,b,weight,cost\nIda,Jon,1,1\nIda,Kit,2,2.5\nJon,Ida,2,-3\nKit,Ida,1,0.04",
        "partner,agent,value\nJon,Ida,1\nKit,Ida,2.5\nIda,Jon,-3\nIda,Kit,0.04",
        "Ida Jon 1,0\nIda Kit 2,5\nJon Ida -3\nKit Ida 0,04",
        ",a,b,cost\n0,Ida,Jon,1.0\n1,Ida,Kit,\"2.5\"\n2,Jon,Ida,-3.\n3,Kit,Ida,.04",
        ",Ida,Jon,1\n,Ida,Kit,2.5\n,Jon,Kit,\n,Jon,Ida,-3\n,Kit,Ida,0.04",
    ] {
        assert_eq!(costs(file).unwrap(), "1 2.5 0 -3 0.04", "{file}");
    }
}

#[test]
fn decimals_are_exact() {
    let wide = ["0.30000000000000004", "9007199254741", "-1e-17", "0e9999"];
    assert_eq!(
        costs(&file(',', wide)).unwrap(),
        "0.30000000000000004 9007199254741 0 -0.00000000000000001 0"
    );
    assert_eq!(
        costs(&file(';', ["1.234,5", "1\u{a0}000", "1,250", "2.000.000"])).unwrap(),
        "1234.5 1000 0 1.25 2000000"
    );
    assert_eq!(
        costs(&file('\t', ["1,234.5", "1.250", "1", "1e3"])).unwrap(),
        "1234.5 1.25 0 1 1000"
    );
}

#[test]
fn what_is_no_exact_number_is_refused() {
    for cost in [
        "NaN", "inf", "", "-", ".", "n/a", "1e", "1e31", "1e-31", "1e99999", "1.2.3", "1 2", "5%",
        "0,5",
    ] {
        let file = file(',', ["1", cost, "1", "1"]);
        assert_says(&file, costs(&file), &["line 2"]);
    }
    for (delimiter, values, line) in [
        (',', ["1e20", "1", "1e-15", "1"], "line 3"),
        (';', ["0,5", "1.234", "1", "1"], "line 2"),
        (';', ["5", "1.234", "1", "1"], "line 2"),
        ('\t', ["5", "1", "1", "1,234"], "line 4"),
    ] {
        let file = file(delimiter, values);
        assert_says(&file, costs(&file), &[line]);
    }
}

#[test]
fn gaps_repeats_and_strangers_are_refused() {
    for (file, parts) in [
        ("Ida,Jon,1\nIda,Kit,1\nKit,Ida,1", ["\"Jon\" of being with \"Ida\"", "missing"]),
        ("Ida,Jon,1\nIda,Kit,1\nida,jon,1", ["line 3", "repeated"]),
        ("Idda,Jonn,1\nIda,Kit,1", ["line 1", "mean \"Ida\""]),
        ("Ida,Jon,cost\nIda,Kit,1", ["line 1", "\"cost\""]),
        ("a,b,rank,price\nIda,Jon,1,50", ["line 2", "two numbers"]),
        ("Costs, by Lu, spring, draft\nIda,Jon,1,5", ["line 2", "two numbers"]),
        ("a,b,cost\n", ["empty", "headings"]),
    ] {
        assert_says(file, costs(file), &parts);
    }
}
