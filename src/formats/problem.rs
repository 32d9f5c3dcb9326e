//! The lists of one problem, from all its files, and the reading that gives them.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use super::clues::Heading;
use super::layouts::{Draft, Offers, Settled};
use super::limits::headroom;
use super::printable::excerpt;
use super::source::Source;
use super::text::is_digits;
use super::{
    ErrorKind, FileReading, Format, Given, Names, Origin, Preferences, ReadError, Reading, Warning,
};
use super::{capacities, sniff};
use crate::Workspace;
use crate::roommates::{Side, Sides};

const AS_TWO: &str = "the numbers in the lists were taken for another side than those of the \
    rows. If they are the same agents, pass --one-group; if not, --two-sides";
const AS_ONE: &str = "the names in the lists were taken for the agents of the rows. If they are \
    another side, pass --two-sides; if not, --one-group";

pub(super) struct Problem<'a> {
    main: &'a Source<'a>,
    other_side: Option<Source<'a>>,
    capacities: capacities::Read,
}

impl<'a> Problem<'a> {
    pub(super) fn open(
        main: &'a Source<'a>,
        other_side: Option<&'a [u8]>,
        capacities: Option<&[u8]>,
        given: &Given,
    ) -> Result<Self, ReadError> {
        let capacities =
            capacities.map(|bytes| capacities::read(bytes, &given.of(Origin::Capacities)));
        let capacities =
            capacities.transpose().map_err(|error| error.within(Origin::Capacities))?;
        let other_side = other_side.map(Source::open).transpose();
        let other_side = other_side.map_err(|error| error.within(Origin::OtherSide))?;
        Ok(Self { main, other_side, capacities: capacities.unwrap_or_default() })
    }

    /// Two doubts show only once the lists are read, and are settled by reading them again.
    pub(super) fn read(&self, given: &Given) -> Result<Preferences, ReadError> {
        let lists = self.with_sides(given)?;
        let is_spare = |warning: &Warning| matches!(warning, Warning::SkippedColumns { labels, .. } if labels.iter().any(|label| Heading::new(label).is_capacity()));
        let has_rowless =
            lists.warnings.iter().any(|warning| matches!(warning, Warning::Indifferent { .. }));
        if !lists.warnings.iter().any(is_spare) || has_rowless || !self.capacities.seats.is_empty()
        {
            return Ok(lists);
        }
        // A heading such as `Seats in car` gives capacities only to one of two sides.
        let Ok(seated) = self.with_sides(&Given { takes_any_capacity: true, ..given.clone() })
        else {
            return Ok(lists);
        };
        let (instance, sides) =
            (seated.instance(), Sides::find(seated.instance(), &Workspace::heap())?);
        let is_single = |sides: &Sides<'_>, side| {
            instance
                .agents()
                .all(|agent| sides.of(agent) != Some(side) || instance.capacity(agent) == 1)
        };
        let is_market = sides
            .is_some_and(|sides| is_single(&sides, Side::First) || is_single(&sides, Side::Second));
        Ok(if is_market { seated } else { lists })
    }

    /// Agents may list each other, or another side that has some of the same names or numbers.
    fn with_sides(&self, given: &Given) -> Result<Preferences, ReadError> {
        let one = self.read_as(given);
        let is_two = one.as_ref().is_ok_and(|lists| lists.reading.two_sides == Some(true));
        if is_two || given.all.two_sides.is_some() || self.other_side.is_some() {
            return one;
        }
        let (is_indifferent, has_seats) =
            (given.all.indifferent, !self.capacities.seats.is_empty());
        let (is_doubted, is_unlikely) = one.as_ref().map_or((false, true), |lists| {
            let (is_numbered, is_uneven) =
                (lists.names.iter().all(is_digits), lists.one_sided_count() > 0);
            let has_indifferent = lists.instance().has_ties() && !is_uneven;
            let is_doubted = is_indifferent && (is_numbered || is_uneven)
                || has_seats && is_numbered && is_uneven;
            (is_doubted, has_seats && is_numbered && !has_indifferent)
        });
        let assume = |mut lists: Preferences, what: Option<_>| {
            lists.warnings.extend(what.map(|what| Warning::guess(0, what)));
            lists
        };
        if is_indifferent && is_unlikely {
            let all = Rc::new(Reading { two_sides: Some(true), ..(*given.all).clone() });
            let is_shared = |name: &str| name.strip_prefix(['A', 'B']).is_some_and(is_digits);
            let two = self.read_as(&Given { all, ..given.clone() }).ok();
            if let Some(two) = two.filter(|two| two.names.iter().all(is_shared)) {
                return Ok(assume(two, Some(AS_TWO)));
            }
        }
        one.map(|lists| assume(lists, is_doubted.then_some(AS_ONE)))
    }

    fn read_as(&self, given: &Given) -> Result<Preferences, ReadError> {
        let first = if self.other_side.is_some() { &given.first_of_two() } else { given };
        let mut offers = offers(self.main, first)?;
        if let Some(other) = &self.other_side {
            let second = second_side(other, given, &offers)
                .map_err(|error| error.within(Origin::OtherSide))?;
            offers = offers.with_second(second);
        }
        let (draft, mut lists) = sniff::choose(offers, &self.capacities.seats, first)?;
        let tables = draft.settled.iter().filter_map(|settled| settled.columns.as_deref());
        headroom(
            tables.clone().map(|columns| columns.choices.len() + columns.skipped.len()).sum(),
        )?;
        lists.columns = tables.cloned().collect();
        lists.warnings.extend(self.capacities.warnings.iter().cloned());
        lists.reading = self.reading(&draft, given, &mut lists.warnings)?;
        Ok(lists)
    }

    /// What was given, with all that the draft settles. Nothing that was given is passed over.
    fn reading(
        &self,
        draft: &Draft<'_>,
        given: &Given,
        warnings: &mut Vec<Warning>,
    ) -> Result<Reading, ReadError> {
        let mut reading = (*given.all).clone();
        let Reading { main, other_side, capacities, costs, matching, .. } = &mut reading;
        let settled =
            [draft.settled.first(), draft.settled.get(1), self.capacities.settled.as_ref()];
        let is_lacking =
            |name: &String| !settled.iter().flatten().any(|settled| settled.found.contains(name));
        if let Some(later) = costs.as_mut().or(matching.as_mut()) {
            later
                .ignored_columns
                .extend(main.ignored_columns.iter().filter(|name| is_lacking(name)).cloned());
            main.ignored_columns.clear();
        }
        for (file, own) in [main, other_side, capacities].into_iter().zip(settled) {
            if let Some(name) = file.columns().find(|name| is_lacking(name)) {
                let tables =
                    settled.iter().flatten().filter_map(|settled| settled.columns.as_deref());
                let known = tables.flat_map(|columns| columns.labels()).take(20).cloned().collect();
                return Err(ErrorKind::NoSuch { what: "column", name: excerpt(name), known }.into());
            }
            let own = own.map(|own: &Settled| own.reading.clone()).unwrap_or_default();
            warnings.extend(unheeded(file, &own));
            *file = FileReading { extension: core::mem::take(&mut file.extension), ..own };
        }
        let has_numbers = draft.settled.iter().any(|it| {
            matches!(it.reading.format, Some(Format::Ranks | Format::Scores | Format::Long))
        });
        if has_numbers && !given.is_no_wish("") {
            reading.no_wish.push(String::new());
        }
        match draft.groups.iter().find_map(|group| group.first_number) {
            Some(first) => reading.count_from_zero = Some(first == 0),
            None if has_numbers || reading.count_from_zero.is_none() => {}
            None => warnings.push(no_effect("--count-from")),
        }
        reading.worst_first = Some(given.is_worst_first());
        reading.two_sides = Some(draft.groups.len() == 2);
        Ok(reading)
    }
}

