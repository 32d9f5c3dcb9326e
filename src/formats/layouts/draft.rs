//! What a layout makes of a file: rows whose entries are still text.

use alloc::borrow::Cow;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::OutOfMemory;
use crate::formats::cells::Cell;
use crate::formats::decimal::Key;
use crate::formats::limits::push;
use crate::formats::{
    Alternative, Columns, FileReading, Format, Names, Origin, ReadError, Warning,
};

/// What the layouts make of one file, the likeliest first.
#[derive(Default)]
pub(crate) struct Offers<'t> {
    pub(crate) drafts: Vec<Draft<'t>>,
    /// Why a layout that the file plainly has cannot be read. It stands unless a draft is lawful.
    pub(crate) refusal: Option<ReadError>,
    /// How many of the first drafts are in the format that the file declares, and so have no rivals.
    pub(crate) declared: usize,
}

impl<'t> Offers<'t> {
    /// Adds a layout's draft, or its refusal. Only a limit or a full heap ends the reading.
    pub(crate) fn offer(&mut self, draft: Result<Draft<'t>, ReadError>) -> Result<(), ReadError> {
        match draft {
            Ok(draft) => self.drafts.push(draft),
            Err(error) => self.refuse(error)?,
        }
        Ok(())
    }

    pub(crate) fn refuse(&mut self, error: ReadError) -> Result<(), ReadError> {
        if error.is_fatal() {
            return Err(error);
        }
        self.refusal.get_or_insert(error);
        Ok(())
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.drafts.extend(other.drafts);
        self.refusal = self.refusal.take().or(other.refusal);
    }

    /// Changes each draft.
    pub(crate) fn each(mut self, change: impl FnMut(&mut Draft<'t>)) -> Self {
        self.drafts.iter_mut().for_each(change);
        self
    }

    /// These as the first side, and `other` as the second.
    pub(crate) fn with_second(self, other: Self) -> Self {
        Self { drafts: self.paired(&other), refusal: self.refusal.or(other.refusal), declared: 0 }
    }

    /// Each way to take one group from these as the first side and one from `other` as the second.
    pub(crate) fn paired(&self, other: &Self) -> Vec<Draft<'t>> {
        let is_single = |draft: &&Draft<'t>| draft.groups.len() == 1;
        let pairs = self.drafts.iter().filter(is_single).flat_map(|first| {
            other.drafts.iter().filter(is_single).map(move |second| (first, second))
        });
        pairs.filter_map(|(first, second)| first.paired(second)).collect()
    }
}

/// What it means that a draft is lawful too, after an earlier one was.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Claim {
    /// The file can be read in two ways.
    Equal,
    /// The same, but only if this one has fewer one-sided entries.
    Weak,
    /// Nothing.
    Fallback,
}

/// One reading of a file.
#[derive(Clone)]
pub(crate) struct Draft<'t> {
    pub(crate) format: Format,
    pub(crate) reading: Alternative,
    pub(crate) claim: Claim,
    /// Whether it is what such a file usually means, so that a rival gets only a warning.
    pub(crate) is_usual: bool,
    /// Whether the file shows this layout by more than its entries: by colons, counts or headings.
    pub(crate) is_marked: bool,
    /// With more one-sided entries than this, it is not the file's layout.
    pub(crate) most_one_sided: usize,
    /// One group, or two sides.
    pub(crate) groups: Vec<Group<'t>>,
    pub(crate) seats: Vec<Seats>,

    /// The reading that gives it: of one table, or of one for each side.
    pub(crate) settled: Vec<Settled>,
    pub(crate) warnings: Vec<Warning>,
}

impl<'t> Draft<'t> {
    /// `what` says what the file is taken for.
    pub(crate) fn new(format: Format, what: &str, groups: impl Into<Vec<Group<'t>>>) -> Self {
        Self {
            format,
            reading: Alternative::new(what, alloc::format!("--format {format}")),
            claim: Claim::Equal,
            is_usual: false,
            is_marked: false,
            most_one_sided: usize::MAX,
            groups: groups.into(),
            seats: Vec::new(),

            settled: [Settled::new(
                FileReading { format: Some(format), ..FileReading::default() },
                None,
                Vec::new(),
            )]
            .into(),
            warnings: Vec::new(),
        }
    }

    /// The same, with the reading of its columns.
    pub(crate) fn described(mut self, mut settled: Settled) -> Self {
        settled.reading.format = Some(self.format);
        self.settled[0] = settled;
        self
    }

    /// The same, as the reading that this format names.
    pub(crate) fn named(mut self, what: &str, format: Format) -> Self {
        self.reading = Alternative::new(what, alloc::format!("--format {format}"));
        self.settled[0].reading.format = Some(format);
        self
    }

    pub(crate) fn claim(self, claim: Claim) -> Self {
        Self { claim: claim.max(self.claim), ..self }
    }

    pub(crate) fn usual(self, is_usual: bool) -> Self {
        Self { is_usual, ..self }
    }

    pub(crate) fn marked(self) -> Self {
        Self { is_marked: true, ..self }
    }

    pub(crate) fn warn(mut self, warnings: impl IntoIterator<Item = Warning>) -> Self {
        self.warnings.extend(warnings);
        self
    }

    /// Says that it is of that file.
    pub(crate) fn move_to(&mut self, origin: Origin) {
        self.groups.iter_mut().for_each(|group| group.origin = origin);
        self.seats.iter_mut().for_each(|seats| seats.origin = origin);
        self.warnings = self.warnings.drain(..).map(|warning| warning.within(origin)).collect();
    }

