//! The cost file: rows `a,b,cost`.

use alloc::vec::Vec;

use super::cells::{Row, Sheet};
use super::decimal::{self, Decimal, Decimals, Marks};
use super::finder::Finder;
use super::limits::{collect, filled};
use super::printable::excerpt;
use super::problem::unheeded;
use super::sniff::Kind;
use super::source::Source;
use super::text::{self, Records, SAMPLE};
use super::warning::Tally;
use super::{ErrorKind, FileReading, Given, Names, Origin, Preferences, ReadError, Warning};
use crate::OutOfMemory;
use crate::roommates::{Agent, Instance, PairCosts};

const NUMBER: &str = "a cost: a finite number of at most 30 digits, such as 12, -0.5 or 1e3";
const SCALE: &str =
    "a cost that keeps all costs within 30 digits, down to the finest decimal place";

/// The costs in a file, as whole multiples of the finest decimal place that it uses, so that sums
/// are exact. They take 16 bytes for each list entry.
///
/// ```
/// use mirror_poset::formats::{self, Costs, Input, Options};
///
/// let Input::Preferences(lists) = formats::read(b"Ann: Bob\nBob: Ann", &Options::new())? else {
///     panic!("not a formula");
/// };
/// let costs = Costs::read(b"Ann;Bob;0,1\nBob;Ann;0,2", &lists)?;
/// let total = formats::read_matching(b"Ann Bob", &lists)?.cost(&costs)?;
/// assert_eq!(costs.decimal(total).to_string(), "0.3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Costs {
    /// Where each agent's costs begin, and where the last one's end.
    starts: Vec<usize>,
    values: Decimals,
    /// Each list's entries and their positions, sorted. Costs keep them only where lists have ties.
    sorted: Vec<(Agent, u32)>,
    reading: FileReading,
    warnings: Vec<Warning>,
}

impl Costs {
    /// Reads rows of an agent, a partner and what that partner costs the agent. Linear time for
    /// rows in the order of the lists, and a sort of the entries otherwise. It obeys the
    /// [`costs`](super::Reading::costs) of the reading that gave the lists.
    ///
    /// # Errors
    /// If a name is unknown, a cost is no exact number or is repeated, two agents who list each
    /// other lack one, or memory runs out.
    pub fn read(bytes: &[u8], preferences: &Preferences) -> Result<Self, ReadError> {
        let source = Source::open(bytes)?;
        let given = Given::new(&preferences.reading, false).of(Origin::Costs);
        let text = source.text(&given)?;
        let signs = preferences.names().iter().any(text::is_comment);
        let is_comment = if signs { |_: &str| false } else { text::is_comment };
        let delimiter =
            given.delimiter.unwrap_or_else(|| text::delimiter_of_numbers(&text, text::is_comment));
        let records = || Records::new(&text, delimiter).skip_comments(is_comment);
        let sheet = Sheet::sample(records(), 2 * SAMPLE)?;
        let mut reader = Reader::new(preferences)?;
        let mut is_name = |cell: &str| reader.finder.knows(cell).unwrap_or(true);
        let is_data = |row: &Row| {
            let has_cost = sheet.filled(row).nth(2).is_some()
                && sheet.filled(row).any(|cell| decimal::parse(cell).is_some());
            has_cost || sheet.filled(row).take(2).any(&mut is_name)
        };
        let body = Kind::Costs.body(&sheet, &given, is_data)?;
        let (plan, assumed) = Kind::Costs.plan(&body, is_name)?;
        let (settled, mut warnings) = body.settle(&plan, |_| false)?;
        let columns = [plan.owners.column, plan.choices[0], plan.number.unwrap_or_default()];
        let headed = body.header().map_or(body.width(), |header| sheet.row(header).len());
        let width = columns.into_iter().fold(headed, |width, column| width.max(column + 1));
        let mut rows = records();
        while rows.advance_from(body.first_line())? {
            reader.read_row(&rows, columns, width).map_err(|kind| kind.at(rows.line()))?;
        }
        reader.marks.check(delimiter)?;
        reader.check_complete()?;
        match preferences.instance().has_ties() {
            true => reader.sort()?,
            false => reader.costs.sorted = Vec::new(),
        }
        let mut reading = settled.reading;
        source.describe(&mut reading, delimiter, &given);
        warnings.extend(source.warnings(&given).into_iter().chain(unheeded(&given, &reading)));
        let others = [assumed, reader.skipped.skipped_lines(), reader.unused.unused_costs()];
        warnings.extend(others.into_iter().flatten());
        Ok(Self { reading, warnings, ..reader.costs })
    }

    /// The reading that gives these costs, and leaves nothing to guess.
    pub fn reading(&self) -> &FileReading {
        &self.reading
    }

    /// The number that a cost, or a sum of costs, stands for.
    pub fn decimal(&self, total: i128) -> Decimal {
        self.values.decimal(total)
    }

    /// What was skipped or guessed.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Where the cost to `agent` of `partner` is, once the entries are sorted.
    fn place(&self, agent: Agent, partner: Agent) -> Option<usize> {
        let start = self.starts[agent.index()];
        let list = &self.sorted[start..self.starts[agent.index() + 1]];
        let found = list.binary_search_by_key(&partner, |&(other, _)| other);
        found.ok().map(|at| start + list[at].1 as usize)
    }
}

