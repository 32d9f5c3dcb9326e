//! The cost file: rows `a,b,cost`.

use alloc::vec::Vec;

use super::decimal::{self, Decimal, Decimals, Marks};
use super::finder::Finder;
use super::limits::{collect, filled};
use super::printable::excerpt;
use super::text::{self, Records};
use super::warning::Tally;
use super::{ErrorKind, Names, Preferences, ReadError, Warning};
use crate::OutOfMemory;
use crate::roommates::{Agent, Instance, PairCosts};

const NUMBER: &str = "a cost: a finite number of at most 30 digits, such as 12, -0.5 or 1e3";
const SCALE: &str =
    "a cost that keeps all costs within 30 digits, down to the finest decimal place";

/// Headers that say which columns hold the agent, the partner and the cost.
const HEADINGS: [&[&str]; 3] = [
    &["a", "agent", "from", "name", "person", "student"],
    &["b", "partner", "to", "roommate", "with"],
    &["cost", "costs", "weight", "penalty"],
];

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
    warnings: Vec<Warning>,
}

impl Costs {
    /// Reads rows of an agent, a partner and what that partner costs the agent. Linear time for
    /// rows in the order of the lists, and a sort of the entries otherwise.
    ///
    /// # Errors
    /// If a name is unknown, a cost is no exact number or is repeated, two agents who list each
    /// other lack one, or memory runs out.
    pub fn read(bytes: &[u8], preferences: &Preferences) -> Result<Self, ReadError> {
        let decoded = text::decode(bytes)?;
        let signs = preferences.names().iter().any(text::is_comment);
        let is_comment = if signs { |_: &str| false } else { text::is_comment };
        let delimiter = text::delimiter_of_numbers(decoded.text(), text::is_comment);
        let mut records = Records::new(decoded.text(), delimiter).skip_comments(is_comment);
        let mut reader = Reader::new(preferences)?;
        while records.advance()? {
            reader.read_row(&records).map_err(|kind| kind.at(records.line()))?;
        }
        reader.marks.check(delimiter)?;
        reader.check_complete()?;
        match preferences.instance().has_ties() {
            true => reader.sort()?,
            false => reader.costs.sorted = Vec::new(),
        }
        let warnings =
            [decoded.warning(), reader.skipped.skipped_lines(), reader.unused.unused_costs()];
        Ok(Self { warnings: warnings.into_iter().flatten().collect(), ..reader.costs })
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

/// The column headed `cost`, else the only one with such a word in its heading.
fn cost_column(header: &Records<'_>) -> Option<usize> {
    let is_cost = |word: &str| HEADINGS[2].iter().any(|known| known.eq_ignore_ascii_case(word));
    let has_word = |cell: &str| cell.split(|c: char| !c.is_alphabetic()).any(is_cost);
    let mut columns = (0..header.len()).filter(|&column| has_word(header.cell(column)));
    let only = columns.next().filter(|_| columns.next().is_none());
    header.column_headed(&["cost", "costs"]).or(only)
}

struct Reader<'a> {
    instance: &'a Instance<'static>,
    names: &'a Names,
    finder: Finder<'a>,
    costs: Costs,
    /// For each agent, how many of its costs have come in the order of its list.
    in_order: Vec<u32>,
    /// The columns of the agent, the partner and the cost, and how many there are in all.
    columns: [usize; 3],
    width: usize,
    is_cost_headed: bool,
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
            costs: Costs { starts, values, sorted: Vec::new(), warnings: Vec::new() },
            in_order: filled(instance.agent_count(), 0)?,
            columns: [0, 1, 2],
            width: 3,
            is_cost_headed: false,
            has_data: false,
            marks: Marks::default(),
            skipped: Tally::default(),
            unused: Tally::default(),
        })
    }

    fn read_row(&mut self, row: &Records<'_>) -> Result<(), ErrorKind> {
        if !self.has_data && self.skip_heading(row)? {
            return Ok(());
        }
        let [agent, partner, cost] = self.columns.map(|column| row.cell(column));
        if partner.is_empty() && agent.eq_ignore_ascii_case("total") && !self.finder.knows(agent)? {
            self.skipped.add(row.line(), agent);
            return Ok(());
        }
        let pair = (Agent(self.finder.require(agent)?), Agent(self.finder.require(partner)?));
        if row.len() > self.width {
            let expected = "the row to end after its cost; write decimals with a point";
            return Err(ErrorKind::unexpected(row.cell(row.len() - 1), expected));
        }
        if !self.is_cost_headed && row.len() > 3 {
            self.refuse_second_number(row)?;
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

    /// Where no heading says which column holds the cost, only one may hold numbers.
    fn refuse_second_number(&self, row: &Records<'_>) -> Result<(), ErrorKind> {
        const WHY: &str = "the row has two numbers, and either may be the cost. Head its column \
                           \"cost\", and write decimals with a point";
        let later = (self.columns[2]..row.len()).filter(|column| !self.columns.contains(column));
        let number = later.map(|at| row.cell(at)).find(|cell| decimal::parse(cell).is_some());
        number.map_or(Ok(()), |number| Err(ErrorKind::ambiguous(number, WHY)))
    }

    /// Skips a row before the data that holds neither an agent nor a cost, and learns the columns
    /// from it. Empty cells at the start of a row stand over row numbers or are a margin.
    fn skip_heading(&mut self, row: &Records<'_>) -> Result<bool, OutOfMemory> {
        let margin = row.cells().take_while(|cell| cell.is_empty()).count();
        let in_order = [margin, margin + 1, margin + 2];
        let [_, partner, cost] = self.columns.map(|column| row.cell(column));
        self.has_data = !partner.is_empty() && decimal::parse(cost).is_some();
        for cell in row.cells().skip(margin).take(2) {
            self.has_data |= self.finder.knows(cell)?;
        }
        if self.has_data {
            if self.columns[0] < margin {
                (self.columns, self.width) = (in_order, margin + 3);
            }
            return Ok(false);
        }
        if row.len() >= margin + 3 {
            let names = row.column_headed(HEADINGS[0]).zip(row.column_headed(HEADINGS[1]));
            let (agent, partner) = names.unwrap_or((margin, margin + 1));
            let is_free = |column: &usize| ![agent, partner].contains(column);
            let cost = cost_column(row).filter(is_free);
            let first_free = in_order.into_iter().find(is_free).unwrap_or(margin + 2);
            self.columns = [agent, partner, cost.unwrap_or(first_free)];
            (self.width, self.is_cost_headed) = (row.len(), cost.is_some());
        }
        self.skipped.add(row.line(), row.cell(margin));
        Ok(true)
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
