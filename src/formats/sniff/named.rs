//! A name, a colon and a list on each line: `Ann: Bob Cy`.

use alloc::vec::Vec;

use crate::OutOfMemory;
use crate::formats::clues::{Heading, MOST};
use crate::formats::layouts::{Claim, Draft, Group, List, Offers, Row, Rows};
use crate::formats::limits::{check_lines, collect, push};
use crate::formats::text::{
    DELIMITERS, Line, SAMPLE, counts, data_lines, holds_something, is_blank, is_comment, is_digits,
    lines, offset, outside_quotes, trim, words,
};
use crate::formats::warning::Tally;
use crate::formats::{ErrorKind, Format, Given, Names, ReadError};

const WHAT: &str = "a name and its list on each line";
const ROW: &str = "a name, a colon and a list, as in \"Ann: Bob Cy\"; a comment begins with #";

/// What may stand for the colon, if it does so on every line.
const OTHER_MARKS: [&str; 7] = ["->", "=>", "→", "=", " - ", " – ", ">"];

/// Whether more of the first lines have a name and a colon than have cells.
pub(super) fn is_likely(text: &str) -> bool {
    let sample = || data_lines(text).take(SAMPLE).map(|line| line.text);
    let cells = sample().filter(|line| !is_named(line) && is_delimited(line)).count();
    let named = sample().filter(|line| is_named(line)).count();
    named > cells && 4 * named > sample().count()
}

pub(super) fn offer<'t>(
    text: &'t str,
    given: &Given,
    offers: &mut Offers<'t>,
) -> Result<bool, ReadError> {
    if !is_likely(text) {
        offers.drafts.extend(with_other_marks(text, given)?);
    }
    match Scan::new(text, split_name) {
        Ok(scan) => offers.drafts.extend(scan.drafts(text, given)?),
        Err(error) if offers.drafts.is_empty() || is_likely(text) => offers.refuse(error)?,
        Err(_) => {}
    }
    Ok(false)
}

/// `Ann -> Bob, Cy` and the like.
pub(super) fn with_other_marks<'t>(
    text: &'t str,
    given: &Given,
) -> Result<Vec<Draft<'t>>, ReadError> {
    let sample = || data_lines(text).take(SAMPLE);
    let is_usual = |mark: &&str| MOST.holds(sample(), |line| line.text.contains(mark));
    let Some(mark) = OTHER_MARKS.into_iter().find(is_usual) else { return Ok(Vec::new()) };
    let split = |line: &'t str| {
        let cut = line.split_once(mark).or(line.strip_suffix(mark.trim_end()).map(|it| (it, "")));
        cut.map(|(name, list)| (trim(name), list))
    };
    let drafts = Scan::new(text, split).map_or(Ok(Vec::new()), |it| it.drafts(text, given))?;
    let unmarked = |draft: Draft<'t>| Draft { is_marked: false, ..draft.usual(false) };
    Ok(drafts.into_iter().map(|draft| unmarked(draft).claim(Claim::Fallback)).collect())
}

/// A line's trimmed name, and what follows its colon. A name may hold colons that no blank follows,
/// or be in quotes.
pub(super) fn split_name(line: &str) -> Option<(&str, &str)> {
    if let Some((name, rest)) = line.strip_prefix('"').and_then(|inner| inner.split_once('"')) {
        match rest.trim_start().strip_prefix(':') {
            Some(list) => return Some((trim(name), list)),
            None if !rest.starts_with(' ') => return None,
            None => {}
        }
    }
    let mut colons = line.match_indices([':', '：']).map(|(at, colon)| (at, at + colon.len()));
    let first = colons.next()?;
    let ends_name =
        |&(_, after): &(usize, usize)| line[after..].chars().next().is_none_or(is_blank);
    let spaced = [first].into_iter().chain(colons).find(ends_name);
    let (at, after) = spaced.filter(|&(at, _)| !line[first.0..at].contains(" #")).unwrap_or(first);
    Some((trim(&line[..at]), &line[after..]))
}

