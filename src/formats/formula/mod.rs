//! Formulas: telling them from lists, and clauses with weights from clauses without.

mod clauses;
mod weights;

pub use weights::Weights;

use alloc::vec::Vec;

use self::clauses::{Header, Style};
use super::Alternative;
use super::text::{Line, SAMPLE, data_lines, is_blank, is_digits, words};
use super::{ErrorKind, Format, Given, ReadError, Warning, decimal};
use crate::two_sat::Formula;

/// A formula as a file gave it.
pub(super) struct Read {
    pub(super) formula: Formula<'static>,
    pub(super) weights: Weights,
    pub(super) format: Format,
    /// Without a `p` line or weights: the line of bare counts, or 0.
    pub(super) header_rows: Option<usize>,
    pub(super) warnings: Vec<Warning>,
}

/// How much a file looks like a formula.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Likeness {
    None,
    /// Most lines end in 0, as lists of agents who count from 0 may.
    Some,
    Plain,
}

pub(super) fn likeness(text: &str, given: &Given) -> Likeness {
    match given.format {
        Some(Format::Wcnf | Format::Cnf) => return Likeness::Plain,
        Some(_) => return Likeness::None,
        None => {}
    }
    let sample: Vec<_> = clause_lines(text).take(SAMPLE).map(|line| line.text).collect();
    let is_named =
        given.extension.eq_ignore_ascii_case("cnf") || given.extension.eq_ignore_ascii_case("wcnf");
    let Some(&first) = sample.first() else {
        let is_remark = |line: Line<'_>| line.text == "c" || line.text.starts_with("c ");
        let has_remarks = data_lines(text).all(is_remark)
            && !data_lines(text).all(|line| line.text.contains(':'));
        return if is_named || has_remarks { Likeness::Plain } else { Likeness::None };
    };
    if words(first).take(2).eq(["p", "cnf"]) || words(first).take(2).eq(["p", "wcnf"]) {
        return Likeness::Plain;
    }
    let is_pair = |line: &&str| (1..=2).contains(&literal_count(line));
    let is_hard = first.strip_prefix("h ").is_some_and(|rest| rest.contains(" 0 "));
    if !is_clause(first) && !is_pair(&first) && !is_hard {
        return Likeness::None;
    }
    let is_negated = |line: &str| line.contains('-');
    let closed = sample.iter().filter(|line| is_closed(line)).count();
    let is_marked = first.starts_with('h')
        || closed == sample.len()
        || is_negated(first) && !first.contains(',') && !is_pair(&first)
        || is_closed(first) && sample.iter().any(|it| is_negated(it) || it.starts_with("h "))
        || sample.iter().all(is_pair) && sample.iter().any(|line| is_negated(line));
    match is_marked || is_named || given.all.hard {
        true => Likeness::Plain,
        false if 2 * closed >= sample.len() => Likeness::Some,
        false => Likeness::None,
    }
}

pub(super) fn read(text: &str, given: &Given) -> Result<Read, ReadError> {
    let sample: Vec<_> = clause_lines(text).take(SAMPLE).collect();
    let is_headed = sample.first().is_some_and(|line| line.text.starts_with('p'));
    let closed = sample.iter().skip(is_headed.into()).any(|line| words(line.text).any(is_zero));
    let plain = Style { weighted: false, closed, hard: given.all.hard, header: None };
    let weighted = Style { weighted: true, closed: true, ..plain };
    let has_hard = sample.iter().any(|line| line.text.starts_with('h'));
    let named = [("cnf", Format::Cnf), ("wcnf", Format::Wcnf)];
    let named = named.into_iter().find(|(ending, _)| given.extension.eq_ignore_ascii_case(ending));
    let format = given.format.or(named.map(|(_, format)| format));
    match format {
        _ if is_headed => clauses::read(text, plain),
        _ if has_hard => clauses::read(text, weighted),
        Some(Format::Wcnf) => clauses::read(text, weighted),
        None if closed && !given.all.hard => with_or_without_weights(text, weighted, plain, given),
        None if sample.iter().any(|line| literal_count(line.text) > 2) && !closed => {
            clauses::read(text, weighted)
        }
        _ => without_weights(text, plain, given),
    }
}

