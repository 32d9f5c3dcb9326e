//! Lists from which pairs are struck off and put back, with no change to any rank.

use crate::graph::NONE;
use crate::roommates::instance::counterparts::counterparts;
use crate::roommates::instance::rows::{Lists, position};
use crate::roommates::{Agent, Instance};
use crate::{Buffer, OutOfMemory, Workspace};

/// Two agents who list each other, and the places of those entries.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) agents: [u32; 2],
    pub(super) places: [u32; 2],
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
        let (lists, agents) = (&self.instance.lists, [a.min(b), a.max(b)]);
        let place = |side: usize| {
            let at = position(lists.row(agents[side]), agents[1 - side]);
            lists.starts[agents[side] as usize] + at.expect("the two list each other") as u32
        };
        Pair { agents, places: [place(0), place(1)] }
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
