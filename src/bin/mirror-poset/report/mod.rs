//! What several verbs print.
//!
//! Text about preference lists has its pairs on plain lines and all else after `#`, so that `check`
//! can read it as it stands.

mod matching;
mod placement;
mod proof;

use std::io::{self, Write};

use mirror_poset::formats::{Preferences, Printable};
use mirror_poset::roommates::Agent;
use mirror_poset::two_sat::Literal;

pub use matching::{Scored, plain_sides};
pub use placement::Placement;
pub use proof::Proof;

pub fn name(lists: &Preferences, agent: Agent) -> Printable<'_> {
    Printable::new(&lists.names()[agent])
}

pub fn named_pairs<I>(lists: &Preferences, pairs: I) -> impl Iterator<Item = [&str; 2]> + Clone
where
    I: Iterator<Item = (Agent, Agent)> + Clone,
{
    pairs.map(|(a, b)| [&lists.names()[a], &lists.names()[b]])
}

/// Writes each item with `write`, and `separator` between them.
pub fn write_joined<W: Write, T>(
    out: &mut W,
    separator: &str,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    items.into_iter().enumerate().try_for_each(|(index, item)| {
        out.write_all(if index == 0 { b"" } else { separator.as_bytes() })?;
        write(out, item)
    })
}

/// Names between commas.
pub fn write_names(
    out: &mut impl Write,
    lists: &Preferences,
    agents: impl IntoIterator<Item = Agent>,
) -> io::Result<()> {
    write_joined(out, ", ", agents, |out, agent| write!(out, "{}", name(lists, agent)))
}

/// Signed numbers between blanks. There may be millions, so this avoids `fmt`.
pub fn write_literals(
    out: &mut impl Write,
    literals: impl Iterator<Item = Literal>,
) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    write_joined(out, " ", literals, |out, literal| {
        out.write_all(digits.format(literal.to_dimacs()).as_bytes())
    })
}
