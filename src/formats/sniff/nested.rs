//! Lists in JSON, Python or YAML: under names, as arrays or records, and under keys among others.

use alloc::string::String;
use alloc::vec::Vec;

use super::figures::{Figures, ranks_or_scores};
use super::parts::{self, Part};
use super::sheets::of_sheet;
use super::{named, numbered};
use crate::formats::cells::{Tree, Value, literal, records, yaml};
use crate::formats::clues::{self, Heading, Shape};
use crate::formats::layouts::{Claim, Draft, List, Offers, Rows, Seats, Settled};
use crate::formats::limits::{AGENT_LIMIT, collect, push};
use crate::formats::text::is_digits;
use crate::formats::warning::first_few;
use crate::formats::{ErrorKind, Format, Given, Origin, ReadError, Warning, decimal};
use crate::{Error, OutOfMemory};

/// How far below the root lists are looked for, and under how many keys.
const DEEPEST: usize = 4;
const MOST_PARTS: usize = 8;

pub(super) const THREE_GROUPS: &str =
    "student-project-lecturer problems, whose lecturers have limits across projects";

pub(super) fn offer_json<'t>(
    text: &'t str,
    given: &Given,
    offers: &mut Offers<'t>,
) -> Result<bool, ReadError> {
    let is_declared = given.format == Some(Format::Json) || literal::is_plain(text);
    match literal::read(text).and_then(|tree| offer(&tree, Format::Json, given)) {
        Ok(nested) => offers.append(nested),
        Err(error) if is_declared || text.trim_start().starts_with('{') => offers.refuse(error)?,
        Err(_) => {}
    }
    Ok(is_declared)
}

/// Lists under names are YAML too, but read faster as they are, unless they have its brackets.
pub(super) fn offer_yaml<'t>(
    text: &'t str,
    given: &Given,
    offers: &mut Offers<'t>,
) -> Result<bool, ReadError> {
    let is_named = named::is_likely(text);
    let is_first = offers.drafts.is_empty() && offers.refusal.is_none();
    let is_flat = !is_first
        || given.format.is_none() && !yaml::is_possible(text) && !text.contains(['\'', '"']);
    if is_named && is_flat && offers.refusal.is_none() && !text.contains(['[', '{']) {
        return Ok(false);
    }
    match yaml::read(text).and_then(|tree| offer(&tree, Format::Yaml, given)) {
        Ok(nested) if !is_first => {
            offers.refusal = None;
            offers.append(nested.each(|draft| draft.is_usual = false));
            return Ok(true);
        }
        // Under a name that declares YAML, the other layouts are still a last resort.
        Ok(nested) if !nested.drafts.is_empty() => {
            *offers = Offers { declared: nested.drafts.len(), ..nested }
        }
        Ok(Offers { refusal: Some(error), .. }) | Err(error)
            if !is_named || given.format.is_some() =>
        {
            offers.refuse(error)?
        }
        _ => {}
    }
    Ok(given.format.is_some() && !offers.drafts.is_empty())
}

fn offer<'t>(tree: &Tree, format: Format, given: &Given) -> Result<Offers<'t>, ReadError> {
    let (root, mut found) = (tree.root(), Found::default());
    let has_key = |words| {
        root.members()
            .take(4 * MOST_PARTS)
            .any(|(key, value)| value.text().is_none() && Heading::new(key).has(words))
    };
    if given.sheet.is_none()
        && [clues::SUPERVISOR, clues::PROJECT, clues::STUDENT].into_iter().all(has_key)
    {
        return Err(ErrorKind::unsupported(THREE_GROUPS).into());
    }
    let mut given = given.clone();
    // A key may be the column that the reading names.
    given
        .optional
        .extend(given.file.ignored_columns.iter().chain(&given.file.capacity_column).cloned());
    gather(root, DEEPEST, &given, &mut found)?;
    let (given, Found { parts, seats, counts }) = (&given, found);
    let mut offers = if given.sheet.is_none() { of_value(root, given)? } else { Offers::default() };
    if parts.len() <= MOST_PARTS && (!parts.is_empty() || given.sheet.is_some()) {
        let is_wrapper = offers.drafts.is_empty()
            || root.members().filter(|it| it.1.is_array()).count() == parts.len();
        let wrapped =
            parts::of_keys(parts, given)?.each(|draft| describe_counts(draft, &counts, given));
        offers.append(Offers { refusal: wrapped.refusal.filter(|_| is_wrapper), ..wrapped });
    }
    if offers.drafts.is_empty() && offers.refusal.is_none() {
        offers.refuse(match root.keyed().next().is_none() && root.items().next().is_none() {
            true => ErrorKind::Empty.into(),
            false => ErrorKind::UnknownFormat.at(root.line()),
        })?;
    }
    Ok(offers.each(|draft| {
        draft.seats.extend(seats.iter().cloned());
        for Settled { reading, columns, .. } in &mut draft.settled {
            let is_own = reading.format == Some(Format::Json) || given.format == Some(Format::Yaml);
            (reading.format, *columns) = (if is_own { Some(format) } else { reading.format }, None);
        }
        if !matches!(draft.format, Format::Ranks | Format::Scores) {
            draft.format = format;
        }
    }))
}

