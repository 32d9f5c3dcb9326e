//! Variable elimination, in least-degree order, over any semiring.
//!
//! A *factor* is a table on some variables. Eliminating a variable multiplies the factors that
//! have it and sums it out, which leaves one factor on its *separator*, the other variables of
//! those. Time and memory are exponential only in the widest separator. With maximum and plus this
//! optimises, and with plus and times it counts.

use core::ops::Range;

use super::NONE;
use super::chains::{Chains, Cursor};
use crate::{Buffer, Error, OutOfMemory, Workspace};

/// No separator is wider than this.
const WIDEST: usize = 24;

/// What the tables hold. Their index has a bit for each variable, set for its odd literal.
pub(crate) trait Semiring {
    type Value;

    /// The factor of one variable.
    fn of_variable(&self, variable: u32) -> Result<[Self::Value; 2], Error>;

    /// The factor of an edge, with its first end in the low bit.
    fn of_edge(&self, edge: u32) -> Result<[Self::Value; 4], Error>;

    fn copy(value: &Self::Value) -> Result<Self::Value, Error>;

    fn multiply(product: &mut Self::Value, factor: &Self::Value) -> Result<(), Error>;

    /// The sum of two values, which are not needed afterwards.
    fn sum(values: &mut [Self::Value; 2]) -> Result<Self::Value, Error>;
}

/// One variable's elimination, with the places of its separator, its factors and its table.
struct Bucket {
    variable: u32,
    separator: Range<u32>,
    factors: Range<u32>,
    table: usize,
}

/// An order of elimination. The edges are its first factors, and each bucket's table is one more.
pub(crate) struct Plan<'w> {
    edges: Buffer<'w, [u32; 2]>,
    buckets: Buffer<'w, Bucket>,
    separators: Buffer<'w, u32>,
    factors: Buffer<'w, u32>,
    entries: usize,
    steps: u64,
}

fn places(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

/// Empty lists, with room for `items`.
fn chains<'w>(
    lists: usize,
    items: usize,
    workspace: &Workspace<'w>,
) -> Result<Chains<'w>, OutOfMemory> {
    let mut chains = Chains::new(lists, items, workspace)?;
    chains.restart(0..lists as u32);
    Ok(chains)
}

