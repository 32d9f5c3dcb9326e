//! Which columns of a table were read.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::printable::{Few, Quoted, excerpt};

/// What the columns of a table were read as. Each is given by its heading, or as `column 3` if it
/// has none. It prints on one line, safely for a terminal.
///
/// ```
/// use mirror_poset::formats::{self, Input, Options};
///
/// let file = b"Name,Room,2nd,1st\nAnn,7,Cy,Bob\nBob,8,,Ann\nCy,9,,Ann";
/// let Input::Preferences(lists) = formats::read(file, &Options::new())? else {
///     panic!("not a formula");
/// };
/// let said = r#"agents in "Name"; choices in "1st", "2nd"; skipped "Room""#;
/// assert_eq!(lists.columns()[0].to_string(), said);
/// # Ok::<(), formats::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Columns {
    /// The column of the lists' owners.
    pub owners: String,
    /// Those of their choices, best first.
    pub choices: Vec<String>,
    /// That of the ranks or scores, where each row is one wish.
    pub ranks: Option<String>,
    /// That of the capacities.
    pub capacities: Option<String>,
    /// That by which places with no list rank the owners.
    pub priorities: Option<String>,
    /// The others that hold something.
    pub skipped: Vec<String>,
}

impl Columns {
    pub(super) fn labels(&self) -> impl Iterator<Item = &String> {
        [&self.owners]
            .into_iter()
            .chain(&self.choices)
            .chain(&self.ranks)
            .chain(&self.capacities)
            .chain(&self.priorities)
            .chain(&self.skipped)
    }

    pub(super) fn label(heading: &str, column: usize) -> String {
        if heading.is_empty() { alloc::format!("column {}", column + 1) } else { excerpt(heading) }
    }
}

impl fmt::Display for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST: usize = 5;
        write!(f, "agents in {}", Quoted(&self.owners))?;
        match &self.choices[..] {
            [] => f.write_str("; no choices")?,
            [first @ .., last] if first.len() >= MOST => {
                write!(
                    f,
                    "; {} choices in {}, …, {}",
                    first.len() + 1,
                    Few(&first[..2], 2),
                    Quoted(last)
                )?;
            }
            all => write!(f, "; choices in {}", Few(all, all.len()))?,
        }
        self.ranks.iter().try_for_each(|it| write!(f, "; ordered by {}", Quoted(it)))?;
        self.capacities.iter().try_for_each(|it| write!(f, "; capacities in {}", Quoted(it)))?;
        self.priorities
            .iter()
            .try_for_each(|label| write!(f, "; priorities in {}", Quoted(label)))?;
        match self.skipped.len() {
            0 => Ok(()),
            count => write!(f, "; skipped {}", Few(&self.skipped[..count.min(MOST)], count)),
        }
    }
}
