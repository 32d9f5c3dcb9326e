//! Writing instances, in forms that read back the same.

use alloc::vec::Vec;
use std::io::{self, Write};

use crate::roommates::{Agent, Instance, Side};

/// Writes the lists in the named form, with the numbers from 1 as names. A capacity other than 1
/// follows its name in brackets, and a tie is in brackets too. It writes whole lines.
///
/// # Errors
/// If writing fails.
///
/// ```
/// use mirror_poset::{formats, roommates::Instance};
///
/// let mut file = Vec::new();
/// formats::write_named(&mut file, &Instance::new(&[vec![2, 1], vec![0], vec![]])?)?;
/// assert_eq!(file, b"1: 3 2\n2: 1\n3:\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_named(out: impl Write, instance: &Instance<'_>) -> io::Result<()> {
    write_lists(out, instance, true, 0)
}

/// Writes the lists in the numbered form, where the rows have their numbers only if there are
/// capacities. It writes whole lines.
///
/// # Errors
/// If writing fails.
///
/// ```
/// use mirror_poset::{formats, roommates::Instance};
///
/// let mut file = Vec::new();
/// formats::write_numbered(&mut file, &Instance::new(&[vec![2, 1], vec![0], vec![]])?)?;
/// assert_eq!(file, b"3\n3 2\n1\n\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_numbered(mut out: impl Write, instance: &Instance<'_>) -> io::Result<()> {
    writeln!(out, "{}", instance.agent_count())?;
    write_lists(out, instance, instance.has_capacities(), 0)
}

/// Writes the lists in the two-sided form, where each side counts from 1. It writes whole lines.
///
/// # Errors
/// If writing fails, or the instance does not have agents on each of two sides.
///
/// ```
/// use mirror_poset::{formats, roommates::Instance};
///
/// let market = Instance::marriage(&[[0], [0]], &[[1, 0]])?.with_capacities(&[1, 1, 2])?;
/// let mut file = Vec::new();
/// formats::write_two_sided(&mut file, &market)?;
/// assert_eq!(file, b"2 1\n1: 1\n2: 1\n1 (2): 2 1\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_two_sided(mut out: impl Write, instance: &Instance<'_>) -> io::Result<()> {
    let first = instance.agents().filter(|&it| instance.side(it) == Some(Side::First)).count();
    match (first, instance.agent_count() - first) {
        (0, _) | (_, 0) => {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "the instance lacks a side"));
        }
        (first, second) if first == second => writeln!(out, "{first}")?,
        (first, second) => writeln!(out, "{first} {second}")?,
    }
    write_lists(out, instance, true, first)
}

/// The numbers begin again after the first `first_side` agents.
fn write_lists(
    mut out: impl Write,
    instance: &Instance<'_>,
    is_labelled: bool,
    first_side: usize,
) -> io::Result<()> {
    let number = |agent: Agent| agent.index().checked_sub(first_side).unwrap_or(agent.index()) + 1;
    let (mut line, mut digits) = (Vec::new(), itoa::Buffer::new());
    for agent in instance.agents() {
        line.clear();
        match instance.capacity(agent) {
            _ if !is_labelled => {}
            1 => write!(line, "{}:", number(agent))?,
            capacity => write!(line, "{} ({capacity}):", number(agent))?,
        }
        let (mut entries, mut before) = (instance.ranked_list(agent).peekable(), 0);
        while let Some((other, rank)) = entries.next() {
            let goes_on = entries.peek().is_some_and(|next| next.1 == rank);
            line.extend((!line.is_empty()).then_some(b' '));
            line.extend((goes_on && rank != before).then_some(b'('));
            line.extend_from_slice(digits.format(number(other)).as_bytes());
            line.extend((!goes_on && rank == before).then_some(b')'));
            before = rank;
        }
        line.push(b'\n');
        out.write_all(&line)?;
    }
    Ok(())
}