impl<'w> Plan<'w> {
    /// An order for a graph with these `edges`, none a loop. `None` if it would take more than
    /// `most_steps`, or tables of more than `most_entries` in all.
    pub(crate) fn new(
        variables: usize,
        edges: Buffer<'w, [u32; 2]>,
        most_steps: u64,
        most_entries: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Option<Self>, OutOfMemory> {
        let widest = (most_steps / 4).min(most_entries as u64).max(1).ilog2().min(WIDEST as u32);
        let mut having = chains(variables, 2 * edges.len() + variables, workspace)?;
        // A lower bound on each variable's degree, which is worked out when its turn comes.
        let mut degrees = workspace.filled(variables, 0)?;
        let mut by_degree = chains(widest as usize + 1, 3 * variables, workspace)?;
        let mut is_used = workspace.filled(edges.len() + variables, false)?;
        for (ends, edge) in edges.iter().zip(0..) {
            ends.iter().for_each(|&end| having.append(end, edge));
        }
        (0..variables as u32).for_each(|it| by_degree.append(0, it));
        let (separators, factors) = (Buffer::new(), workspace.with_capacity(is_used.len())?);
        let buckets = workspace.with_capacity(variables)?;
        let mut plan = Self { edges, buckets, separators, factors, entries: 0, steps: 0 };
        let mut least = 0;
        while least <= widest && plan.steps <= most_steps && plan.entries <= most_entries {
            let Some(variable) =
                by_degree.next(&mut Cursor::start(least), |&mut it| degrees[it as usize] == least)
            else {
                least += 1;
                continue;
            };
            let separator = plan.separator(variable, &mut having, &is_used, widest);
            let width = separator.len() as u32;
            if width > least {
                degrees[variable as usize] = width;
                if width <= widest {
                    by_degree.reserve(1, workspace)?;
                    by_degree.append(width, variable);
                }
                continue;
            }
            // Degrees seldom fall far, so a width that the rest cannot afford ends the attempt.
            let rest = (variables - plan.buckets.len()) as u64;
            if rest.saturating_sub(2 * u64::from(width)) << (width + 1)
                > most_steps - plan.steps.min(most_steps)
            {
                return Ok(None);
            }
            degrees[variable as usize] = NONE;
            let (first, mut cursor) = (plan.factors.len() as u32, Cursor::start(variable));
            while let Some(factor) = having.next(&mut cursor, |&mut it| !is_used[it as usize]) {
                is_used[factor as usize] = true;
                plan.factors.push(factor);
            }
            let table = (plan.edges.len() + plan.buckets.len()) as u32;
            by_degree.reserve(separator.len(), workspace)?;
            having.reserve(separator.len(), workspace)?;
            for &neighbour in &separator {
                let degree = &mut degrees[neighbour as usize];
                *degree = (*degree).max(width) - 1;
                least = least.min(*degree);
                by_degree.append(*degree, neighbour);
                having.append(neighbour, table);
            }
            plan.add(variable, &separator, first, workspace)?;
        }
        let fits = plan.steps <= most_steps && plan.entries <= most_entries;
        Ok((fits && plan.buckets.len() == variables).then_some(plan))
    }

    /// The other variables of a variable's unused factors, or the first `widest + 1` of them.
    fn separator(
        &mut self,
        variable: u32,
        having: &mut Chains<'_>,
        is_used: &[bool],
        widest: u32,
    ) -> heapless::Vec<u32, { WIDEST + 1 }> {
        let (mut separator, mut cursor) = (heapless::Vec::new(), Cursor::start(variable));
        while let Some(factor) = having.next(&mut cursor, |&mut it| !is_used[it as usize]) {
            self.steps += self.variables_of(factor).len() as u64;
            for &other in self.variables_of(factor) {
                if other != variable
                    && !separator.contains(&other)
                    && (separator.push(other).is_err() || separator.len() > widest as usize)
                {
                    return separator;
                }
            }
        }
        separator
    }

    /// Adds the bucket whose factors are those from `first` on.
    fn add(
        &mut self,
        variable: u32,
        separator: &[u32],
        first: u32,
        workspace: &Workspace<'w>,
    ) -> Result<(), OutOfMemory> {
        let start = self.separators.len() as u32;
        self.separators.reserve(separator.len(), workspace)?;
        self.separators.extend(separator.iter().copied());
        let (factors, table) = (first..self.factors.len() as u32, self.entries);
        self.entries += 1 << separator.len();
        self.steps += (factors.len() as u64 + 1) << separator.len();
        let separator = start..self.separators.len() as u32;
        self.buckets.push(Bucket { variable, separator, factors, table });
        Ok(())
    }

    /// The bucket whose table a factor is, unless it is an edge.
    fn bucket_of(&self, factor: u32) -> Option<&Bucket> {
        self.buckets.get((factor as usize).checked_sub(self.edges.len())?)
    }

    fn variables_of(&self, factor: u32) -> &[u32] {
        match self.bucket_of(factor) {
            Some(bucket) => &self.separators[places(&bucket.separator)],
            None => &self.edges[factor as usize],
        }
    }

    /// Calls `read` with the entries of a factor.
    fn with_entries<S: Semiring>(
        &self,
        semiring: &S,
        tables: &[S::Value],
        factor: u32,
        read: impl FnOnce(&[S::Value]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let own;
        read(match self.bucket_of(factor) {
            Some(bucket) => &tables[bucket.table..],
            None => {
                own = semiring.of_edge(factor)?;
                &own
            }
        })
    }

    /// All the tables. `poll` is told of steps as they are taken, and ends the work by `false`.
    pub(crate) fn evaluate<'v, S: Semiring>(
        &self,
        semiring: &S,
        poll: &mut dyn FnMut(usize) -> bool,
        workspace: &Workspace<'v>,
    ) -> Result<Option<Buffer<'v, S::Value>>, Error> {
        let mut tables = workspace.with_capacity(self.entries)?;
        let widest = self.buckets.iter().map(|bucket| bucket.separator.len()).max();
        let mut products = workspace.with_capacity(1 << widest.unwrap_or(0))?;
        for bucket in self.buckets.iter() {
            let separator = &self.separators[places(&bucket.separator)];
            let own = semiring.of_variable(bucket.variable)?;
            products.clear();
            for _ in 0..1_usize << separator.len() {
                products.push([S::copy(&own[0])?, S::copy(&own[1])?]);
            }
            for &factor in &self.factors[places(&bucket.factors)] {
                let (own, jumps) = strides(self.variables_of(factor), bucket.variable, separator);
                self.with_entries(semiring, &tables, factor, |entries| {
                    let mut at = 0;
                    for (index, [even, odd]) in products.iter_mut().enumerate() {
                        S::multiply(even, &entries[at])?;
                        S::multiply(odd, &entries[at + own])?;
                        at = at.wrapping_add(jumps[index.trailing_ones() as usize]);
                    }
                    Ok(())
                })?;
                if !poll(products.len()) {
                    return Ok(None);
                }
            }
            for pair in products.iter_mut() {
                tables.push(S::sum(pair)?);
            }
        }
        Ok(Some(tables))
    }

    /// The totals of the connected components, whose product is the total of the whole graph.
    pub(crate) fn totals<'t, V>(&self, tables: &'t [V]) -> impl Iterator<Item = &'t V> {
        self.buckets.iter().filter(|it| it.separator.is_empty()).map(|it| &tables[it.table])
    }

    /// Sets `is_odd` for each variable in turn, as `takes_odd` says from the totals that its two
    /// literals leave.
    pub(crate) fn trace<S: Semiring>(
        &self,
        semiring: &S,
        tables: &[S::Value],
        is_odd: &mut [bool],
        mut takes_odd: impl FnMut(&[S::Value; 2]) -> bool,
    ) -> Result<(), Error> {
        for bucket in self.buckets.iter().rev() {
            let mut totals = semiring.of_variable(bucket.variable)?;
            for &factor in &self.factors[places(&bucket.factors)] {
                self.with_entries(semiring, tables, factor, |entries| {
                    for (total, odd) in totals.iter_mut().zip([false, true]) {
                        is_odd[bucket.variable as usize] = odd;
                        let bits = self.variables_of(factor).iter().rev();
                        let at = bits.fold(0, |at, &it| 2 * at + usize::from(is_odd[it as usize]));
                        S::multiply(total, &entries[at])?;
                    }
                    Ok(())
                })?;
            }
            is_odd[bucket.variable as usize] = takes_odd(&totals);
        }
        Ok(())
    }
}

/// How a factor's index moves: when the bucket's own variable turns odd, and when counting through
/// the separator carries into each of its bits. The jumps wrap.
fn strides(variables: &[u32], own: u32, separator: &[u32]) -> (usize, [usize; WIDEST + 1]) {
    let stride = |it: u32| variables.iter().position(|&other| other == it).map_or(0, |at| 1 << at);
    let (mut jumps, mut below) = ([0; WIDEST + 1], 0);
    for (jump, &variable) in jumps.iter_mut().zip(separator) {
        *jump = usize::wrapping_sub(stride(variable), below);
        below += stride(variable);
    }
    (stride(own), jumps)
}
