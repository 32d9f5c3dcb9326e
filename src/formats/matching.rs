//! Reading a matching: what the writers write, and pairs typed by hand.

use alloc::string::String;
use alloc::vec::Vec;

use super::cells::{Row, Sheet, Value, literal};
use super::clues;
use super::finder::Finder;
use super::limits::{collect, filled, push, push_text};
use super::printable::{excerpt, unescape};
use super::sniff::Kind;
use super::source::Source;
use super::text::{self, Records, data_lines, is_comment, is_placeholder, trim, words};
use super::write::{CSV_HEADER, JOINER, needs_apostrophe};
use super::{ErrorKind, Given, Names, Origin, Preferences, ReadError};
use crate::roommates::{Agent, Instance, Matching, MatchingError};
use crate::{OutOfMemory, Workspace};

const PAIR: &str = "a pair, as in \"Ann + Bob\" or \"Ann,Bob\"";

/// What people put between two names, besides blanks alone.
const JOINERS: &[&str] =
    &[JOINER, "-", "--", "–", "—", "&", "and", "with", "<->", "->", "=", ":", "/"];

/// The matching in a file, which need not be stable. Time is linear in the file and the lists.
///
/// It reads the output of [`write_pairs`](super::write_pairs) and [`write_csv`](super::write_csv),
/// JSON with an array `pairs` or from each agent to its partners, and lines `a b` or `a,b`. Lines that begin with `#` are comments. A
/// pair may be given from both sides, and an agent who is left out or stands alone is unmatched.
///
/// # Errors
/// If a name is unknown, an agent has too many partners or does not list its partner, a line is no pair,
/// or memory runs out.
///
/// ```
/// use mirror_poset::formats::{self, Input, Options};
///
/// let Input::Preferences(lists) = formats::read(b"Ann: Bob\nBob: Ann", &Options::new())? else {
///     panic!("not a formula");
/// };
/// let matching = formats::read_matching(br#"{"pairs": [["Bob", "Ann"]]}"#, &lists)?;
/// assert_eq!(matching.pairs().count(), 1);
/// # Ok::<(), formats::ReadError>(())
/// ```
pub fn read_matching(
    bytes: &[u8],
    preferences: &Preferences,
) -> Result<Matching<'static>, ReadError> {
    let (source, given) =
        (Source::open(bytes)?, Given::new(&preferences.reading, false).of(Origin::Matching));
    let text = &*source.text(&given)?;
    if trim(text).is_empty() {
        return Err(ErrorKind::Empty.into());
    }
    let names = preferences.names();
    let mut pairs = Pairs { finder: Finder::new(names), pairs: Vec::new() };
    if literal::is_plain(text) {
        pairs.read_json(literal::read(text)?.root())?;
    } else if let Some(delimiter) = given.delimiter.or_else(|| delimiter(text, names)) {
        pairs.read_cells(text, delimiter, &given)?;
    } else {
        pairs.read_words(Records::new(text, b' ').skip_comments(is_comment))?;
    }
    pairs.finish(preferences)
}

/// The delimiter of a table, unless it is found only in comments after the pairs.
fn delimiter(text: &str, names: &Names) -> Option<u8> {
    text::delimiter(text).filter(|&delimiter| {
        let is_delimited = |line: &str| {
            line.bytes().take_while(|&byte| byte != b'#').any(|byte| byte == delimiter)
        };
        names.letters().contains('#')
            || data_lines(text).take(text::SAMPLE).any(|line| is_delimited(line.text))
    })
}

struct Pairs<'a> {
    finder: Finder<'a>,
    /// Each pair, with the lower agent first, and its line. One who stands alone is its own partner.
    pairs: Vec<(u32, u32, usize)>,
}