    /// Numbers count from the same start on both sides. Sides in different layouts are a last resort.
    fn paired(&self, second: &Self) -> Option<Self> {
        let starts = self.groups[0].first_number.zip(second.groups[0].first_number);
        let unlike = if self.format == second.format { Claim::Equal } else { Claim::Fallback };
        starts.is_none_or(|(a, b)| a == b).then(|| Self {
            is_usual: false,
            is_marked: self.is_marked || second.is_marked,
            groups: [&self.groups[..], &second.groups].concat(),
            seats: [&self.seats[..], &second.seats].concat(),
            settled: [&self.settled[..], &second.settled].concat(),
            warnings: [&self.warnings[..], &second.warnings].concat(),
            ..self.clone().claim(second.claim.max(unlike))
        })
    }
}

/// How one file, sheet or table was read.
#[derive(Clone)]
pub(crate) struct Settled {
    pub(crate) reading: FileReading,
    pub(crate) columns: Option<Rc<Columns>>,
    /// Those of the caller's names for columns that it has.
    pub(crate) found: Vec<String>,
}

impl Settled {
    pub(crate) fn new(reading: FileReading, columns: Option<Columns>, found: Vec<String>) -> Self {
        Self { reading, columns: columns.map(Rc::new), found }
    }
}

/// A capacity that is given apart from its agent's row.
#[derive(Clone)]
pub(crate) struct Seats {
    /// Whether its row may be a title, a header or a total, which it is unless it names an agent.
    pub(crate) may_be_heading: bool,
    /// `None` in an array that has a capacity for each agent of a side.
    pub(crate) name: Option<String>,
    pub(crate) count: String,
    pub(crate) line: usize,
    pub(crate) origin: Origin,
}

/// The agents of one side, or all of them.
#[derive(Clone)]
pub(crate) struct Group<'t> {
    pub(crate) rows: Rc<Rows<'t>>,
    /// If the rows have no owners, the number of the first.
    pub(crate) first_number: Option<usize>,
    pub(crate) origin: Origin,
}

impl Group<'_> {
    pub(crate) fn numbered_from(&self, first: usize) -> Self {
        Self { first_number: Some(first), ..self.clone() }
    }
}

#[derive(Default)]
pub(crate) struct Rows<'t> {
    pub(crate) rows: Vec<Row<'t>>,
    /// Those of the cells.
    pub(crate) texts: Rc<Names>,
    pub(crate) entries: Vec<Entry>,
    /// The rows that have a capacity, and its text.
    pub(crate) capacities: Vec<(usize, Cow<'t, str>)>,
    /// The rows that have a cell in the column of priorities, its text, and its line.
    pub(crate) priorities: Vec<(usize, String, usize)>,
    pub(crate) is_highest_first: bool,
}

#[derive(Clone)]
pub(crate) struct Row<'t> {
    pub(crate) line: usize,
    pub(crate) owner: Cow<'t, str>,
    pub(crate) list: List<'t>,
}

#[derive(Clone)]
pub(crate) enum List<'t> {
    /// The rest of a line.
    Text(&'t str),
    /// The text of one cell.
    Cell(u32),
    /// A range of the entries.
    Entries(Range<u32>),
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) cell: Cell,
    /// Whether it has the rank of the entry before it.
    pub(crate) is_tied: bool,
}

impl<'t> Rows<'t> {
    pub(crate) fn of_cells(texts: &Rc<Names>) -> Self {
        Self { texts: texts.clone(), ..Self::default() }
    }

    pub(crate) fn push(
        &mut self,
        line: usize,
        owner: impl Into<Cow<'t, str>>,
        list: List<'t>,
    ) -> Result<(), OutOfMemory> {
        push(&mut self.rows, Row { line, owner: owner.into(), list })
    }

    /// A list of cells, each with whether it ties with the one before.
    pub(crate) fn tied(
        &mut self,
        mut cells: impl Iterator<Item = (Cell, bool)>,
    ) -> Result<List<'t>, OutOfMemory> {
        let start = self.entries.len() as u32;
        cells.try_for_each(|(cell, is_tied)| push(&mut self.entries, Entry { cell, is_tied }))?;
        Ok(List::Entries(start..self.entries.len() as u32))
    }

    pub(crate) fn strict(
        &mut self,
        cells: impl Iterator<Item = Cell>,
    ) -> Result<List<'t>, OutOfMemory> {
        self.tied(cells.map(|cell| (cell, false)))
    }

    /// A list of cells in the order of their ranks, or of their scores. Equal ones tie.
    pub(crate) fn ranked(
        &mut self,
        cells: &mut [(Key, Cell)],
        format: Format,
    ) -> Result<List<'t>, OutOfMemory> {
        cells.sort_by(|a, b| if format == Format::Scores { b.0.cmp(&a.0) } else { a.0.cmp(&b.0) });
        let ties = cells.chunk_by(|a, b| a.0 == b.0);
        self.tied(ties.flat_map(|tie| tie.iter().enumerate().map(|(at, it)| (it.1, at > 0))))
    }

    /// Gives the last row a capacity.
    pub(crate) fn seat(&mut self, count: impl Into<Cow<'t, str>>) -> Result<(), OutOfMemory> {
        push(&mut self.capacities, (self.rows.len() - 1, count.into()))
    }

    pub(crate) fn finish(self) -> Group<'t> {
        Group { rows: Rc::new(self), first_number: None, origin: Origin::Main }
    }
}