/// Costs go by agent and rank, or by partner where there are ties, so they fit only the lists that they were read for. An entry that
/// those do not hold costs 0.
impl PairCosts for Costs {
    type Cost = i128;

    #[inline]
    fn cost(&self, agent: Agent, partner: Agent, rank: usize) -> i128 {
        let cost = || {
            let &[start, end] = self.starts.get(agent.index()..)?.first_chunk()?;
            let place = match self.sorted.is_empty() {
                true => rank.checked_sub(1)?,
                false => self.place(agent, partner)? - start,
            };
            self.values.units[start..end].get(place).filter(|&&units| units != Decimals::UNSET)
        };
        cost().copied().unwrap_or(0)
    }
}

struct Reader<'a> {
    instance: &'a Instance<'static>,
    names: &'a Names,
    finder: Finder<'a>,
    costs: Costs,
    /// For each agent, how many of its costs have come in the order of its list.
    in_order: Vec<u32>,
    has_data: bool,
    marks: Marks,
    skipped: Tally,
    unused: Tally,
}

impl<'a> Reader<'a> {
    fn new(preferences: &'a Preferences) -> Result<Self, OutOfMemory> {
        let (instance, names) = (preferences.instance(), preferences.names());
        let ends = instance.agents().scan(0, |end, agent| {
            *end += instance.list(agent).len();
            Some(*end)
        });
        let starts = collect([0].into_iter().chain(ends))?;
        let values = Decimals::unset(instance.entry_count())?;
        Ok(Self {
            instance,
            names,
            finder: Finder::new(names),
            costs: Costs {
                starts,
                values,
                sorted: Vec::new(),
                reading: FileReading::default(),
                warnings: Vec::new(),
            },
            in_order: filled(instance.agent_count(), 0)?,
            has_data: false,
            marks: Marks::default(),
            skipped: Tally::default(),
            unused: Tally::default(),
        })
    }

    /// `columns` are those of the agent, the partner and the cost.
    fn read_row(
        &mut self,
        row: &Records<'_>,
        columns: [usize; 3],
        width: usize,
    ) -> Result<(), ErrorKind> {
        self.has_data = true;
        let [agent, partner, cost] = columns.map(|column| row.cell(column));
        if partner.is_empty() && agent.eq_ignore_ascii_case("total") && !self.finder.knows(agent)? {
            self.skipped.add(row.line(), agent);
            return Ok(());
        }
        let pair = (Agent(self.finder.require(agent)?), Agent(self.finder.require(partner)?));
        if row.len() > width && row.len_before_comment() > width {
            let expected = "the row to end after its cost; write decimals with a point";
            return Err(ErrorKind::unexpected(row.cell(row.len() - 1), expected));
        }
        let Some(place) = self.place(pair.0, pair.1)? else {
            self.unused.add(row.line(), "");
            return Ok(());
        };
        if self.costs.values.units[place] != Decimals::UNSET {
            return Err(ErrorKind::RepeatedCost {
                agent: excerpt(agent),
                partner: excerpt(partner),
            });
        }
        if cost.is_empty() && self.search(pair.1, pair.0)?.is_none() {
            return Ok(());
        }
        let written = decimal::parse(cost).ok_or_else(|| ErrorKind::unexpected(cost, NUMBER))?;
        self.marks.note(&written, cost, row.line())?;
        self.costs
            .values
            .set(place, written.value)
            .ok_or_else(|| ErrorKind::unexpected(cost, SCALE))
    }

    /// Where the cost to `agent` of `partner` belongs, if it lists that partner.
    #[inline]
    fn place(&mut self, agent: Agent, partner: Agent) -> Result<Option<usize>, OutOfMemory> {
        let next = &mut self.in_order[agent.index()];
        if self.instance.entries(agent).get(*next as usize) == Some(&partner.0) {
            *next += 1;
            return Ok(Some(self.costs.starts[agent.index()] + *next as usize - 1));
        }
        self.search(agent, partner)
    }

    fn search(&mut self, agent: Agent, partner: Agent) -> Result<Option<usize>, OutOfMemory> {
        self.sort()?;
        Ok(self.costs.place(agent, partner))
    }

    /// Only a row that comes out of order needs this.
    fn sort(&mut self) -> Result<(), OutOfMemory> {
        let Costs { starts, sorted, .. } = &mut self.costs;
        if sorted.len() < self.instance.entry_count() {
            let numbered = |agent| self.instance.list(agent).zip(0..);
            *sorted = collect(self.instance.agents().flat_map(numbered))?;
            starts.windows(2).for_each(|list| sorted[list[0]..list[1]].sort_unstable());
        }
        Ok(())
    }

    /// Only a one-sided entry may go without a cost.
    fn check_complete(&mut self) -> Result<(), ErrorKind> {
        for agent in self.instance.agents() {
            for (partner, place) in
                self.instance.list(agent).zip(self.costs.starts[agent.index()]..)
            {
                if self.costs.values.units[place] == Decimals::UNSET
                    && self.search(partner, agent)?.is_some()
                {
                    let [agent, partner] =
                        [agent, partner].map(|agent| excerpt(&self.names[agent]));
                    let missing = ErrorKind::MissingCost { agent, partner };
                    return Err(if self.has_data { missing } else { ErrorKind::Empty });
                }
            }
        }
        Ok(())
    }
}