/// A warning for each field that was given, and that the file's layout has no use for.
pub(super) fn unheeded(
    given: &FileReading,
    settled: &FileReading,
) -> impl Iterator<Item = Warning> + use<> {
    let fields = [
        ("--sheet", given.sheet.is_some(), settled.sheet.is_some()),
        ("--delimiter", given.delimiter.is_some(), settled.delimiter.is_some()),
        ("--header-rows", given.header_rows.is_some(), settled.header_rows.is_some()),
        ("--lists-in", given.by_columns.is_some(), settled.by_columns.is_some()),
        ("--priority-column", given.priority_column.is_some(), settled.priority_column.is_some()),
        ("--merit-column", given.merit_column.is_some(), settled.merit_column.is_some()),
    ];
    fields
        .into_iter()
        .filter(|&(_, is_given, is_used)| is_given && !is_used)
        .map(|(flag, ..)| no_effect(flag))
}

fn no_effect(flag: &str) -> Warning {
    Warning::note(0, format!("{flag} has no effect on a file of this layout"))
}

fn offers<'t>(source: &'t Source<'_>, given: &Given) -> Result<Offers<'t>, ReadError> {
    match source {
        Source::Text(decoded) => {
            let offers = sniff::of_text(decoded.text(), given)?;
            Ok(offers.each(|draft| draft.warnings.extend(decoded.warning())))
        }
        #[cfg(feature = "workbooks")]
        Source::Workbook(worksheets) => sniff::of_workbook(worksheets, given),
    }
}

/// The first file's format is that of the second too, if that has none and fits it.
fn second_side<'t>(
    source: &'t Source<'_>,
    main: &Given,
    first: &Offers<'_>,
) -> Result<Offers<'t>, ReadError> {
    let mut given = main.of(Origin::OtherSide);
    if let Some(draft) = first.drafts.first() {
        let (mut names, group) = (Names::default(), &draft.groups[0]);
        match group.first_number {
            Some(first) => names.add_numbers(first..first + group.rows.rows.len())?,
            None => group.rows.rows.iter().try_for_each(|row| names.add(&row.owner).map(drop))?,
        }
        given.first_side = Some(Rc::new(names));
    }
    let alike = given
        .format
        .is_none()
        .then_some(main.format)
        .flatten()
        .map(|format| offers(source, &given.in_format(Some(format))));
    let second = match alike {
        Some(Ok(second)) if !second.drafts.is_empty() => second,
        _ => offers(source, &given)?,
    };
    let mut second = second.each(|draft| draft.move_to(Origin::OtherSide));
    let unknown = second.drafts.is_empty().then(|| ErrorKind::UnknownFormat.into());
    second.refusal = second.refusal.or(unknown).map(|error| error.within(Origin::OtherSide));
    Ok(second)
}
