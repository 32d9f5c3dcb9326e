//! Which values of a sheet recur, and where. Agents' names are the values that roam: they stand in
//! several rows and several columns, as times, addresses and headings do not.

use alloc::string::String;
use alloc::vec::Vec;

use crate::OutOfMemory;
use crate::formats::cells::{Cell, Row, Sheet};
use crate::formats::clues::Shape;
use crate::formats::finder::loose_key;
use crate::formats::limits::{filled, push};
use crate::formats::text::{SAMPLE, trim, words};
use crate::formats::{Given, Names};

/// The value of an empty cell, and of a placeholder.
pub(super) const NOTHING: usize = 0;

/// What is known of a text and its other spellings.
#[derive(Clone, Copy, Default)]
struct Value {
    /// The row and column where it is first seen.
    first: Option<(u32, u32)>,
    /// Whether it is in another row too, and whether that is in another column.
    recurs: bool,
    roams: bool,
    count: u32,
    /// How often the first rows have it within a cell that holds several.
    within_cells: u32,
}

pub(super) struct Census<'s> {
    pub(super) sheet: &'s Sheet,
    keys: Names,
    /// For each text, its value.
    value_of: Vec<u32>,
    values: Vec<Value>,
}

impl<'s> Census<'s> {
    pub(super) fn take(sheet: &'s Sheet, given: &Given) -> Result<Self, OutOfMemory> {
        let (mut keys, mut key, mut value_of) = (Names::default(), String::new(), Vec::new());
        for text in sheet.texts.iter() {
            loose_key(if given.is_void(text) { "" } else { text }, &mut key)?;
            push(&mut value_of, keys.add(&key)?.0)?;
        }
        let mut this =
            Self { sheet, values: filled(keys.len(), Value::default())?, keys, value_of };
        for (row, at) in sheet.rows.iter().zip(0..) {
            for (cell, column) in sheet.row(row).iter().zip(0..) {
                let value = &mut this.values[this.value_of[cell.text as usize] as usize];
                let first = *value.first.get_or_insert((at, column));
                value.recurs |= first.0 != at;
                value.roams |= first.0 != at && first.1 != column;
                value.count += 1;
            }
        }
        this.values[NOTHING] = Value::default();
        for row in sheet.rows.iter().take(SAMPLE) {
            let cells = &sheet.row(row)[..sheet.row(row).len().min(SAMPLE)];
            for &cell in cells {
                for value in this.pieces(cell)? {
                    let is_own = cells.iter().any(|&other| this.value(other) == value);
                    this.values[value].within_cells += u32::from(!is_own);
                }
            }
        }
        Ok(this)
    }

    pub(super) fn value_count(&self) -> usize {
        self.values.len()
    }

    pub(super) fn value(&self, cell: Cell) -> usize {
        self.value_of[cell.text as usize] as usize
    }

    /// The value that some cell has, if any, that is spelled like `text`.
    pub(super) fn find(&self, text: &str) -> Result<Option<usize>, OutOfMemory> {
        let mut key = String::new();
        loose_key(text, &mut key)?;
        Ok(self.keys.find(key.as_bytes()).map(|value| value as usize).filter(|&it| it != NOTHING))
    }

    pub(super) fn roams(&self, cell: Cell) -> bool {
        self.values[self.value(cell)].roams
    }

    pub(super) fn recurs(&self, cell: Cell) -> bool {
        let value = &self.values[self.value(cell)];
        value.recurs || value.within_cells > 0
    }

    pub(super) fn is_listed(&self, cell: Cell) -> bool {
        self.roams(cell) || self.values[self.value(cell)].within_cells > 0
    }

    /// Whether the row has a value that roams. Every row that names an agent in a cell of its own,
    /// or whose agent is so named, does.
    pub(super) fn is_linked(&self, row: &Row) -> bool {
        self.sheet.row(row).iter().any(|&cell| self.roams(cell))
    }

    /// The values among the first few names in a cell that may hold a list or a tie.
    pub(super) fn pieces(&self, cell: Cell) -> Result<Vec<usize>, OutOfMemory> {
        const FEW: usize = 8;
        let text = self.sheet.texts.name(cell.text);
        // The strokes of a date are no tie.
        let has_strokes = |piece: &str| Shape::of(trim(piece)) != Shape::Time;
        let pieces = text.split(|c| ",;>|=\n()[]{}".contains(c));
        let pieces =
            pieces.flat_map(|piece| piece.splitn(if has_strokes(piece) { FEW } else { 1 }, '/'));
        let pieces =
            pieces.map(|piece| trim(piece).trim_matches(['"', '\''])).filter(|it| !it.is_empty());
        let mut found = Vec::new();
        for piece in pieces.take(FEW).filter(|piece| piece.len() < text.len()) {
            found.extend(self.find(piece)?);
        }
        if found.is_empty() && has_strokes(text) && words(text).nth(1).is_some() {
            let all = words(text.trim_matches(['[', ']'])).take(FEW).map(|word| self.find(word));
            let all = all.collect::<Result<Vec<_>, _>>()?;
            // One word that happens to be a name makes no list.
            found.extend(
                all.iter().flatten().filter(|_| 2 * all.iter().flatten().count() > all.len()),
            );
        }
        Ok(found)
    }

    /// How often the values that `rows` have in a column are named elsewhere, and how many they are.
    pub(super) fn mentions(
        &self,
        rows: &[&Row],
        column: usize,
    ) -> Result<(usize, usize), OutOfMemory> {
        let mut within = filled(self.values.len(), 0)?;
        rows.iter().for_each(|row| within[self.value(self.sheet.cell(row, column))] += 1);
        let held = self.values.iter().zip(within).skip(1).filter(|&(_, within)| within > 0);
        Ok(held.fold((0, 0), |(mentions, distinct), (value, within)| {
            let elsewhere = if value.roams { value.count - within } else { 0 };
            (mentions + (elsewhere + value.within_cells) as usize, distinct + 1)
        }))
    }
}
