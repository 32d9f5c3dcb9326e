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
use crate::formats::{Alternative, Columns, Format, Names, Origin, ReadError, Warning};

/// What the layouts make of one file, the likeliest first.
#[derive(Default)]
pub(in crate::formats) struct Offers<'t> {
    pub(in crate::formats) drafts: Vec<Draft<'t>>,
    /// Why a layout that the file plainly has cannot be read. It stands unless a draft is lawful.
    pub(in crate::formats) refusal: Option<ReadError>,
}

impl<'t> Offers<'t> {
    /// Adds a layout's draft, or its refusal. Only a limit or a full heap ends the reading.
    pub(super) fn offer(&mut self, draft: Result<Draft<'t>, ReadError>) -> Result<(), ReadError> {
        match draft {
            Ok(draft) => self.drafts.push(draft),
            Err(error) => self.refuse(error)?,
        }
        Ok(())
    }

    pub(super) fn refuse(&mut self, error: ReadError) -> Result<(), ReadError> {
        if error.is_fatal() {
            return Err(error);
        }
        self.refusal.get_or_insert(error);
        Ok(())
    }

    pub(super) fn append(&mut self, other: Self) {
        self.drafts.extend(other.drafts);
        self.refusal = self.refusal.take().or(other.refusal);
    }

    /// Changes each draft.
    pub(in crate::formats) fn each(mut self, change: impl FnMut(&mut Draft<'t>)) -> Self {
        self.drafts.iter_mut().for_each(change);
        self
    }

    /// Each way to take one group from these as the first side and one from `other` as the second.
    pub(in crate::formats) fn paired(&self, other: &Self) -> Vec<Draft<'t>> {
        let is_single = |draft: &&Draft<'t>| draft.groups.len() == 1;
        let pairs = self.drafts.iter().filter(is_single).flat_map(|first| {
            other.drafts.iter().filter(is_single).map(move |second| (first, second))
        });
        pairs.filter_map(|(first, second)| first.paired(second)).collect()
    }
}

/// What it means that a draft is lawful too, after an earlier one was.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::formats) enum Claim {
    /// The file can be read in two ways.
    Equal,
    /// The same, but only if this one has fewer one-sided entries.
    Weak,
    /// Nothing.
    Fallback,
}

/// One reading of a file.
#[derive(Clone)]
pub(in crate::formats) struct Draft<'t> {
    pub(in crate::formats) format: Format,
    pub(in crate::formats) reading: Alternative,
    pub(in crate::formats) claim: Claim,
    /// Whether it is what such a file usually means, so that a rival gets only a warning.
    pub(in crate::formats) is_usual: bool,
    /// Whether the file shows this layout by more than its entries: by colons, counts or headings.
    pub(in crate::formats) is_marked: bool,
    /// With more one-sided entries than this, it is not the file's layout.
    pub(in crate::formats) most_one_sided: usize,
    /// One group, or two sides.
    pub(in crate::formats) groups: Vec<Group<'t>>,
    pub(in crate::formats) seats: Vec<Seats>,
    pub(in crate::formats) columns: Vec<Columns>,
    pub(in crate::formats) warnings: Vec<Warning>,
}

impl<'t> Draft<'t> {
    /// `what` says what the file is taken for.
    pub(super) fn new(format: Format, what: &str, groups: impl Into<Vec<Group<'t>>>) -> Self {
        Self {
            format,
            reading: Alternative::new(what, alloc::format!("--format {format}")),
            claim: Claim::Equal,
            is_usual: false,
            is_marked: false,
            most_one_sided: usize::MAX,
            groups: groups.into(),
            seats: Vec::new(),
            columns: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn claim(self, claim: Claim) -> Self {
        Self { claim: claim.max(self.claim), ..self }
    }

    pub(super) fn usual(self, is_usual: bool) -> Self {
        Self { is_usual, ..self }
    }

    pub(super) fn marked(self) -> Self {
        Self { is_marked: true, ..self }
    }

    pub(super) fn warn(mut self, warnings: impl IntoIterator<Item = Warning>) -> Self {
        self.warnings.extend(warnings);
        self
    }

    /// Says that it is of that file.
    pub(in crate::formats) fn move_to(&mut self, origin: Origin) {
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
            columns: [&self.columns[..], &second.columns].concat(),
            warnings: [&self.warnings[..], &second.warnings].concat(),
            ..self.clone().claim(second.claim.max(unlike))
        })
    }
}

