//! How large an input may be, and growth that reports a full heap.

use alloc::string::String;
use alloc::vec::Vec;

use super::text::data_lines;
use crate::{Error, OutOfMemory};

/// The most bytes that a file may have: 1 GiB.
pub const FILE_LIMIT: usize = 1 << 30;

/// The most agents that a file may have.
pub const AGENT_LIMIT: usize = 1 << 24;

/// The most entries that a file's lists may have together.
pub const ENTRY_LIMIT: usize = 1 << 28;

/// The highest number that a variable may have. Every number up to a file's highest is a variable,
/// so [`Formula::UNUSED_LIMIT`](crate::two_sat::Formula::UNUSED_LIMIT) holds too.
pub const VARIABLE_LIMIT: usize = 1 << 26;

/// Once a text has given many rows, counts its lines. One with too many is then refused before the
/// rows take the memory.
#[inline]
pub(super) fn check_lines(rows: usize, text: &str) -> Result<(), Error> {
    const MANY: usize = 1 << 18;
    const TITLES: usize = 100;
    let lines =
        (rows == MANY).then(|| data_lines(text).count()).filter(|&it| it > AGENT_LIMIT + TITLES);
    Error::check_limit("rows", lines.unwrap_or(0), AGENT_LIMIT)
}

/// How much a file of so many bytes may stand for, where a few of them can stand for many.
pub(super) fn small_file_limit(bytes: usize) -> usize {
    bytes.saturating_mul(100).clamp(1 << 24, FILE_LIMIT)
}

/// Sees that there is room for so many short texts, whose own allocations cannot fail gently.
pub(super) fn headroom(texts: usize) -> Result<(), OutOfMemory> {
    let mut room = Vec::<[u8; 128]>::new();
    reserve(&mut room, texts)?;
    core::hint::black_box(room);
    Ok(())
}

/// As [`collect`], for items that each take a little memory of their own.
pub(super) fn collect_small<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, OutOfMemory> {
    let mut values = Vec::new();
    items.into_iter().try_for_each(|item| push(&mut values, item).and_then(|()| headroom(512)))?;
    Ok(values)
}

pub(super) fn owned(text: &str) -> Result<String, OutOfMemory> {
    let mut owned = String::new();
    push_text(&mut owned, text).map(|()| owned)
}

pub(super) fn reserve<T>(values: &mut Vec<T>, more: usize) -> Result<(), OutOfMemory> {
    let wanted = values.len().saturating_add(more);
    values.try_reserve(more).map_err(|_| OutOfMemory::refused::<T>(wanted))
}

pub(super) fn reserve_text(text: &mut String, more: usize) -> Result<(), OutOfMemory> {
    let wanted = text.len().saturating_add(more);
    text.try_reserve(more).map_err(|_| OutOfMemory::refused::<u8>(wanted))
}

#[inline]
pub(super) fn push<T>(values: &mut Vec<T>, value: T) -> Result<(), OutOfMemory> {
    reserve(values, 1)?;
    values.push(value);
    Ok(())
}

#[inline]
pub(super) fn push_text(text: &mut String, more: &str) -> Result<(), OutOfMemory> {
    reserve_text(text, more.len())?;
    text.push_str(more);
    Ok(())
}

pub(super) fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>, OutOfMemory> {
    let mut values = Vec::new();
    reserve(&mut values, len)?;
    values.resize(len, value);
    Ok(values)
}

pub(super) fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, OutOfMemory> {
    let mut values = Vec::new();
    items.into_iter().try_for_each(|item| push(&mut values, item))?;
    Ok(values)
}
