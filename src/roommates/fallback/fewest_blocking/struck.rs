//! Lists from which pairs are struck off and put back, with no change to any rank.

use crate::graph::NONE;
use crate::roommates::instance::counterparts::counterparts;
use crate::roommates::instance::rows::{Lists, position};
use crate::roommates::{Agent, Constraint, Instance, Side, Sides};
use crate::{Buffer, OutOfMemory, Workspace};

/// Two agents who list each other, and the places of those entries.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) agents: [u32; 2],
    pub(super) places: [u32; 2],
}

impl Pair {
    /// `None` unless the two list each other. Searches their lists.
    pub(super) fn of(
        instance: &Instance<'_>,
        (Agent(a), Agent(b)): (Agent, Agent),
    ) -> Option<Self> {
        let (lists, agents) = (&instance.lists, [a.min(b), a.max(b)]);
        let place = |side: usize| {
            let at = position(lists.row(agents[side]), agents[1 - side])?;
            Some(lists.starts[agents[side] as usize] + at as u32)
        };
        Some(Self { agents, places: [place(0)?, place(1)?] })
    }
}

/// An instance with one more agent, *nobody*, who lists no one and stands in for every entry that
/// is one-sided or struck off. Its ties are broken by the order of their entries.
pub(super) struct Struck<'w> {
    pub(super) instance: Instance<'w>,
}

impl<'w> Struck<'w> {
    pub(super) fn whole(
        instance: &Instance<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let (lists, nobody) = (&instance.lists, instance.agent_count() as u32);
        let returned = counterparts(lists, workspace)?;
        let entry =
            |place: usize| if returned[place] == NONE { nobody } else { lists.entries[place] };
        Self::copy(instance, lists.rows(), entry, workspace)
    }

    /// The agents that the lists connect to `start`, and their lists in that numbering. `numbers`
    /// gets each one's new number, and is `NONE` for agents who are in no part so far.
    pub(super) fn part<'v>(
        &self,
        start: Agent,
        numbers: &mut [u32],
        workspace: &Workspace<'v>,
    ) -> Result<(Buffer<'v, u32>, Struck<'v>), OutOfMemory> {
        let (lists, nobody) = (&self.instance.lists, self.nobody());
        let (mut members, mut next) = (Buffer::new(), 0);
        numbers[start.index()] = 0;
        members.try_push(start.0, workspace)?;
        while let Some(&agent) = members.get(next) {
            for &other in lists.row(agent) {
                if other != nobody && numbers[other as usize] == NONE {
                    numbers[other as usize] = members.len() as u32;
                    members.try_push(other, workspace)?;
                }
            }
            next += 1;
        }
        let entry = |place: usize| match lists.entries[place] {
            other if other == nobody => members.len() as u32,
            other => numbers[other as usize],
        };
        let part = Struck::copy(&self.instance, members.iter().copied(), entry, workspace)?;
        Ok((members, part))
    }

    /// The rows of `members` with `entry(place)` for each entry, and then nobody's.
    fn copy(
        instance: &Instance<'_>,
        members: impl ExactSizeIterator<Item = u32> + Clone,
        entry: impl Fn(usize) -> u32,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let places = members.clone().map(|agent| instance.lists.places(agent));
        let entries = places.clone().map(|row| row.len()).sum();
        let mut lists = Lists::with_capacity(members.len() + 1, entries, workspace)?;
        places.for_each(|row| lists.push_row(row.map(&entry)));
        lists.end_row();
        let mut copy = Instance::strict(lists, None);
        if instance.has_capacities() {
            copy.capacities = workspace.with_capacity(members.len() + 1)?;
            copy.capacities
                .extend(members.map(|agent| instance.capacities[agent as usize]).chain([1]));
        }
        Ok(Self { instance: copy })
    }

    fn nobody(&self) -> u32 {
        self.instance.agent_count() as u32 - 1
    }

    /// The two list each other, and are not struck off. Searches their lists.
    pub(super) fn pair(&self, a: u32, b: u32) -> Pair {
        Pair::of(&self.instance, (Agent(a), Agent(b))).expect("the two list each other")
    }

    /// Strikes off the two, unless that is done already.
    pub(super) fn strike_if_listed(&mut self, agents: (Agent, Agent)) {
        if let Some(pair) = Pair::of(&self.instance, agents) {
            self.strike(pair);
        }
    }

    /// Leaves the lists for what the constraints do not settle: their pairs are struck off, and
    /// each that is required takes its two seats. No constraint is repeated.
    pub(super) fn settle(&mut self, constraints: &[Constraint]) {
        for &constraint in constraints {
            self.strike_if_listed(constraint.agents());
            if let Constraint::Required(a, b) = constraint {
                self.take_seat(a.0);
                self.take_seat(b.0);
            }
        }
    }

    /// Gives the whole lists of `original` their two sides back, which nobody has joined by standing
    /// in on both. To part two agents, one entry is enough.
    pub(super) fn restore_sides(
        &mut self,
        original: &Instance<'_>,
        sides: &Sides<'_>,
        workspace: &Workspace<'_>,
    ) -> Result<(), OutOfMemory> {
        let returned = counterparts(&original.lists, workspace)?;
        for agent in original.agents() {
            for place in original.lists.places(agent.0) {
                if sides.of(agent) == Some(Side::Second) || returned[place] == NONE {
                    self.instance.lists.entries[place] = original.lists.entries[place];
                }
            }
        }
        self.instance.first_side = original.first_side;
        Ok(())
    }

    pub(super) fn strike(&mut self, pair: Pair) {
        let nobody = self.nobody();
        pair.places
            .into_iter()
            .for_each(|place| self.instance.lists.entries[place as usize] = nobody);
    }

    pub(super) fn take_seat(&mut self, agent: u32) {
        let (places, nobody) = (self.instance.lists.places(agent), self.nobody());
        match self.instance.capacities.get_mut(agent as usize) {
            Some(capacity) => *capacity = capacity.saturating_sub(1),
            None => self.instance.lists.entries[places].fill(nobody),
        }
    }

    pub(super) fn restore(&mut self, Pair { agents: [a, b], places }: Pair) {
        self.instance.lists.entries[places[0] as usize] = b;
        self.instance.lists.entries[places[1] as usize] = a;
    }
}
