//! The agents that have rows in one group.

use alloc::string::String;
use alloc::vec::Vec;

use super::faults::Faults;
use crate::Error;
use crate::formats::clues::Heading;
use crate::formats::finder::loose_key;
use crate::formats::layouts::Group;
use crate::formats::limits::{AGENT_LIMIT, collect, filled, push, reserve};
use crate::formats::printable::excerpt;
use crate::formats::text::trim;
use crate::formats::{ErrorKind, Names};

#[derive(Default)]
pub(super) struct Roster<'d> {
    pub(super) names: Names,
    /// Each agent's row. A row with no name or a repeated one has no agent.
    pub(super) rows: Vec<u32>,
    /// The agents whose rows give a capacity, its text, and the row's line.
    pub(super) capacities: Vec<(u32, &'d str, usize)>,
    /// How many rows gave way to later ones.
    pub(super) replaced: usize,
}

impl<'d> Roster<'d> {
    /// With `splits_names`, `Mercy (2)` is an agent and its capacity.
    pub(super) fn new(
        group: &'d Group<'_>,
        splits_names: bool,
        keeps_last: bool,
        faults: &mut Faults,
    ) -> Result<Self, Error> {
        let (rows, mut this) = (&group.rows.rows, Self::default());
        Error::check_limit("agents", rows.len(), AGENT_LIMIT)?;
        if let Some(first) = group.first_number {
            this.names.add_numbers(first..first + rows.len())?;
            this.rows = collect(0..rows.len() as u32)?;
        } else {
            this.names.reserve(rows.len())?;
            reserve(&mut this.rows, rows.len())?;
        }
        let mut key = String::new();
        let (mut later, mut is_replaced) =
            (Names::default(), filled(if keeps_last { rows.len() } else { 0 }, false)?);
        for (row, is_replaced) in
            rows.iter().zip(&mut is_replaced).rev().filter(|(row, _)| !row.owner.is_empty())
        {
            let split = split_capacity(&row.owner).filter(|_| splits_names);
            loose_key(split.map_or(&row.owner, |(name, _)| name), &mut key)?;
            *is_replaced = !later.add(&key)?.1;
            this.replaced += usize::from(*is_replaced);
        }
        let is_kept =
            |at: u32| group.first_number.is_none() && is_replaced.get(at as usize) != Some(&true);
        for (row, at) in rows.iter().zip(0..).filter(|&(_, at)| is_kept(at)) {
            let split = splits_names.then(|| split_capacity(&row.owner)).flatten();
            let name = split.map_or(&*row.owner, |(name, _)| name);
            match (!name.is_empty()).then(|| this.names.add(name)).transpose()? {
                None => {
                    faults.add(ErrorKind::unexpected("", "the name of the list's owner"), row.line)
                }
                Some((known, false)) => {
                    let first_line = rows[this.rows[known as usize] as usize].line;
                    faults.add(
                        ErrorKind::RepeatedAgent { name: excerpt(name), first_line },
                        row.line,
                    );
                    faults.advise(" To let the last row stand, pass --keep-last.");
                }
                Some((agent, true)) => {
                    this.rows.push(at);
                    split
                        .iter()
                        .try_for_each(|it| push(&mut this.capacities, (agent, it.1, row.line)))?;
                }
            }
            if faults.is_exhausted() {
                break;
            }
        }
        for (row, text) in &group.rows.capacities {
            if let Ok(agent) = this.rows.binary_search(&(*row as u32)) {
                push(&mut this.capacities, (agent as u32, text, rows[*row].line))?;
            }
        }
        Ok(this)
    }
}

/// The name and the number in `Mercy (2)`, `Mercy [2]` or `Mercy (2 seats)`.
#[inline]
pub(super) fn split_capacity(owner: &str) -> Option<(&str, &str)> {
    let (name, inner) = owner.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
    let is_number = |word: &&str| {
        word.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
    };
    let mut words = inner.split([' ', '=', ':']).filter(|word| !word.is_empty());
    let number = words.clone().find(is_number)?;
    let is_unit = |word: &str| word == number || Heading::new(word).is_capacity();
    (words.all(is_unit) && !trim(name).is_empty()).then(|| (trim(name), number))
}