/// A line such as `3 1 0` is a weight and a literal, or two literals.
fn with_or_without_weights(
    text: &str,
    weighted: Style,
    plain: Style,
    given: &Given,
) -> Result<Read, ReadError> {
    let taken = Alternative::new("clauses that begin with a weight", "--format wcnf");
    let other = Alternative::new("clauses without weights", "--format cnf");
    match (clauses::read(text, weighted), without_weights(text, plain, given)) {
        (Ok(read), Ok(_)) if clause_lines(text).next().is_none() => Ok(read),
        (Ok(_), Ok(_)) if clause_lines(text).any(|line| line.text.starts_with('-')) => {
            Err(ErrorKind::SeveralReadings { readings: [taken, other].into() }.into())
        }
        (Ok(mut read), Ok(_)) => {
            read.warnings.push(Warning::OtherReading { taken, other });
            Ok(read)
        }
        (Err(_), Ok(read)) => Ok(read),
        (read, Err(_)) => read,
    }
}

fn without_weights(text: &str, style: Style, given: &Given) -> Result<Read, ReadError> {
    let header = counts(text, style.closed).filter(|_| given.header_rows != Some(0));
    let mut read = clauses::read(text, Style { header, ..style })?;
    let what = "the numbers were read as counts. If they are a clause, pass --header-rows 0";
    let doubted = header.filter(|_| !style.closed && given.header_rows.is_none());
    read.warnings.extend(doubted.map(|header| Warning::guess(header.line, what)));
    read.header_rows = header
        .map(|header| header.line)
        .or(given.header_rows.is_none_or(|rows| rows == 0).then_some(0));
    Ok(read)
}

/// A first line of bare counts: of the variables, of the clauses or of both, if they are right.
fn counts(text: &str, closed: bool) -> Option<Header> {
    let mut lines = clause_lines(text);
    let first = lines.next()?;
    let count = |word: &str| word.parse().ok().filter(|&count| count > 0);
    let counts: Vec<usize> = words(first.text).take(3).map(count).collect::<Option<_>>()?;
    let (mut clauses, mut highest, mut has_units) = (0, 0, false);
    for line in lines {
        let variables =
            literals(line.text).filter_map(|it| it.trim_start_matches('-').parse().ok());
        highest = variables.fold(highest, usize::max);
        has_units |= !closed && literal_count(line.text) == 1;
        clauses += 1;
    }
    let variables = match counts[..] {
        [_] if has_units || clauses == 0 => return None,
        [count] if count == clauses && count < highest => highest,
        [variables] if variables >= highest => variables,
        [variables, count] if variables >= highest && count == clauses => variables,
        _ => return None,
    };
    Some(Header { line: first.number, variables, clauses: clauses as u64, top: None })
}

/// The lines that are no comments, without the comments after their zeros.
fn clause_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    data_lines(text).filter(|line| !line.text.starts_with('c')).map(|line| {
        let before = line.text.find(['c', '#', '/']).map(|at| &line.text[..at]);
        let clause = before.filter(|before| before.ends_with(is_blank)).map(str::trim_end);
        Line { text: clause.filter(|clause| is_closed(clause)).unwrap_or(line.text), ..line }
    })
}

fn literals(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c| is_blank(c) || c == ',').filter(|word| !word.is_empty())
}

/// How many literals a line holds, up to three, or 0 if it holds anything else.
fn literal_count(line: &str) -> usize {
    let first = || literals(line).take(3);
    if first().all(is_literal) { first().count() } else { 0 }
}

fn is_clause(line: &str) -> bool {
    let mut words = words(line);
    let is_weight = |word: &str| word == "h" || decimal::parse(word).is_some();
    words.next().is_some_and(is_weight) && words.clone().next().is_some() && words.all(is_literal)
}

fn is_literal(word: &str) -> bool {
    is_digits(word.strip_prefix('-').unwrap_or(word))
}

fn is_zero(word: &str) -> bool {
    word == "0"
}

fn is_closed(line: &str) -> bool {
    line.strip_suffix('0').is_some_and(|rest| rest.ends_with(is_blank) && !rest.contains(", "))
}
