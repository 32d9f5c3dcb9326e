//! Writing instances and matchings, in forms that read back the same.

use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, Write};

use super::printable::columns;
use super::text::{DELIMITERS, is_blank, is_comment, trim};
use super::{Names, Printable};
use crate::roommates::{Agent, Instance, Matching};

/// What stands between the two names of a pair.
pub(super) const JOINER: &str = "+";

pub(super) const CSV_HEADER: [&str; 4] = ["agent", "partner", "agent's rank", "partner's rank"];

/// Names longer than this do not widen their column.
const WIDEST_COLUMN: usize = 32;

/// Writes the lists in the named form, with the numbers from 1 as names. It writes whole lines.
///
/// # Errors
/// If writing fails.
///
/// ```
/// use mirror_poset::{formats, roommates::Instance};
///
/// let mut file = Vec::new();
/// formats::write_named(&mut file, &Instance::new(&[vec![2, 1], vec![0], vec![]])?)?;
/// assert_eq!(file, b"1: 3 2\n2: 1\n3:\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_named(out: impl Write, instance: &Instance<'_>) -> io::Result<()> {
    write_lists(out, instance, true)
}

/// Writes the lists in the numbered form. It writes whole lines.
///
/// # Errors
/// If writing fails.
///
/// ```
/// use mirror_poset::{formats, roommates::Instance};
///
/// let mut file = Vec::new();
/// formats::write_numbered(&mut file, &Instance::new(&[vec![2, 1], vec![0], vec![]])?)?;
/// assert_eq!(file, b"3\n3 2\n1\n\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_numbered(mut out: impl Write, instance: &Instance<'_>) -> io::Result<()> {
    writeln!(out, "{}", instance.agent_count())?;
    write_lists(out, instance, false)
}

fn write_lists(mut out: impl Write, instance: &Instance<'_>, labelled: bool) -> io::Result<()> {
    let (mut line, mut digits) = (Vec::new(), itoa::Buffer::new());
    for agent in instance.agents() {
        line.clear();
        if labelled {
            write!(line, "{}:", agent.index() + 1)?;
        }
        for other in instance.list(agent) {
            if !line.is_empty() {
                line.push(b' ');
            }
            line.extend_from_slice(digits.format(other.index() + 1).as_bytes());
        }
        line.push(b'\n');
        out.write_all(&line)?;
    }
    Ok(())
}

/// Writes one pair a line, in columns, with the ranks that the two give each other as a comment.
///
/// A name is in double quotes where it could be misread, and is [`Printable`]. With any blank lines
/// and lines that begin with `#` around it, [`read_matching`](super::read_matching) reads it back.
///
/// # Errors
/// If writing fails, or there is not one name for each agent.
///
/// ```
/// use mirror_poset::formats::{self, Input, Options};
///
/// let Input::Preferences(lists) = formats::read(b"Ann: Bob\nBob: Ann", &Options::new())? else {
///     panic!("not a formula");
/// };
/// let mut text = Vec::new();
/// formats::write_pairs(&mut text, &formats::read_matching(b"Bob,Ann", &lists)?, lists.names())?;
/// assert_eq!(text, b"Ann + Bob  # ranks 1 and 1\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_pairs(mut out: impl Write, matching: &Matching<'_>, names: &Names) -> io::Result<()> {
    check_names(matching, names)?;
    let shown = |agent| shown_in_text(&names[agent]);
    let fitting =
        |agent| Some(columns(shown(agent).chars())).filter(|&width| width <= WIDEST_COLUMN);
    let left = matching.pairs().filter_map(|(a, _)| fitting(a)).max().unwrap_or(0);
    let right = matching.pairs().filter_map(|(_, b)| fitting(b)).max().unwrap_or(0);
    let padded = |agent, width: usize| {
        let name = shown(agent);
        let padding = width.saturating_sub(columns(name.chars()));
        name + &" ".repeat(padding)
    };
    matching.pairs().try_for_each(|(a, b)| {
        let (first, second) = (rank(matching, a), rank(matching, b));
        let (a, b) = (padded(a, left), padded(b, right));
        writeln!(out, "{a} {JOINER} {b}  # ranks {first} and {second}")
    })
}

/// Writes a table for a spreadsheet: a header, a row for each pair with the two ranks, and a row
/// for each unmatched agent.
///
/// Names are [`Printable`], and one that could be taken for a formula gets an apostrophe in front.
/// [`read_matching`](super::read_matching) reads it back.
///
/// # Errors
/// If writing fails, or there is not one name for each agent.
///
/// ```
/// use mirror_poset::formats::{self, Input, Options};
///
/// let Input::Preferences(lists) = formats::read(b"=A1: Bob\nBob: =A1", &Options::new())? else {
///     panic!("not a formula");
/// };
/// let mut table = Vec::new();
/// formats::write_csv(&mut table, &formats::read_matching(b"=A1 Bob", &lists)?, lists.names())?;
/// assert_eq!(table, b"agent,partner,agent's rank,partner's rank\n'=A1,Bob,1,1\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_csv(mut out: impl Write, matching: &Matching<'_>, names: &Names) -> io::Result<()> {
    check_names(matching, names)?;
    let shown = |agent| shown_in_csv(&names[agent]);
    writeln!(out, "{}", CSV_HEADER.join(","))?;
    for (a, b) in matching.pairs() {
        writeln!(out, "{},{},{},{}", shown(a), shown(b), rank(matching, a), rank(matching, b))?;
    }
    matching.unmatched().try_for_each(|agent| writeln!(out, "{},,,", shown(agent)))
}

fn check_names(matching: &Matching<'_>, names: &Names) -> io::Result<()> {
    crate::Error::check_length("names", names.len(), matching.agent_count())
        .map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))
}

fn rank(matching: &Matching<'_>, agent: Agent) -> usize {
    matching.rank(agent).unwrap_or(0)
}

/// A spreadsheet runs what begins so. An apostrophe gets another, so that no two names look alike.
pub(super) fn needs_apostrophe(name: &str) -> bool {
    name.trim_start_matches('\'').starts_with(['=', '+', '-', '@'])
}

fn shown_in_csv(name: &str) -> String {
    shown(name, could_split(name))
}

fn shown_in_text(name: &str) -> String {
    let is_odd = |word: &str| {
        word.is_empty()
            || word == JOINER
            || is_comment(word)
            || word != trim(word)
            || word.contains(is_blank)
    };
    shown(name, could_split(name) || name.split(' ').any(is_odd))
}

/// Whether a bare name could be taken for cells, a comment, or the start of another format.
fn could_split(name: &str) -> bool {
    name.bytes().any(|byte| byte == b'"' || DELIMITERS.contains(&byte))
        || is_comment(name)
        || name.starts_with(['{', '[', '`', '<', '%'])
}

fn shown(name: &str, quoted: bool) -> String {
    let guard = needs_apostrophe(name).then_some('\'');
    let text: String = guard.into_iter().chain(Printable::new(name).chars()).collect();
    if quoted { ["\"", &text.replace('"', "\"\""), "\""].concat() } else { text }
}