/// The capacities in an object from names to numbers, or one such for each side, or an array.
pub(crate) fn seats_in(value: Value<'_>) -> Result<Vec<Seats>, OutOfMemory> {
    let seats = |name: Option<&str>, count: Value<'_>| Seats {
        name: name.map(String::from),
        count: count.text().unwrap_or("…").into(),
        line: count.line(),
        origin: Origin::Main,
        may_be_heading: false,
    };
    let own = value.members().filter(|(_, count)| !count.is_object());
    let members = own.chain(value.members().flat_map(|(_, side)| side.members()));
    let named = members.map(|(name, count)| seats(Some(name), count));
    collect(named.chain(value.items().map(|count| seats(None, count))))
}

/// An agent may be called `Seats`, but then its list is not of numbers.
fn holds_seats(key: &str, value: Value<'_>) -> bool {
    let is_count = |item: Value<'_>| item.text().is_some_and(is_digits);
    let is_counts = |value: Value<'_>| value.members().all(|(_, it)| !it.is_array());
    let holds_counts =
        value.is_object() && is_counts(value) || value.items().next().is_some_and(is_count);
    holds_counts && !key.contains(['(', '[']) && Heading::new(key).is_capacity()
}

/// What is under the keys of an object.
#[derive(Default)]
struct Found<'t> {
    parts: Vec<Part<'t>>,
    seats: Vec<Seats>,
    /// The keys of whole numbers under names, which no word for capacity heads.
    counts: Vec<String>,
}

/// Such keys are as the columns of a table: used as capacities, skipped, or warned of.
fn describe_counts(draft: &mut Draft<'_>, counts: &[String], given: &Given) {
    let (Settled { reading, found, .. }, mut unused) = (&mut draft.settled[0], Vec::new());
    for key in counts {
        match given.columns().find(|name| name.eq_ignore_ascii_case(key)) {
            Some(name) => found.push(name.clone()),
            None => unused.push(key),
        }
        match given.capacity_column.as_ref().filter(|name| name.eq_ignore_ascii_case(key)) {
            Some(name) => reading.capacity_column = Some(name.clone()),
            None => reading.ignored_columns.push(key.clone()),
        }
    }
    let (count, labels) = (unused.len(), first_few(unused.into_iter()));
    draft.warnings.extend((count > 0).then_some(Warning::SkippedColumns {
        count,
        labels,
        flag: Some("--capacity-column"),
    }));
}