/// Whether a line is a name, a colon and a list, and not cells that hold a colon.
pub(super) fn is_named(line: &str) -> bool {
    let Some((name, list)) = split_name(line) else { return false };
    let quoted = line.starts_with('"');
    let spaced = list.is_empty() || list.starts_with(is_blank);
    // "Lee, Ann" is a name, but "Lee,Ann" is two cells.
    let one_cell = quoted || !name.split(", ").any(is_delimited) || spaced && !is_delimited(list);
    one_cell && (spaced || !list.contains(':') && !is_clock(name, list))
}

/// Whether a colon is that of a time of day, in a row that has a date or words too.
fn is_clock(before: &str, after: &str) -> bool {
    let hour = before.rsplit([' ', 'T']).next().unwrap_or_default();
    (hour.len() <= 2 && is_digits(hour) && after.get(..2).is_some_and(is_digits))
        && (before.contains(['/', '-', '.']) || after.contains(char::is_alphabetic))
}

pub(super) fn is_delimited(line: &str) -> bool {
    outside_quotes(line).any(|(_, byte)| DELIMITERS.contains(&byte))
}

/// The file's lines, sorted into rows and others.
struct Scan<'t> {
    rows: Vec<Row<'t>>,
    /// The rows that come after a gap: an empty line, a comment or a title.
    after_gaps: Vec<usize>,
    titles: Vec<Line<'t>>,
}

impl<'t> Scan<'t> {
    fn new(
        text: &'t str,
        split: impl Fn(&'t str) -> Option<(&'t str, &'t str)>,
    ) -> Result<Self, ReadError> {
        let mut scan = Self { rows: Vec::new(), after_gaps: Vec::new(), titles: Vec::new() };
        let (mut announced, mut hidden, mut signed) = (None, Names::default(), Vec::new());
        let mut rows = data_lines(text)
            .filter(|line| split(line.text).is_some() || without_bullet(line.text).is_some());
        let has_bullets =
            rows.all(|line| without_bullet(line.text).is_some() && split(line.text).is_some());
        for Line { number, text: line } in lines(text).filter(|line| holds_something(line.text)) {
            let line = has_bullets.then(|| without_bullet(line)).flatten().unwrap_or(line);
            match (split(line), is_comment(line)) {
                (Some((name, _)), true) if !name.contains(is_blank) => _ = hidden.add(name)?,
                (_, true) => {}
                (Some((name, list)), false) => {
                    check_lines(scan.rows.len(), text)?;
                    if scan.rows.last().is_some_and(|last| last.line + 1 < number) {
                        push(&mut scan.after_gaps, scan.rows.len())?;
                    }
                    if memchr::memchr(b'#', list.as_bytes()).is_some() {
                        push(&mut signed, scan.rows.len())?;
                    }
                    let list = List::Text(trim(list));
                    push(&mut scan.rows, Row { line: number, owner: name.into(), list })?;
                }
                (None, false) => match counts(line).filter(|_| scan.rows.is_empty()) {
                    Some((first, second)) if announced.is_none() => {
                        announced = Some((first, second, number));
                    }
                    _ => push(&mut scan.titles, Line { number, text: line })?,
                },
            }
        }
        scan.check_titles()?;
        scan.strip_comments(&signed, &hidden)?;
        if let Some((first, second, line)) = announced {
            let (expected, found) =
                (first.saturating_add(second.unwrap_or(0)), scan.rows.len() as u64);
            if expected != found && (second.is_some() || first.saturating_mul(2) != found) {
                return Err(ErrorKind::WrongCount { what: "lists", expected, found }.at(line));
            }
        }
        Ok(scan)
    }

    /// A line without a colon is a title, unless it names an agent or stands between two rows.
    fn check_titles(&self) -> Result<(), ReadError> {
        let mut known = Names::default();
        if !self.titles.is_empty() {
            let mut all = self.rows.iter().flat_map(|row| words(&row.owner));
            all.try_for_each(|word| known.add(&word.to_lowercase()).map(drop))?;
        }
        let is_row = |line| self.rows.binary_search_by_key(&line, |row| row.line).is_ok();
        let is_faulty = |title: &&Line<'_>| {
            let mut words = title.text.split(|c| is_blank(c) || c == ',' || c == ';');
            let is_amid = is_row(title.number - 1) && is_row(title.number + 1);
            let is_long = words.clone().nth(1).is_some();
            words.any(|word| !is_digits(word) && known.agent(&word.to_lowercase()).is_some())
                || self.rows.is_empty()
                || title.text.starts_with("- ")
                || is_amid && is_long
                || title.text.bytes().all(|byte| !byte.is_ascii_alphabetic())
                    && title.text.contains(|c: char| c.is_ascii_digit())
        };
        match self.titles.iter().find(is_faulty) {
            Some(title) => Err(ErrorKind::unexpected(title.text, ROW).at(title.number)),
            None => Ok(()),
        }
    }

