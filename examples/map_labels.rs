//! Labels on a map, as weighted 2-SAT: two places for each, no overlap, least cost.
//!
//! A label reads best to the upper right of its town, and the more so the larger the town. It moves
//! to the lower left where it must. Writes `map_labels.svg`, or the file named as an argument.

use std::error::Error;
use std::fmt::Write;

use mirror_poset::two_sat::{self, Assignment, FormulaBuilder, Literal, Variable};
use mirror_poset::{Outcome, Workspace};

/// Name, x, y, and the cost of moving the label.
const TOWNS: [(&str, i32, i32, u64); 14] = [
    ("Ashford", 90, 60, 2),
    ("Brookmere", 135, 68, 9),
    ("Cinder Hill", 300, 50, 4),
    ("Dunwick", 350, 56, 3),
    ("Elmstead", 420, 44, 3),
    ("Foxley", 120, 150, 6),
    ("Greywater", 205, 135, 8),
    ("Harrow End", 260, 128, 1),
    ("Ivy Cross", 400, 140, 5),
    ("Juniper", 455, 148, 2),
    ("Kestrel Bay", 130, 235, 7),
    ("Larkfield", 180, 226, 4),
    ("Millbridge", 340, 222, 3),
    ("Northolt", 375, 232, 5),
];

/// Left, top, right and bottom.
type Rectangle = [i32; 4];

/// Town `i`'s variable is true if its label is to the upper right.
fn label(place: Literal) -> Rectangle {
    let (name, x, y, _) = TOWNS[place.variable().index()];
    let (width, height) = (8 * name.len() as i32 + 6, 18);
    match place.is_positive() {
        true => [x + 3, y - 3 - height, x + 3 + width, y - 3],
        false => [x - 3 - width, y + 3, x - 3, y + 3 + height],
    }
}

fn overlap(a: Rectangle, b: Rectangle) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

fn draw(places: &Assignment<'_>) -> Result<String, std::fmt::Error> {
    let mut svg = String::from(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 540 280" "#);
    writeln!(svg, r#"font-family="monospace" font-size="13" text-anchor="middle">"#)?;
    writeln!(svg, r#"<rect width="540" height="280" fill="ivory"/>"#)?;
    for (place, (name, x, y, _)) in places.literals().zip(TOWNS) {
        let [left, top, right, bottom] = label(place);
        let (width, height) = (right - left, bottom - top);
        let fill = if place.is_positive() { "lightblue" } else { "navajowhite" };
        write!(svg, r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" "#)?;
        write!(svg, r#"fill="{fill}"/><circle cx="{x}" cy="{y}" r="3"/>"#)?;
        writeln!(svg, r#"<text x="{}" y="{}">{name}</text>"#, left + width / 2, bottom - 5)?;
    }
    Ok(svg + "</svg>\n")
}

fn main() -> Result<(), Box<dyn Error>> {
    let workspace = Workspace::heap();
    let mut builder = FormulaBuilder::new(&workspace);
    let places = (0..TOWNS.len()).map(Variable::new).flat_map(|v| [v.positive(), v.negative()]);
    for a in places.clone() {
        for b in places.clone().filter(|&b| a < b && overlap(label(a), label(b))) {
            builder.hard(&[!a, !b])?;
        }
        if TOWNS.iter().any(|&(_, x, y, _)| overlap(label(a), [x - 3, y - 3, x + 3, y + 3])) {
            builder.hard(&[!a])?;
        }
        if a.is_positive() {
            builder.soft(TOWNS[a.variable().index()].3, &[a])?;
        }
    }

    match two_sat::minimize(&builder.build()?)? {
        Outcome::Solved(best) => {
            let path = std::env::args_os().nth(1).unwrap_or("map_labels.svg".into());
            std::fs::write(&path, draw(best.assignment())?)?;
            let moved = best.assignment().literals().filter(|place| !place.is_positive()).count();
            println!("Moved {moved} of {} labels, at a cost of {}.", TOWNS.len(), best.cost());
            println!("Wrote {}.", path.to_string_lossy());
        }
        Outcome::Unsolvable(proof) => {
            let towns = proof.cycle().iter().map(|place| TOWNS[place.variable().index()].0);
            println!("These labels crowd each other out: {:?}", towns.collect::<Vec<_>>());
        }
    }
    Ok(())
}
