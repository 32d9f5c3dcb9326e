//! What a reading says of the one file, sheet or table that is being read.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Deref;

use super::text::{is_digits, is_placeholder};
use super::{FileReading, Format, Names, Origin, Reading, decimal};

#[derive(Clone)]
pub(crate) struct Given {
    pub(crate) all: Rc<Reading>,
    pub(crate) file: FileReading,
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    pub(crate) origin: Origin,
    /// The columns that it need not have, since another file may.
    pub(crate) optional: Vec<String>,
    /// Whether the other side's lists are elsewhere.
    pub(crate) has_other_side: bool,
    /// Whether a heading that says more than a word for capacity gives capacities.
    pub(crate) takes_any_capacity: bool,
    /// For the second side, the agents of the first.
    pub(crate) first_side: Option<Rc<Names>>,
}

impl Deref for Given {
    type Target = FileReading;

    fn deref(&self) -> &FileReading {
        &self.file
    }
}

impl Given {
    pub(crate) fn new(reading: &Reading, is_only_file: bool) -> Self {
        let file = reading.main.clone();
        let shared = file.ignored_columns.iter().chain(&file.capacity_column);
        let optional = shared.filter(|_| !is_only_file).cloned().collect();
        let has_priorities = reading.main.has_priorities() || reading.other_side.has_priorities();
        let indifferent = reading.indifferent || has_priorities;
        let (all, origin) = (Rc::new(Reading { indifferent, ..reading.clone() }), Origin::Main);
        Self {
            all,
            file,
            origin,
            optional,
            has_other_side: false,
            takes_any_capacity: false,
            first_side: None,
        }
    }

    /// The same, where a second side is elsewhere.
    pub(crate) fn first_of_two(&self) -> Self {
        let optional = self.columns().filter(|&name| !self.choices.contains(name)).cloned();
        Self { optional: optional.collect(), has_other_side: true, ..self.clone() }
    }

    /// What is said of another file. It takes what it leaves open from the first.
    pub(crate) fn of(&self, origin: Origin) -> Self {
        let (all, main) = (&self.all, &self.all.main);
        let own = match origin {
            Origin::Main => main.clone(),
            Origin::OtherSide => all.other_side.clone(),
            Origin::Capacities => all.capacities.clone(),
            Origin::Costs => all.costs.clone().unwrap_or_default(),
            Origin::Matching => all.matching.clone().unwrap_or_default(),
        };
        let (mut file, has_other_side) = (own.clone(), origin == Origin::OtherSide);
        if has_other_side && own.format.is_none() {
            file.name_column = file.name_column.or(main.name_column.clone());
            file.choices.extend(main.choices.iter().filter(|_| own.choices.is_empty()).cloned());
        }
        if own.name_column.is_none() || own.header_rows.is_none() && own.format.is_none() {
            // A column's number means nothing in a file of another kind.
            let is_number = |name: &str| is_digits(&name.replace("column ", "").replace("..", ""));
            let carries = |name: &&String| {
                file.name_column == main.name_column && has_other_side || !is_number(name)
            };
            let capacities = main
                .capacity_column
                .iter()
                .find(|name| carries(name) || origin == Origin::Capacities);
            let ignored = Vec::from_iter(main.ignored_columns.iter().filter(carries).cloned());
            file.capacity_column = file.capacity_column.or(capacities.cloned());
            file.ignored_columns.extend(ignored);
        }
        let inherited = file.columns().filter(|&name| !own.columns().any(|known| known == name));
        let optional = inherited.cloned().collect();
        Self {
            all: all.clone(),
            file,
            origin,
            optional,
            has_other_side,
            takes_any_capacity: self.takes_any_capacity,
            first_side: None,
        }
    }

    pub(crate) fn in_format(&self, format: Option<Format>) -> Self {
        Self { file: FileReading { format, ..self.file.clone() }, ..self.clone() }
    }

    pub(crate) fn allows(&self, format: Format) -> bool {
        self.format.is_none_or(|declared| declared == format)
    }

    pub(crate) fn is_worst_first(&self) -> bool {
        self.all.worst_first == Some(true)
    }

    pub(crate) fn count_from(&self) -> Option<usize> {
        self.all.count_from_zero.map(|from_zero| usize::from(!from_zero))
    }

    /// Whether the entries name another side, even where they are spelled as this one's agents.
    pub(crate) fn has_two_sides(&self) -> bool {
        self.has_other_side || self.all.two_sides == Some(true)
    }

    /// Whether the lists are expected to name agents who have no rows in the file.
    pub(crate) fn lists_strangers(&self) -> bool {
        self.has_two_sides() || self.all.indifferent
    }

    /// Whether the reading names this cell as no choice, in any letter case or spelling of a number.
    #[inline]
    pub(crate) fn is_no_wish(&self, text: &str) -> bool {
        let value = |text: &str| decimal::parse(text).map(|written| written.value);
        let is_same = |word: &String| {
            word.chars().flat_map(char::to_lowercase).eq(text.chars().flat_map(char::to_lowercase))
                || value(word).is_some_and(|number| value(text) == Some(number))
        };
        self.all.no_wish.iter().any(is_same)
    }

    pub(crate) fn is_void(&self, text: &str) -> bool {
        is_placeholder(text) || self.is_no_wish(text)
    }
}
