//! Lines of numbers under a line that counts the agents: of one group, or of two sides.
//!
//! The count of the rows tells one group from two sides. A row may begin with its owner's number,
//! and a hospital's with its capacity too.

use alloc::vec::Vec;

use super::labelled::{by_labels, first_word, in_order};
use super::named::{is_delimited, is_named, split_name};
use super::numbered::{self, from_either_start};
use crate::formats::layouts::{Claim, Draft, Offers};
use crate::formats::limits::{AGENT_LIMIT, check_lines, collect, push};
use crate::formats::text::{
    Line, SAMPLE, counts, data_lines, holds_something, is_comment, is_digits, lines, tokens,
    without_comment,
};
use crate::formats::warning::Tally;
use crate::formats::{ErrorKind, Format, Given, ReadError};

/// The rows of the first side and of the second, and the remarks after them.
type Fit<'t> = ([Vec<Line<'t>>; 2], Tally);

/// Offers the counted layouts, and returns whether the file can have no other.
pub(super) fn offer<'t>(
    text: &'t str,
    given: &Given,
    offers: &mut Offers<'t>,
) -> Result<bool, ReadError> {
    if let Some(line) = three_groups(text).filter(|_| given.format.is_none()) {
        return Err(ErrorKind::unsupported(super::nested::THREE_GROUPS).at(line));
    }
    let Some(top) = Top::find(text) else {
        if matches!(given.format, Some(Format::Numbered | Format::Hospitals)) {
            let first = data_lines(text).next().ok_or(ErrorKind::Empty)?;
            return Err(ErrorKind::unexpected(first.text, "the number of agents").at(first.number));
        }
        return Ok(false);
    };
    let is_table = given.format == Some(Format::Table);
    let (before, mut own) = (offers.drafts.len(), Offers::default());
    match top.rows(text, given) {
        Ok(fits) => {
            for (rows, remarks) in fits {
                let skipped = remarks.skipped_lines().or(top.titles.clone().skipped_lines());
                let mut fit = Offers::default();
                top.offer(&rows, given, &mut fit)?;
                own.append(fit.each(|draft| draft.warnings.extend(skipped.clone())));
            }
        }
        Err(error)
            if error.is_fatal()
                || !is_table
                    && (top.is_plain(text)
                        || given.format.is_some_and(|it| it != Format::Rows)) =>
        {
            own.refuse(error)?;
        }
        Err(_) => {}
    }
    // One or two numbers may also be the first row of a table.
    let is_small = data_lines(text).nth(SAMPLE).is_none();
    let may_be_row = !top.has_colons
        && match (top.second, own.drafts.is_empty()) {
            (None, true) => data_lines(text).take(SAMPLE).any(|line| is_delimited(line.text)),
            (None, false) => false,
            (Some(_), is_unfit) => is_unfit || is_small,
        };
    offers.append(own);
    let is_forced = given.format == Some(Format::Rows) && offers.drafts.len() == before;
    Ok(!may_be_row && !is_forced && !is_table)
}

/// The line of three counts, if they add up to the rows below and each group is numbered from 1.
fn three_groups(text: &str) -> Option<usize> {
    let mut lines = data_lines(text);
    let top = lines.next()?;
    let counts: Vec<usize> =
        tokens(top.text).take(4).map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let mut labels = counts.iter().flat_map(|&count| 1..=count);
    let is_next = |line: Line<'_>| {
        labels.next().is_some_and(|label| first_word(line.text).0.parse() == Ok(label))
    };
    (counts.len() == 3 && !counts.contains(&0) && lines.all(is_next) && labels.next().is_none())
        .then_some(top.number)
}

/// The counts at the top of a file.
struct Top {
    line: usize,
    first: u64,
    second: Option<u64>,
    /// The count on the next line, which is that of the second side if the rows bear it out.
    below: Option<(u64, usize)>,
    has_colons: bool,
    titles: Tally,
}