/// Finds the keys of an object, and of those within it, that hold lists or capacities.
fn gather<'t>(
    object: Value<'_>,
    depth: usize,
    given: &Given,
    found: &mut Found<'t>,
) -> Result<(), ReadError> {
    if has_records(object) || has_figures(object) {
        return Ok(());
    }
    for (key, value) in object.members().filter(|(_, value)| value.text().is_none()) {
        let heading = Heading::new(key);
        let mut counts = value.items().chain(value.members().map(|(_, count)| count));
        if heading.has(clues::LOWER) && heading.has(clues::CAPACITY) {
            if counts.any(|count| count.text() != Some("0")) {
                return Err(ErrorKind::unsupported("lower quotas").at(value.line()));
            }
        } else if holds_seats(key, value) {
            found.seats.append(&mut seats_in(value)?);
        } else if value.members().next().is_some()
            && value.members().all(|(_, count)| count.text().is_some_and(is_digits))
            && found.counts.len() < MOST_PARTS
        {
            found.counts.push(key.into());
            if given.capacity_column.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(key)) {
                found.seats.append(&mut seats_in(value)?);
            }
        } else if found.parts.len() <= MOST_PARTS {
            let mut offers = Offers::default();
            of_value(value, &parts::given_for(key, given))
                .map(|found| offers = found)
                .or_else(|error| offers.refuse(error))?;
            let owned = with_rosters(object, value)?;
            if !owned.is_empty() {
                offers.drafts = owned;
            }
            if !offers.drafts.is_empty() || offers.refusal.is_some() {
                push(&mut found.parts, Part::new(key, value.line(), offers))?;
            } else if depth > 0 {
                gather(value, depth - 1, given, found)?;
            }
        }
    }
    Ok(())
}

/// Arrays of names, whose owners are in an array of that length beside them.
fn with_rosters<'t>(object: Value<'_>, arrays: Value<'_>) -> Result<Vec<Draft<'t>>, OutOfMemory> {
    let is_name = |item: Value<'_>| item.text().is_some_and(|it| Shape::of(it) != Shape::Number);
    let (count, mut drafts) = (arrays.items().count(), Vec::new());
    let is_roster =
        |value: &Value<'_>| value.items().all(is_name) && value.items().count() == count;
    if arrays.items().all(|it| it.is_array() && is_list(it))
        && arrays.items().flat_map(Value::items).any(is_name)
    {
        for roster in object.members().take(4 * MOST_PARTS).map(|it| it.1).filter(is_roster).take(3)
        {
            drafts.extend(named(arrays, roster.items().zip(arrays.items()))?);
        }
    }
    Ok(drafts)
}

/// The layouts of one value that holds a group's lists.
fn of_value<'t>(value: Value<'_>, given: &Given) -> Result<Offers<'t>, ReadError> {
    let given = &given
        .in_format(given.format.filter(|format| !matches!(format, Format::Json | Format::Yaml)));
    let (mut offers, items) = (Offers::default(), value.items());
    Error::check_limit("rows", items.clone().count() + value.keyed().count(), AGENT_LIMIT)?;
    let is_single = |item: Value<'_>| item.members().count() == 1;
    if value.is_object() && has_figures(value) {
        offers.offer(figures(value, given))?;
    } else if value.is_object() && has_records(value) {
        let records = value.members().map(|(key, record)| (Some(key), record));
        offers = of_sheet(&records::of_objects(records)?, given)?;
    } else if value.is_object() {
        let members = value.keyed().filter(|(key, it)| !holds_seats(key.text().unwrap_or(""), *it));
        offers.drafts.extend(named(value, members)?);
    } else if items.clone().next().is_none() {
    } else if items.clone().all(is_single) {
        offers.drafts.extend(named(value, items.flat_map(Value::keyed))?);
    } else if items.clone().all(Value::is_object) {
        offers = of_sheet(&records::of_objects(items.map(|record| (None, record)))?, given)?;
    } else if items.clone().all(Value::is_array) {
        offers = arrays(value, given)?;
    }
    Ok(offers)
}

/// Whether a value is a name, or an array of names and of ties.
fn is_list(value: Value<'_>) -> bool {
    let is_entry =
        |item: Value<'_>| !item.is_object() && item.items().all(|it| it.text().is_some());
    !value.is_object() && value.items().all(is_entry)
}

/// Whether each key holds an object with the same keys, which are no agents' lists.
fn has_records(object: Value<'_>) -> bool {
    let records = object.members().map(|(_, record)| record);
    let Some(first) = records.clone().next() else { return false };
    let arrays = first.members().filter(|(_, value)| value.is_array()).count();
    let is_alike = |record: Value<'_>| {
        record.members().take(16).any(|(key, _)| first.members().take(16).any(|it| it.0 == key))
    };
    first.members().all(|(_, value)| !value.is_object())
        && records.clone().all(is_alike)
        && records.clone().nth(if arrays > 1 { 2 } else { 1 }).is_some()
        && (arrays > 0 || !has_figures(object))
}