/// A capacity that is given apart from its agent's row.
#[derive(Clone)]
pub(in crate::formats) struct Seats {
    /// Whether its row may be a title, a header or a total, which it is unless it names an agent.
    pub(in crate::formats) may_be_heading: bool,
    /// `None` in an array that has a capacity for each agent of a side.
    pub(in crate::formats) name: Option<String>,
    pub(in crate::formats) count: String,
    pub(in crate::formats) line: usize,
    pub(in crate::formats) origin: Origin,
}

/// The agents of one side, or all of them.
#[derive(Clone)]
pub(in crate::formats) struct Group<'t> {
    pub(in crate::formats) rows: Rc<Rows<'t>>,
    /// If the rows have no owners, the number of the first.
    pub(in crate::formats) first_number: Option<usize>,
    pub(in crate::formats) origin: Origin,
}

impl Group<'_> {
    pub(super) fn numbered_from(&self, first: usize) -> Self {
        Self { first_number: Some(first), ..self.clone() }
    }
}

#[derive(Default)]
pub(in crate::formats) struct Rows<'t> {
    pub(in crate::formats) rows: Vec<Row<'t>>,
    /// Those of the cells.
    pub(in crate::formats) texts: Rc<Names>,
    pub(in crate::formats) entries: Vec<Entry>,
    /// The rows that have a capacity, and its text.
    pub(in crate::formats) capacities: Vec<(usize, Cow<'t, str>)>,
}

#[derive(Clone)]
pub(in crate::formats) struct Row<'t> {
    pub(in crate::formats) line: usize,
    pub(in crate::formats) owner: Cow<'t, str>,
    pub(in crate::formats) list: List<'t>,
}

#[derive(Clone)]
pub(in crate::formats) enum List<'t> {
    /// The rest of a line.
    Text(&'t str),
    /// The text of one cell.
    Cell(u32),
    /// A range of the entries.
    Entries(Range<u32>),
}

#[derive(Clone, Copy)]
pub(in crate::formats) struct Entry {
    pub(in crate::formats) cell: Cell,
    /// Whether it has the rank of the entry before it.
    pub(in crate::formats) is_tied: bool,
}

impl<'t> Rows<'t> {
    pub(super) fn of_cells(texts: &Rc<Names>) -> Self {
        Self { texts: texts.clone(), ..Self::default() }
    }

    pub(super) fn push(
        &mut self,
        line: usize,
        owner: impl Into<Cow<'t, str>>,
        list: List<'t>,
    ) -> Result<(), OutOfMemory> {
        push(&mut self.rows, Row { line, owner: owner.into(), list })
    }

    /// A list of cells, each with whether it ties with the one before.
    pub(super) fn tied(
        &mut self,
        mut cells: impl Iterator<Item = (Cell, bool)>,
    ) -> Result<List<'t>, OutOfMemory> {
        let start = self.entries.len() as u32;
        cells.try_for_each(|(cell, is_tied)| push(&mut self.entries, Entry { cell, is_tied }))?;
        Ok(List::Entries(start..self.entries.len() as u32))
    }

    pub(super) fn strict(
        &mut self,
        cells: impl Iterator<Item = Cell>,
    ) -> Result<List<'t>, OutOfMemory> {
        self.tied(cells.map(|cell| (cell, false)))
    }

    /// A list of cells in the order of their ranks, or of their scores. Equal ones tie.
    pub(super) fn ranked(
        &mut self,
        cells: &mut [(Key, Cell)],
        format: Format,
    ) -> Result<List<'t>, OutOfMemory> {
        cells.sort_by(|a, b| if format == Format::Scores { b.0.cmp(&a.0) } else { a.0.cmp(&b.0) });
        let ties = cells.chunk_by(|a, b| a.0 == b.0);
        self.tied(ties.flat_map(|tie| tie.iter().enumerate().map(|(at, it)| (it.1, at > 0))))
    }

    /// Gives the last row a capacity.
    pub(super) fn seat(&mut self, count: impl Into<Cow<'t, str>>) -> Result<(), OutOfMemory> {
        push(&mut self.capacities, (self.rows.len() - 1, count.into()))
    }

    pub(super) fn finish(self) -> Group<'t> {
        Group { rows: Rc::new(self), first_number: None, origin: Origin::Main }
    }
}