impl Top {
    fn find(text: &str) -> Option<Self> {
        let (mut titles, mut lines) = (Tally::default(), data_lines(text).filter(is_filled));
        let mut head = lines.next()?;
        for _ in 0..3 {
            if head.text.starts_with(char::is_alphabetic) {
                titles.add(head.number, head.text);
                head = lines.next()?;
            }
        }
        // The files of marriages with ties begin with a 0.
        if head.text == "0" && lines.clone().take(2).filter(|it| is_digits(it.text)).count() == 2 {
            head = lines.next()?;
        }
        let (first, second) =
            counts(head.text).filter(|it| it.1.is_none_or(|second| it.0.min(second) > 0))?;
        let next = lines.next();
        let below = next.and_then(|line| match counts(line.text) {
            Some((count, None)) if second.is_none() => Some((count, line.number)),
            _ => None,
        });
        let row = if below.is_some() { lines.next().or(next) } else { next };
        let has_colons = row.is_some_and(|row| is_named(row.text));
        let is_numeric = |row: Line<'_>| {
            let word = tokens(row.text).next().unwrap_or("0").split([':', '=']).next();
            word.is_some_and(|word| is_digits(word.trim_matches(|c| "()[]{}.".contains(c))))
        };
        // A table with a header may begin with a row of two numbers, or of one.
        let is_headed = data_lines(text)
            .take_while(|it| it.number < head.number)
            .any(|it| is_delimited(it.text));
        (row.map_or(second.is_none(), is_numeric) && !is_headed).then_some(Self {
            line: head.number,
            first,
            second,
            below,
            has_colons,
            titles,
        })
    }

    /// Whether the first line can hardly be anything but counts.
    fn is_plain(&self, text: &str) -> bool {
        let rows = || data_lines(text).filter(|line| line.number > self.line).take(SAMPLE);
        let is_labelled =
            rows().take(3).zip(1..).all(|(row, at)| first_word(row.text).0.parse() == Ok(at));
        let mut firsts: Vec<_> = rows().map(|row| first_word(row.text).0).collect();
        firsts.sort_unstable();
        let is_table = rows().any(|row| is_delimited(row.text))
            && firsts.windows(2).all(|two| two[0] != two[1]);
        match self.second {
            _ if self.has_colons => true,
            None => !is_table,
            Some(_) => {
                self.first > 1 && is_labelled && rows().any(|row| tokens(row.text).nth(2).is_some())
            }
        }
    }

    /// The sizes that the groups may have, and the line that their rows come after.
    fn sizes(&self, given: &Given) -> Vec<(u64, u64, usize)> {
        let (first, line) = (self.first, self.line);
        let mut sizes = match self.second {
            Some(second) => [(first, second, line)].into(),
            None => Vec::from([(first, 0, line), (first, first, line)]),
        };
        if self.has_colons {
            sizes.reverse();
        }
        sizes.extend(self.below.map(|(second, line)| (first, second, line)));
        sizes.retain(|&(_, second, _)| match given.format {
            Some(Format::Numbered) => second == 0,
            Some(Format::TwoSided | Format::Hospitals) => second > 0 || first == 0,
            _ => true,
        });
        sizes
    }

    /// The rows for each of the sizes that they fit.
    fn rows<'t>(&self, text: &'t str, given: &Given) -> Result<Vec<Fit<'t>>, ReadError> {
        let (mut body, mut empty) = (Vec::new(), 0);
        for line in lines(text).skip(self.line).filter(|line| !is_comment(line.text)) {
            // No more empty lines than there are agents can be lists.
            empty += u64::from(!is_filled(&line));
            if is_filled(&line) || empty <= self.first.min(AGENT_LIMIT as u64) + 1 {
                check_lines(body.len(), text)?;
                push(&mut body, line)?;
            }
        }
        let (mut fits, mut refusal) = (Vec::new(), None);
        for (first, second, after) in self.sizes(given) {
            let body = &body[body.partition_point(|line| line.number <= after)..];
            match self.take(body, first.saturating_add(second), after == self.line && second == 0) {
                Ok((mut rows, remarks)) => {
                    let second = rows.split_off(first as usize);
                    fits.push(([rows, second], remarks));
                }
                Err(error) => _ = refusal.get_or_insert(error),
            }
        }
        let expected = || ErrorKind::unexpected("two counts", "the number of agents").at(self.line);
        if fits.is_empty() { Err(refusal.unwrap_or_else(expected)) } else { Ok(fits) }
    }

    /// Exactly `count` rows, and the remarks after them. An empty line is an empty list, unless all
    /// the lists are there without it. Between two sides that would be too often true by chance.
    fn take<'t>(
        &self,
        body: &[Line<'t>],
        count: u64,
        is_one_group: bool,
    ) -> Result<(Vec<Line<'t>>, Tally), ReadError> {
        const WHY: &str = "with the empty lines this list is one too many, and without them there \
                           are too few. Keep only the empty lines that stand for empty lists";
        let is_row = |text: &str| match self.has_colons {
            true => split_name(text).is_some_and(|(label, _)| is_digits(first_word(label).0)),
            false => text.starts_with(|c: char| c.is_ascii_digit() || "([{".contains(c)),
        };
        let split = |keeps_empty: bool| {
            let mut remarks = Tally::default();
            let lines = body.iter().filter(|line| keeps_empty || is_filled(line));
            let rows = lines.zip(0..).filter(|&(line, index)| {
                let is_kept = index < count || is_row(line.text);
                if !is_kept && is_filled(line) {
                    remarks.add(line.number, line.text);
                }
                is_kept
            });
            let bare =
                |(line, _): (&Line<'t>, _)| Line { text: without_comment(line.text), ..*line };
            collect(rows.map(bare)).map(|rows| (rows, remarks))
        };
        let (mut rows, mut remarks) = split(false)?;
        if (rows.len() as u64) < count && is_one_group && !self.has_colons {
            (rows, remarks) = split(true)?;
            if let Some(extra) = rows.get(count.try_into().unwrap_or(usize::MAX)) {
                return Err(ErrorKind::ambiguous(extra.text, WHY).at(extra.number));
            }
        }
        match rows.len() as u64 {
            found if found == count => Ok((rows, remarks)),
            found => {
                Err(ErrorKind::WrongCount { what: "lists", expected: count, found }.at(self.line))
            }
        }
    }

    fn offer<'t>(
        &self,
        [first, second]: &[Vec<Line<'t>>; 2],
        given: &Given,
        offers: &mut Offers<'t>,
    ) -> Result<(), ReadError> {
        if first.is_empty() && second.is_empty() {
            return offers.refuse(ErrorKind::Empty.into());
        }
        let sides: &[&[Line<'t>]] = if second.is_empty() { &[first] } else { &[first, second] };
        let (format, what) = match sides.len() {
            1 => (Format::Numbered, "each agent's number and its list"),
            _ => (Format::TwoSided, "each agent's number and its list, for two sides"),
        };
        let is_in_order = |rows: &&[Line<'_>]| {
            let start = first_word(rows[0].text).0.parse().unwrap_or(0_u32);
            rows.iter()
                .zip(u64::from(start)..)
                .all(|(row, at)| first_word(row.text).0.parse() == Ok(at))
        };
        let is_labelled = self.has_colons || first.len() > 1 && sides.iter().all(is_in_order);
        if is_labelled && given.format.is_none() && has_two_quotas(first, second) {
            let advice = " If each row of the second side is only a list, pass --format two-sided.";
            return offers.refuse(
                ErrorKind::unsupported("lower quotas").at(second[0].number).advised(advice),
            );
        }
        let labelled = |is_hospitals| by_labels(sides, self.has_colons, is_hospitals);
        // A second colon on each row of the second side declares the capacities.
        let has_seats =
            !second.is_empty() && second.iter().all(|row| row.text.matches(':').count() > 1);
        let is_hospitals = has_seats || given.format == Some(Format::Hospitals);
        let mut drafts = Vec::new();
        let is_table = given.format == Some(Format::Table);
        if (given.allows(format) || is_table) && !has_seats {
            match labelled(false).map(|groups| Draft::new(format, what, groups)) {
                Ok(draft) if is_labelled => {
                    drafts.push(draft.usual(self.has_colons || second.is_empty()))
                }
                Ok(draft) => drafts.push(draft.named(what, Format::Table).claim(Claim::Weak)),
                Err(error) if self.has_colons => offers.refuse(error)?,
                Err(_) => {}
            }
        }
        if !second.is_empty() && (given.allows(Format::Hospitals) || has_seats) {
            let what = "residents, and then hospitals with their capacities";
            match labelled(true).map(|groups| Draft::new(Format::Hospitals, what, groups)) {
                Ok(draft) if is_hospitals => drafts.push(draft),
                // To take a first choice for a capacity leaves an entry of each list one-sided.
                Ok(draft) => {
                    let claim = if self.has_colons { Claim::Weak } else { Claim::Equal };
                    drafts.push(Draft { most_one_sided: second.len() / 4, ..draft.claim(claim) });
                }
                Err(error) if is_hospitals => offers.refuse(error)?,
                Err(_) => {}
            }
        }
        if !self.has_colons && !is_hospitals && !is_table {
            let groups = sides.iter().map(|rows| in_order(rows)).collect::<Result<Vec<_>, _>>()?;
            let mut draft = Draft::new(format, numbered::WHAT, groups).usual(second.is_empty());
            if !drafts.is_empty() || given.format == Some(Format::Rows) {
                draft = draft.named(numbered::WHAT, Format::Rows);
            }
            let is_second = is_labelled && given.format.is_some_and(|it| it != Format::Rows);
            let claim = if is_second { Claim::Fallback } else { Claim::Equal };
            let mut bare = from_either_start(&draft.clone().claim(claim), given);
            if let [a, b] = &draft.groups[..] {
                // The second side's numbers may go on from the first's.
                let groups = [a.numbered_from(1), b.numbered_from(first.len() + 1)].into();
                bare.push(Draft { groups, ..draft }.claim(Claim::Fallback));
            }
            drafts.splice(if is_labelled { drafts.len()..drafts.len() } else { 0..0 }, bare);
        }
        offers.drafts.extend(drafts.into_iter().map(Draft::marked));
        Ok(())
    }
}

/// Whether each row of the second side begins `id lower upper`, and the
/// two sides have as many entries after that.
fn has_two_quotas(first: &[Line<'_>], second: &[Line<'_>]) -> bool {
    let quotas = |row: &Line<'_>| {
        let mut numbers = tokens(row.text).skip(1).map_while(|word| word.parse::<usize>().ok());
        numbers.next().zip(numbers.next()).filter(|(lower, upper)| lower <= upper)
    };
    let entries = |rows: &[Line<'_>], before: usize| {
        rows.iter().map(|row| tokens(row.text).skip(before).count()).sum::<usize>()
    };
    second.len() > 1
        && second.iter().all(|row| quotas(row).is_some())
        && entries(first, 1) == entries(second, 3)
}

fn is_filled(line: &Line<'_>) -> bool {
    holds_something(line.text)
}