/// Whether each key holds an object from names to numbers.
fn has_figures(object: Value<'_>) -> bool {
    let is_figure = |value: Value<'_>| {
        value.text().is_some_and(|it| it.is_empty() || decimal::parse(it).is_some())
    };
    let is_row =
        |(_, row): (_, Value<'_>)| row.is_object() && row.members().all(|it| is_figure(it.1));
    object.members().nth(1).is_some() && object.members().all(is_row)
}

fn figures<'t>(object: Value<'_>, given: &Given) -> Result<Draft<'t>, ReadError> {
    let format = given.format.filter(|it| matches!(it, Format::Ranks | Format::Scores));
    let format = format.ok_or_else(|| ranks_or_scores(object.line()))?;
    let (mut rows, mut figures) =
        (Rows::of_cells(&object.tree.texts), Figures::new(given, format, object.tree.texts.len()));
    for (owner, row) in object.members() {
        let wishes = row
            .keyed()
            .filter_map(|(name, it)| Some((figures.read(it.text()?, it.line())??, name.cell()?)));
        let list = rows.ranked(&mut collect(wishes)?, format)?;
        rows.push(row.line(), String::from(owner), list)?;
    }
    Ok(Draft::new(format, "a grid", [rows.finish()]).marked().warn(figures.assumption()))
}

fn named<'t, 'v>(
    whole: Value<'v>,
    members: impl Iterator<Item = (Value<'v>, Value<'v>)> + Clone,
) -> Result<Option<Draft<'t>>, OutOfMemory> {
    let lists = members.clone().map(|(_, list)| list);
    let is_written = |list: Value<'_>| {
        list.is_array() || list.text().is_some_and(|it| it.is_empty() || it.contains([',', ' ']))
    };
    if !lists.clone().all(is_list) || !lists.clone().any(is_written) {
        return Ok(None);
    }
    let mut rows = Rows::of_cells(&whole.tree.texts);
    for (key, value) in members {
        let list = list(&mut rows, value)?;
        rows.push(key.line(), String::from(key.text().unwrap_or_default()), list)?;
    }
    Ok(Some(Draft::new(Format::Json, "lists under names", [rows.finish()]).marked().usual(true)))
}

/// Arrays of numbers are first of all rows with no owner.
fn arrays<'t>(arrays: Value<'_>, given: &Given) -> Result<Offers<'t>, ReadError> {
    let mut offers = Offers::default();
    let entries = arrays.items().flat_map(Value::items);
    let is_number = |item: &Value<'_>| item.text().is_none_or(|it| Shape::of(it) == Shape::Number);
    let is_numeric = 2 * entries.clone().filter(is_number).count() >= entries.count();
    if given.allows(Format::Rows) && arrays.items().all(is_list) && is_numeric {
        let mut rows = Rows::of_cells(&arrays.tree.texts);
        for array in arrays.items() {
            let list = list(&mut rows, array)?;
            rows.push(array.line(), "", list)?;
        }
        let draft = Draft::new(Format::Rows, numbered::WHAT, [rows.finish()]).marked();
        offers.drafts = numbered::from_either_start(&draft, given);
    }
    let has_rows = !offers.drafts.is_empty();
    let mut others = of_sheet(&records::of_arrays(arrays)?, given)?;
    others.drafts.retain(|draft| !has_rows || draft.format != Format::Rows);
    offers.append(others.each(|draft| {
        draft.is_usual = false;
        draft.claim = draft.claim.max(if has_rows { Claim::Weak } else { Claim::Equal });
    }));
    Ok(offers)
}

/// An array within the list is a tie, and so is a set.
fn list<'t>(rows: &mut Rows<'t>, value: Value<'_>) -> Result<List<'t>, OutOfMemory> {
    if let Some(cell) = value.cell() {
        return Ok(List::Cell(cell.text));
    }
    let tiers = value.items().enumerate().flat_map(|(place, item)| {
        let cells = item.cell().into_iter().chain(item.items().filter_map(Value::cell));
        cells.enumerate().map(move |(at, cell)| (cell, at > 0 || place > 0 && value.is_set()))
    });
    rows.tied(tiers)
}