impl Pairs<'_> {
    /// An array of pairs or an object from agents to their partners, perhaps under the key `pairs`.
    fn read_json(&mut self, root: Value<'_>) -> Result<(), ReadError> {
        const PAIRS: &str = "an array \"pairs\", as in {\"pairs\": [[\"Ann\", \"Bob\"]]}, or an \
                             object from each agent to its partner";
        let mut keyed = root.members().filter(|&(key, _)| key == "pairs").map(|(_, pairs)| pairs);
        let pairs = keyed.next().filter(|pairs| pairs.text().is_none()).unwrap_or(root);
        if let Some(again) = keyed.next() {
            return Err(ErrorKind::unexpected("pairs", "that key only once").at(again.line()));
        }
        let is_agent = |(key, _): (&str, _)| self.finder.knows(key).unwrap_or(true);
        if pairs.is_object() && !pairs.members().any(is_agent) {
            return Err(ErrorKind::unexpected("", PAIRS).at(pairs.line()));
        }
        for pair in pairs.items() {
            let mut names = pair.items();
            match (names.next(), names.next(), names.next()) {
                (Some(agent), Some(partner), None) => self.in_values(agent, partner)?,
                _ => {
                    return Err(ErrorKind::unexpected(
                        pair.text().unwrap_or("…"),
                        "an array of two names",
                    )
                    .at(pair.line()));
                }
            }
        }
        for (agent, partners) in pairs.keyed() {
            let only = (!partners.is_array()).then_some(partners);
            only.into_iter()
                .chain(partners.items())
                .try_for_each(|it| self.in_values(agent, it))?;
        }
        Ok(())
    }

    fn in_values(&mut self, agent: Value<'_>, partner: Value<'_>) -> Result<(), ReadError> {
        let mut seat = || {
            let [a, b] = [agent, partner]
                .map(|it| it.text().ok_or_else(|| ErrorKind::unexpected("…", "a name")));
            let (a, b) = (self.finder.require(a?)?, Some(b?).filter(|name| !name.is_empty()));
            let b = b.map(|name| self.finder.require(name)).transpose()?;
            self.seat(a, b, partner.line())
        };
        seat().map_err(|kind| kind.at(partner.line()))
    }

    fn read_words(&mut self, mut rows: Records<'_>) -> Result<(), ReadError> {
        while rows.advance()? {
            let seated = self.in_words(&rows).and_then(|(a, b)| self.seat(a, b, rows.line()));
            seated.map_err(|kind| kind.at(rows.line()))?;
        }
        Ok(())
    }

    /// A row is a heading only if pairs follow it or it names the columns, so that the matching of
    /// some other instance is not taken for an empty one.
    fn read_cells(&mut self, text: &str, delimiter: u8, given: &Given) -> Result<(), ReadError> {
        const WHY: &str = "the row may be a header, or a pair whose names are not in the lists. \
                           Correct the names, or pass --header-rows matching:1";
        let records = || Records::new(text, delimiter).skip_comments(is_comment);
        let sheet = Sheet::sample(records(), text::SAMPLE)?;
        let mut has_data = false;
        let body = Kind::Matching.body(&sheet, given, |row| {
            has_data = self.is_pair(&sheet, row).unwrap_or(true);
            has_data
        })?;
        let (plan, _) = Kind::Matching.plan(&body, |cell| self.is_name(cell).unwrap_or(true))?;
        let is_declared = given.header_rows.is_some()
            || body.headings.iter().any(|heading| heading.is("partner"));
        let first = if has_data || is_declared { body.first_line() } else { 0 };
        let mut rows = records();
        while rows.advance_from(first)? {
            let (pair, line) =
                (self.in_cells(&rows, [plan.owners.column, plan.choices[0]]), rows.line());
            pair.and_then(|(a, b)| self.seat(a, b, line)).map_err(|kind| kind.at(line))?;
        }
        // Two unknown words can stand for a pair only if two agents are left over.
        let mut is_left = filled(self.finder.names.len(), true)?;
        self.pairs.iter().flat_map(|it| [it.0, it.1]).for_each(|it| is_left[it as usize] = false);
        let is_worded =
            is_declared || body.headings.iter().any(|heading| heading.has(clues::MEMBER));
        match body.header().filter(|header| !is_worded && sheet.filled(header).count() == 2) {
            Some(header) if is_left.iter().filter(|&&it| it).count() > 1 => {
                Err(ErrorKind::ambiguous(body.heading(plan.owners.column), WHY).at(header.line))
            }
            _ => Ok(()),
        }
    }

    fn is_name(&mut self, cell: &str) -> Result<bool, OutOfMemory> {
        self.finder.knows(&self.spelling(cell)?)
    }

    /// Whether a row is not the writer's own header, and has an agent or a likely slip for a pair.
    fn is_pair(&mut self, sheet: &Sheet, row: &Row) -> Result<bool, ErrorKind> {
        let (first, mut slips) = (sheet.text(row, 0), 0);
        let joiner = words(first).find(|word| JOINERS.contains(word));
        let before = joiner.map(|word| trim(&first[..text::offset(first, word)]));
        let mut is_pair = joiner == Some(JOINER) || self.only_cut(first)?.is_some();
        for cell in sheet.filled(row).take(2).chain(before) {
            is_pair |= text::is_digits(cell) || self.is_name(cell)?;
            slips += usize::from(self.finder.nearest(cell)?.is_some());
        }
        Ok((is_pair || slips > 1 || row.line > text::SAMPLE) && !sheet.texts(row).eq(CSV_HEADER))
    }

    fn in_cells(
        &mut self,
        row: &Records<'_>,
        columns: [usize; 2],
    ) -> Result<(u32, Option<u32>), ErrorKind> {
        let third = row.cell(columns[0].max(columns[1]) + 1);
        if !text::is_digits(third) && self.finder.knows(third)? {
            return Err(ErrorKind::unexpected(third, "only two agents in a row"));
        }
        let agent = self.agent(row.cell(columns[0]))?;
        let partner = row.cell(columns[1]);
        if is_placeholder(partner) && !self.finder.knows(partner)? {
            return Ok((agent, None));
        }
        Ok((agent, Some(self.agent(partner)?)))
    }

    /// Two names around a joiner; else the only way to cut the words into two names, or one.
    fn in_words(&mut self, row: &Records<'_>) -> Result<(u32, Option<u32>), ErrorKind> {
        let is_plain = |at: usize, test: fn(&str) -> bool| !row.is_quoted(at) && test(row.cell(at));
        let len = row.len_before_comment();
        let cells = collect(row.cells().take(len))?;
        let joins = |test| (1..len.saturating_sub(1)).find(|&at| is_plain(at, test));
        if let Some(at) = joins(|word| word == JOINER) {
            return self.both(&cells[..at], &cells[at + 1..]);
        }
        if let Some(pair) = self.only_cut(&joined(&cells)?)? {
            return Ok(pair);
        }
        match (joins(|word| JOINERS.contains(&word)), len) {
            (Some(at), _) => self.both(&cells[..at], &cells[at + 1..]),
            (None, 2) => self.both(&[cells[0].trim_end_matches(':')], &cells[1..]),
            (None, 1) => Ok((self.agent(cells[0])?, None)),
            _ => Err(ErrorKind::unexpected(&joined(&cells)?, PAIR)),
        }
    }

    fn only_cut(&mut self, line: &str) -> Result<Option<(u32, Option<u32>)>, ErrorKind> {
        const MOST_WORDS: usize = 32;
        let mut found = self.finder.names.find(line.as_bytes()).map(|agent| (agent, None));
        for word in words(line).skip(1).take(MOST_WORDS) {
            let (left, right) = line.split_at(text::offset(line, word));
            let left = trim(left).trim_end_matches(':');
            if let (Some(a), Some(b)) = (self.finder.find(left)?, self.finder.find(right)?) {
                if found.replace((a, Some(b))).is_some() {
                    let why = "it can be cut into names in two ways. Put \" + \" between the names";
                    return Err(ErrorKind::ambiguous(line, why));
                }
            }
        }
        Ok(found)
    }

    fn both(&mut self, left: &[&str], right: &[&str]) -> Result<(u32, Option<u32>), ErrorKind> {
        Ok((self.agent(&joined(left)?)?, Some(self.agent(&joined(right)?)?)))
    }

    fn agent(&mut self, written: &str) -> Result<u32, ErrorKind> {
        let name = self.spelling(written)?;
        self.finder.require(&name)
    }

    /// `written` without what the writers add to keep a name text, if that makes it a name.
    fn spelling(&self, written: &str) -> Result<String, OutOfMemory> {
        let bare = written.strip_prefix('\'').filter(|bare| needs_apostrophe(bare));
        for shown in bare.into_iter().chain([written]) {
            let name = unescape(shown)?;
            if self.finder.names.agent(&name).is_some() {
                return Ok(name);
            }
        }
        joined(&[written])
    }

    fn seat(&mut self, agent: u32, partner: Option<u32>, line: usize) -> Result<(), ErrorKind> {
        let name = |agent| excerpt(self.finder.names.name(agent));
        if partner == Some(agent) {
            return Err(ErrorKind::Unlisted { agent: name(agent), partner: name(agent) });
        }
        let partner = partner.unwrap_or(agent);
        Ok(push(&mut self.pairs, (agent.min(partner), agent.max(partner), line))?)
    }

    /// Drops the pairs that are given twice, and sees that every agent has room for the others.
    fn check_room(&mut self, instance: &Instance<'_>) -> Result<(), ReadError> {
        self.pairs.sort_unstable();
        self.pairs.dedup_by_key(|&mut (a, b, _)| (a, b));
        self.pairs.sort_unstable_by_key(|&(a, b, line)| (line, a, b));
        // For each agent: its first line, and its places that are left.
        let mut seats = collect(instance.agents().map(|agent| (None, instance.capacity(agent))))?;
        for &(a, b, line) in &self.pairs {
            for agent in [a, b].into_iter().skip(usize::from(a == b)) {
                let (first_line, left) = &mut seats[agent as usize];
                let name = || excerpt(self.finder.names.name(agent));
                let capacity = instance.capacity(Agent(agent));
                match *first_line {
                    Some(first_line) if a == b || *left == 0 && capacity == 1 => {
                        return Err(ErrorKind::RepeatedAgent { name: name(), first_line }.at(line));
                    }
                    _ if a == b => *left = 0,
                    _ if *left == 0 => {
                        return Err(ErrorKind::OverCapacity { name: name(), capacity }.at(line));
                    }
                    _ => *left -= 1,
                }
                first_line.get_or_insert(line);
            }
        }
        Ok(())
    }

    fn finish(mut self, preferences: &Preferences) -> Result<Matching<'static>, ReadError> {
        self.check_room(preferences.instance())?;
        let pairs =
            self.pairs.iter().filter(|it| it.0 != it.1).map(|it| (Agent(it.0), Agent(it.1)));
        let matching = Matching::from_pairs(preferences.instance(), pairs, &Workspace::heap());
        matching.map_err(|error| match error {
            MatchingError::OutOfMemory(error) => error.into(),
            MatchingError::Unlisted { agent, partner } => {
                let pair = (agent.min(partner).0, agent.max(partner).0);
                let line = self.pairs.iter().find(|it| (it.0, it.1) == pair).map_or(0, |it| it.2);
                let [agent, partner] = [agent, partner].map(|a| excerpt(&preferences.names()[a]));
                ErrorKind::Unlisted { agent, partner }.at(line)
            }
            _ => unreachable!("each agent has room for its pairs, which differ"),
        })
    }
}

fn joined(words: &[&str]) -> Result<String, OutOfMemory> {
    let mut text = String::new();
    for word in words {
        let gap = if text.is_empty() { "" } else { " " };
        push_text(&mut text, gap)?;
        push_text(&mut text, word)?;
    }
    Ok(text)
}
