//! Where a solution falls short, by a greedy partition of the gainful literals into cliques.
//!
//! A solution holds one literal of a clique at most, so one that holds a heaviest literal of every
//! clique is optimal. The other cliques are its *defects*. A search that moves only there does not
//! disturb what is already right, as focused search does for satisfiability.

use super::candidate::Candidate;
use crate::engine::params::LONGEST_COMPARED_LIST;
use crate::engine::scaled::Scaled;
use crate::engine::view::{Local, View};
use crate::graph::{Lit, NONE, Table, Var};
use crate::memory::allocate;
use crate::sort::{packed, sort_packed};
use crate::{Buffer, Random};

#[derive(Clone, Copy)]
struct Clique {
    /// The places of its members.
    start: u32,
    end: u32,
    heaviest: i64,
    is_suspect: bool,
}

pub(super) struct Cover<'w> {
    members: Buffer<'w, Lit<Local>>,
    cliques: Buffer<'w, Clique>,
    clique_of: Table<'w, Var<Local>, u32>,
    /// Every defect, and some cliques that no longer are.
    suspects: Buffer<'w, u32>,
    /// Scratch for growing a clique: the seeds, the literals that may join, and for each of those
    /// one more than the members that it conflicts with. The first two are [`packed`] after their rank.
    seeds: Buffer<'w, u64>,
    joiners: Buffer<'w, u64>,
    links: Table<'w, Lit<Local>, u32>,
}

allocate! {
    impl['w] Cover<'w> => (variables: usize) {
        members: room(variables),
        cliques: room(variables),
        clique_of: room(variables),
        suspects: room(variables),
        seeds: room(variables),
        joiners: room(variables),
        links: filled(2 * variables, 0),
    }
}

impl Cover<'_> {
    /// Partitions the view's gainful literals, those with few conflicts first. Returns the steps.
    pub(super) fn fill(&mut self, view: &View<'_>, scaled: &Scaled<'_>) -> usize {
        self.members.clear();
        self.cliques.clear();
        self.clique_of.reset(view.len(), NONE);
        self.seeds.clear();
        let literals = view.variables().flat_map(Var::literals);
        let gainful = literals.filter(|&literal| scaled.field(literal) > 0);
        self.seeds.extend(gainful.map(|seed| packed(view.degree(seed) as u32, seed.code())));
        sort_packed(&mut self.seeds);
        let mut work = view.size().total();
        for at in 0..self.seeds.len() {
            let seed = unpacked(&self.seeds[at]);
            if self.clique_of[seed.var()] == NONE {
                work += self.grow(seed, view, scaled);
            }
        }
        self.suspects.clear();
        self.suspects.extend(0..self.cliques.len() as u32);
        work
    }

    /// Makes a clique of `seed` and its neighbours, those that share most neighbours with it first.
    fn grow(&mut self, seed: Lit<Local>, view: &View<'_>, scaled: &Scaled<'_>) -> usize {
        let Self { members, cliques, clique_of, joiners, links, .. } = self;
        let is_free =
            |&literal: &Lit<Local>| scaled.field(literal) > 0 && clique_of[literal.var()] == NONE;
        joiners.clear();
        joiners
            .extend(view.neighbours(seed).filter(is_free).map(|joiner| packed(0, joiner.code())));
        joiners.iter().map(unpacked).for_each(|joiner| links[joiner] = 1);
        let mut work = view.degree(seed);
        for entry in joiners.iter_mut() {
            let joiner = unpacked(entry);
            let neighbours = view.neighbours(joiner).take(LONGEST_COMPARED_LIST);
            work += neighbours.len();
            let shared: u32 = neighbours.map(|neighbour| links[neighbour]).sum();
            *entry = packed(!shared, joiner.code());
        }
        sort_packed(joiners);
        let start = members.len();
        members.push(seed);
        for joiner in joiners.iter().map(unpacked) {
            if links[joiner] as usize == members.len() - start {
                members.push(joiner);
                view.neighbours(joiner).for_each(|near| links[near] += u32::from(links[near] > 0));
            }
        }
        joiners.iter().map(unpacked).for_each(|joiner| links[joiner] = 0);
        members[start..].iter().for_each(|member| clique_of[member.var()] = cliques.len() as u32);
        let heaviest =
            members[start..].iter().map(|&member| scaled.field(member)).fold(0, i64::max);
        cliques.push(Clique {
            start: start as u32,
            end: members.len() as u32,
            heaviest,
            is_suspect: true,
        });
        work
    }

    /// Notes that `variable` has been flipped.
    #[inline]
    pub(super) fn suspect(&mut self, variable: Var<Local>) {
        let number = self.clique_of[variable];
        if let Some(clique) = self.cliques.get_mut(number as usize).filter(|it| !it.is_suspect) {
            clique.is_suspect = true;
            self.suspects.push(number);
        }
    }

    /// A random member of a random defect, if there is one.
    #[inline]
    pub(super) fn pick(
        &mut self,
        candidate: &Candidate<'_>,
        scaled: &Scaled<'_>,
        random: &mut Random,
    ) -> Option<Var<Local>> {
        while !self.suspects.is_empty() {
            let at = random.below(self.suspects.len());
            let clique = &mut self.cliques[self.suspects[at] as usize];
            let members = &self.members[clique.start as usize..clique.end as usize];
            if !members.iter().any(|&it| candidate.holds(it) && scaled.field(it) == clique.heaviest)
            {
                return Some(members[random.below(members.len())].var());
            }
            clique.is_suspect = false;
            let last = self.suspects.len() - 1;
            self.suspects.swap(at, last);
            self.suspects.truncate(last);
        }
        None
    }
}

fn unpacked(entry: &u64) -> Lit<Local> {
    Lit::new(*entry as u32)
}