    /// Tells a comment after a list from a name with `#` in it. `hidden` are the names of rows such
    /// as `#12: …`, which were taken as comments.
    fn strip_comments(&mut self, signed: &[usize], hidden: &Names) -> Result<(), ReadError> {
        const WHY: &str = "it may be a name or begin a comment. Put a name in double quotes, and a \
                           space after the # of a comment";
        let in_names = !signed.is_empty() && self.rows.iter().any(|row| row.owner.contains('#'));
        for &at in signed {
            let Row { line, list: List::Text(list), .. } = &mut self.rows[at] else { continue };
            let opens = |&(at, byte): &(usize, u8)| {
                byte == b'#'
                    && (at == 0 || list[..at].ends_with(is_blank))
                    && (!in_names || list[at + 1..].chars().next().is_none_or(is_blank))
            };
            let Some((at, _)) = outside_quotes(list).find(opens) else { continue };
            let word = list[at..].split(|c| is_blank(c) || c == ',').next().unwrap_or_default();
            if word != "#" && hidden.agent(word).is_some() {
                return Err(ErrorKind::ambiguous(word, WHY).at(*line));
            }
            *list = trim(&list[..at]);
        }
        Ok(())
    }

    /// The rows as two sides if they come in two parts, and as one group.
    fn drafts(self, text: &str, given: &Given) -> Result<Vec<Draft<'t>>, ReadError> {
        let headings = self.headings(text)?;
        let mut skipped = Tally::default();
        self.titles.iter().for_each(|title| skipped.add(title.number, title.text));
        let draft = |groups: Vec<Group<'t>>, skipped: &Tally| {
            Draft::new(Format::Named, WHAT, groups)
                .named(WHAT, given.format.unwrap_or(Format::Named))
                .marked()
                .usual(true)
                .warn(skipped.clone().skipped_lines())
        };
        let without_headings = |range: core::ops::Range<usize>| {
            let kept = range.filter(|at| !headings.contains(at));
            group(collect(kept.map(|at| self.rows[at].clone()))?)
        };
        let (len, mut drafts) = (self.rows.len(), Vec::new());
        let halves =
            |at| Ok::<_, OutOfMemory>([without_headings(0..at)?, without_headings(at..len)?]);
        let are_plain = headings.iter().any(|&at| self.reads_as_heading(at));
        let mut with_headings = skipped.clone();
        headings.iter().for_each(|&at| with_headings.add(self.rows[at].line, &self.rows[at].owner));
        let is_over_list = |&at: &usize| !matches!(self.rows[at + 1].list, List::Text(""));
        match headings[..] {
            [0, second] if are_plain => drafts.push(draft(halves(second)?.into(), &skipped)),
            [0, second] if headings.iter().all(is_over_list) => {
                drafts.push(draft(halves(second)?.into(), &with_headings));
            }
            _ => {}
        }
        if are_plain {
            let group = [without_headings(0..len)?];
            drafts.push(draft(group.into(), &with_headings).claim(Claim::Fallback));
        }
        // Two sides may use the same names, and then the first name comes again.
        let is_restart = |&at: &usize| {
            self.rows[at].owner == self.rows[0].owner || given.format == Some(Format::TwoSided)
        };
        let second =
            self.after_gaps.iter().copied().find(is_restart).filter(|&at| at > 1 && at + 1 < len);
        let sides = second.map(halves).transpose()?;
        drafts.push(draft([group(self.rows)?].into(), &skipped).claim(Claim::Fallback));
        drafts.extend(sides.map(|sides| draft(sides.into(), &skipped).claim(Claim::Fallback)));
        Ok(drafts)
    }

    /// Unless they part two sides, headings have to be unlike the names under them.
    fn reads_as_heading(&self, at: usize) -> bool {
        let (Row { owner: name, list, .. }, next) = (&self.rows[at], &self.rows[at + 1].owner);
        let is_longer = words(name).count() > words(next).count();
        let is_plural = name.ends_with('s') || name.to_lowercase().ends_with("men");
        is_plural || is_longer || Heading::new(name).is_title() || !matches!(list, List::Text(""))
    }

    /// The rows such as `Tutors:`, which have no list, are on none, and stand over other rows.
    /// Without a first such row or a gap before it, a row is rather an agent who wants no one.
    /// A first row such as `Name: Choices` is a heading too.
    fn headings(&self, text: &str) -> Result<Vec<usize>, OutOfMemory> {
        const TRIED: usize = 32;
        let is_bare = |row: &Row<'_>| matches!(row.list, List::Text("")) && !row.owner.is_empty();
        let is_lone = |name: &str| {
            let is_word = |at: usize| {
                !text[..at].ends_with(char::is_alphanumeric)
                    && !text[at + name.len()..].starts_with(char::is_alphanumeric)
            };
            let mut others = memchr::memmem::find_iter(text.as_bytes(), name);
            !others.any(|at| at != offset(text, name) && is_word(at))
        };
        let is_sparse = 2 * self.after_gaps.len() + 1 < self.rows.len();
        let mut headings = Vec::new();
        let over_rows = self.rows.windows(2).enumerate().filter(|(_, two)| {
            is_bare(&two[0]) && !is_digits(&two[0].owner) && !two[0].owner.ends_with(')')
        });
        for (at, two) in over_rows.take(TRIED) {
            let after_gap = is_sparse && self.after_gaps.binary_search(&at).is_ok();
            let is_placed = at == 0 || after_gap || self.after_gaps.is_empty() && headings == [0];
            if is_placed && is_lone(&two[0].owner) {
                push(&mut headings, at)?;
            }
        }
        if let Some(Row { owner, list: List::Text(list), .. }) =
            self.rows.first().filter(|_| headings.is_empty())
        {
            let is_header = || Heading::new(owner).is_owner() && Heading::new(list).is_choice();
            headings.extend(
                (is_header() && self.rows.len() > 1 && is_lone(owner) && is_lone(list))
                    .then_some(0),
            );
        }
        Ok(headings)
    }
}

/// In `Mercy: 2: Ann Bob`, the number between the colons is a capacity.
fn group(mut rows: Vec<Row<'_>>) -> Result<Group<'_>, OutOfMemory> {
    let mut capacities = Vec::new();
    for (at, row) in rows.iter_mut().enumerate() {
        let List::Text(text) = &mut row.list else { continue };
        let (count, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        let list = rest
            .trim_start()
            .strip_prefix(':')
            .filter(|list| list.is_empty() || list.starts_with(is_blank));
        if let Some(list) = list.filter(|_| !count.is_empty()) {
            *text = trim(list);
            push(&mut capacities, (at, count.into()))?;
        }
    }
    Ok(Rows { rows, capacities, ..Rows::default() }.finish())
}

fn without_bullet(line: &str) -> Option<&str> {
    let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    match after_number.len() < line.len() {
        true => [". ", ") "].iter().find_map(|end| after_number.strip_prefix(end)),
        false => ["- ", "* ", "• ", "•\t"].iter().find_map(|bullet| line.strip_prefix(bullet)),
    }
}
