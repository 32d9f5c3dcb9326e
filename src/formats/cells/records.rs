//! Records and nested arrays as a sheet, so that they can have any layout that a table can.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::Error;
use crate::formats::Names;
use crate::formats::cells::{Sheet, SheetBuilder, Value};
use crate::formats::limits::{collect, filled, push, push_text};

/// A row for each record, and a column for each key. An array spreads over columns that are
/// numbered after its key. A record's own key, if it has one, comes first, and arrays come last.
pub(crate) fn of_objects<'v>(
    records: impl Iterator<Item = (Option<&'v str>, Value<'v>)> + Clone,
) -> Result<Sheet, Error> {
    let (mut keys, mut widths) = (Names::default(), Vec::new());
    for (key, value) in records.clone().flat_map(|(_, record)| record.members()) {
        let (index, is_new) = keys.add(key)?;
        if is_new {
            push(&mut widths, 1)?;
        }
        widths[index as usize] = value.items().count().max(widths[index as usize]);
    }
    let (mut sheet, mut starts) = (SheetBuilder::new()?, filled(keys.len(), 0)?);
    let Some((own_key, first)) = records.clone().next() else {
        return Ok(sheet.finish().without_lines());
    };
    let mut column = usize::from(own_key.is_some());
    sheet.put(0, "name", first.line())?;
    let mut order = collect(keys.iter().zip(widths).enumerate())?;
    order.sort_by_key(|&(_, (_, width))| width > 1);
    for (at, (key, width)) in order {
        starts[at] = column;
        for place in 1..=width {
            let heading = if width > 1 { &format!("{key} {place}") } else { key };
            sheet.put(column, heading, first.line())?;
            column += 1;
        }
    }
    sheet.end_row(first.line())?;
    for (own_key, record) in records {
        sheet.put(0, own_key.unwrap_or_default(), record.line())?;
        for (key, value) in record.members() {
            let start = keys.agent(key).map_or(0, |key| starts[key.index()]);
            let single = (!value.is_array() || value.is_set()).then_some(value);
            let items = value.items().filter(|_| single.is_none());
            for (item, column) in single.into_iter().chain(items).zip(start..) {
                sheet.put(column, &text(item)?, item.line())?;
            }
        }
        sheet.end_row(record.line())?;
    }
    Ok(sheet.finish().without_lines())
}

/// A row for each array. An array that is the second of two items is the first one's list.
pub(crate) fn of_arrays(arrays: Value<'_>) -> Result<Sheet, Error> {
    let mut sheet = SheetBuilder::new()?;
    let is_pair = |row: Value<'_>| row.items().map(Value::is_array).eq([false, true]);
    let has_pairs = arrays.items().all(is_pair);
    for row in arrays.items() {
        let list = row.items().skip(1).filter(|_| has_pairs).flat_map(Value::items);
        for item in row.items().take(if has_pairs { 1 } else { usize::MAX }).chain(list) {
            sheet.push(&text(item)?, item.line())?;
        }
        sheet.end_row(row.line())?;
    }
    Ok(sheet.finish().without_lines())
}

/// An array's text is that of a tie.
fn text(value: Value<'_>) -> Result<String, Error> {
    let mut text = String::new();
    push_text(&mut text, value.text().unwrap_or(if value.is_object() { "{…}" } else { "" }))?;
    for item in value.items() {
        let before = if text.is_empty() { "{\"" } else { "\", \"" };
        push_text(&mut text, before)?;
        push_text(&mut text, item.text().unwrap_or("…"))?;
    }
    if value.items().next().is_some() {
        push_text(&mut text, "\"}")?;
    }
    Ok(text)
}
