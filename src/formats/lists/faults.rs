//! Gathering a draft's faults, so that a file can be mended in one pass.

use alloc::vec::Vec;

use crate::formats::{ErrorKind, Origin, ReadError};

/// How many faults a refusal lists.
const SCREENFUL: usize = 50;

pub(crate) struct Faults {
    listed: Vec<ReadError>,
    unlisted: usize,
    /// How many there are, with those that only add a line to another.
    pub(crate) count: usize,
    /// How many it takes to give up.
    patience: usize,
    /// The file that is being read.
    pub(crate) origin: Origin,
}

impl Faults {
    pub(crate) fn new(patience: usize) -> Self {
        Self { listed: Vec::new(), unlisted: 0, count: 0, patience, origin: Origin::Main }
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.count >= self.patience
    }

    /// The same name without a list or on its own, or another tie, adds only its line to the first.
    #[cold]
    pub(crate) fn add(&mut self, kind: ErrorKind, line: usize) {
        self.count += 1;
        let origin = self.origin;
        let is_same = |fault: &&mut ReadError| match (fault.kind(), &kind) {
            _ if fault.origin() != origin => false,
            (ErrorKind::NoList { name, .. }, ErrorKind::NoList { name: new, .. }) => name == new,
            (ErrorKind::Tie { .. }, ErrorKind::Tie { .. }) => true,
            (ErrorKind::OwnList { name }, ErrorKind::OwnList { name: new }) => name == new,
            _ => false,
        };
        let is_full = self.listed.len() >= SCREENFUL;
        match self.listed.iter_mut().find(is_same) {
            Some(first) => first.recur_on(line),
            None if is_full => self.unlisted += 1,
            None => self.listed.push(kind.at(line).within(origin)),
        }
    }

    /// Adds advice to the last fault.
    pub(crate) fn advise(&mut self, advice: &'static str) {
        let last = if self.unlisted == 0 { self.listed.pop() } else { None };
        self.listed.extend(last.map(|fault| fault.advised(advice)));
    }

    pub(crate) fn are_all_of(&self, origin: Origin) -> bool {
        self.count > 0 && self.listed.iter().all(|fault| fault.origin() == origin)
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.listed.extend(other.listed);
    }

    pub(crate) fn kinds(&self) -> impl Iterator<Item = &ErrorKind> + Clone {
        self.listed.iter().map(ReadError::kind)
    }

    pub(crate) fn kinds_mut(&mut self) -> impl Iterator<Item = &mut ErrorKind> {
        let origin = self.origin;
        self.listed.iter_mut().filter(move |it| it.origin() == origin).map(ReadError::kind_mut)
    }

    /// In the order of the lines.
    pub(crate) fn into_error(mut self) -> Option<ReadError> {
        self.listed.sort_by_key(|fault| (fault.origin() as u8, fault.line()));
        let mut faults = self.listed.into_iter();
        Some(faults.next()?.with_others(faults.collect(), self.unlisted))
    }
}
