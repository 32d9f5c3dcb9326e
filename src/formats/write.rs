//! Writing matchings, in forms that read back the same.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cmp::Reverse;
use std::io::{self, Write};

use super::printable::columns;
use super::text::{DELIMITERS, is_blank, is_comment, trim};
use super::{Names, Preferences, Printable};
use crate::Error;
use crate::roommates::{Agent, Matching};

/// What stands between the two names of a pair.
pub(super) const JOINER: &str = "+";

pub(super) const CSV_HEADER: [&str; 4] = ["agent", "partner", "agent's rank", "partner's rank"];

/// Names longer than this do not widen their column.
const WIDEST_COLUMN: usize = 32;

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
    write_lines(&mut out, matching, names, matching.pairs(), |_, _| Ok(()))
}

/// As [`write_pairs`], with the pairs grouped by the agent that has room for several. Each group is
/// under a comment that says how many of its places are taken.
///
/// # Errors
/// If writing fails, or the matching is not one of these lists.
///
/// ```
/// use mirror_poset::formats::{self, Input, Options};
///
/// let file = b"Ann: Zoo\nZoo (3): Ann";
/// let Input::Preferences(lists) = formats::read(file, &Options::new())? else {
///     panic!("not a formula");
/// };
/// let mut text = Vec::new();
/// formats::write_groups(&mut text, &formats::read_matching(b"Ann,Zoo", &lists)?, &lists)?;
/// assert_eq!(text, b"# Zoo: 1 of 3\nZoo + Ann  # ranks 1 and 1\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_groups(
    mut out: impl Write,
    matching: &Matching<'_>,
    lists: &Preferences,
) -> io::Result<()> {
    let (instance, names) = (lists.instance(), lists.names());
    check_names(matching, names)?;
    let size = |agent: Agent| (instance.capacity(agent), Reverse(agent));
    let hosted = |host: Agent| {
        let guests = matching.partners(host).filter(move |&(guest, _)| size(guest) < size(host));
        guests.map(move |(guest, _)| (host, guest))
    };
    let is_group = |host: &Agent| instance.capacity(*host) > 1;
    let hosts =
        instance.agents().filter(|it| !is_group(it)).chain(instance.agents().filter(is_group));
    let mut last = None;
    write_lines(&mut out, matching, names, hosts.flat_map(hosted), |out, host| {
        let gap = match last.replace(host) {
            last if last == Some(host) || !is_group(&host) => return Ok(()),
            last => last.map_or("", |_| "\n"),
        };
        let (name, taken) = (Printable::new(&names[host]), matching.partners(host).count());
        writeln!(out, "{gap}# {name}: {taken} of {}", instance.capacity(host))
    })
}

/// `before` may write something above the line of a pair, given its first agent.
fn write_lines<W: Write>(
    out: &mut W,
    matching: &Matching<'_>,
    names: &Names,
    pairs: impl Iterator<Item = (Agent, Agent)>,
    mut before: impl FnMut(&mut W, Agent) -> io::Result<()>,
) -> io::Result<()> {
    let pairs: Vec<_> = pairs.collect();
    let shown = |agent| shown_in_text(&names[agent]);
    let fitting =
        |agent| Some(columns(shown(agent).chars())).filter(|&width| width <= WIDEST_COLUMN);
    let left = pairs.iter().filter_map(|&(a, _)| fitting(a)).max().unwrap_or(0);
    let right = pairs.iter().filter_map(|&(_, b)| fitting(b)).max().unwrap_or(0);
    let padded = |agent, width: usize| {
        let name = shown(agent);
        let padding = width.saturating_sub(columns(name.chars()));
        name + &" ".repeat(padding)
    };
    pairs.into_iter().try_for_each(|(a, b)| {
        before(out, a)?;
        let (first, second) = (rank(matching, a, b), rank(matching, b, a));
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
    write_matched(&mut out, matching, names)?;
    matching.unmatched().try_for_each(|agent| writeln!(out, "{},,,", shown_in_csv(&names[agent])))
}

/// As [`write_csv`], with a row for each of the `extra` pairs, such as
/// [`pair_rest_in`](crate::roommates::pair_rest_in) makes. A rank is empty where an agent does not list
/// its partner.
///
/// # Errors
/// If writing fails, or the matching or a pair is not one of these lists.
///
/// ```
/// use mirror_poset::formats::{self, Input, Options};
/// use mirror_poset::roommates::Agent;
///
/// let Input::Preferences(lists) = formats::read(b"Ann: Bob\nBob:", &Options::new())? else {
///     panic!("not a formula");
/// };
/// let (matching, mut table) = (formats::read_matching(b"Ann", &lists)?, Vec::new());
/// formats::write_csv_with(&mut table, &matching, &[(Agent::new(0), Agent::new(1))], &lists)?;
/// assert!(table.ends_with(b"rank\nAnn,Bob,1,\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_csv_with(
    mut out: impl Write,
    matching: &Matching<'_>,
    extra: &[(Agent, Agent)],
    lists: &Preferences,
) -> io::Result<()> {
    let names = lists.names();
    let mut housed: Vec<_> = extra.iter().flat_map(|&(a, b)| [a, b]).collect();
    housed.sort_unstable();
    let highest =
        housed.last().map(|agent| Error::check_index("agent", agent.index(), names.len()));
    highest.transpose().map_err(invalid)?;
    write_matched(&mut out, matching, names)?;
    let shown = |agent| shown_in_csv(&names[agent]);
    let rank = |a, b| lists.instance().rank(a, b).map(|it| it.to_string()).unwrap_or_default();
    for &(a, b) in extra {
        writeln!(out, "{},{},{},{}", shown(a), shown(b), rank(a, b), rank(b, a))?;
    }
    let mut unmatched = matching.unmatched().filter(|agent| housed.binary_search(agent).is_err());
    unmatched.try_for_each(|agent| writeln!(out, "{},,,", shown(agent)))
}

fn write_matched(out: &mut impl Write, matching: &Matching<'_>, names: &Names) -> io::Result<()> {
    check_names(matching, names)?;
    let shown = |agent| shown_in_csv(&names[agent]);
    writeln!(out, "{}", CSV_HEADER.join(","))?;
    matching.pairs().try_for_each(|(a, b)| {
        writeln!(out, "{},{},{},{}", shown(a), shown(b), rank(matching, a, b), rank(matching, b, a))
    })
}

fn check_names(matching: &Matching<'_>, names: &Names) -> io::Result<()> {
    Error::check_length("names", names.len(), matching.agent_count()).map_err(invalid)
}

fn invalid(error: Error) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, error)
}

fn rank(matching: &Matching<'_>, agent: Agent, partner: Agent) -> usize {
    matching.rank_of(agent, partner).unwrap_or(0)
}

/// A spreadsheet runs what begins so. An apostrophe gets another, so that no two names look alike.
pub(super) fn needs_apostrophe(name: &str) -> bool {
    name.trim_start_matches('\'').starts_with(['=', '+', '-', '@'])
}

/// A name as a cell of CSV: [`Printable`], in quotes where it needs them, and with an apostrophe in
/// front if a spreadsheet could take it for a formula.
///
/// ```
/// assert_eq!(mirror_poset::formats::shown_in_csv("=A1, B"), r#""'=A1, B""#);
/// ```
pub fn shown_in_csv(name: &str) -> String {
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
