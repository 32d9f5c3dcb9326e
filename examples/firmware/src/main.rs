//! Solves a roommates instance and optimises a poset of its own type, with no allocator.
//!
//! The same code runs on a Cortex-M3 and on the host, and `./run` compares what the two print.

#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg(target_os = "none")]
mod board;
mod radios;
mod rooms;

use core::fmt::{self, Write};
use core::mem::MaybeUninit;

use mirror_poset::roommates::InstanceError;
use mirror_poset::{Error, Workspace};

/// The bytes lent to the library; what is left of the 64 KiB is the stack. The bound for every
/// instance of 32 agents is more than the board has, so the roommates make do with these too.
const WORKSPACE_BYTES: usize = radios::WORKSPACE_BYTES;

#[cfg(not(target_os = "none"))]
fn main() -> Result<(), Failure> {
    let mut text = String::new();
    run(&mut [MaybeUninit::uninit(); WORKSPACE_BYTES], &mut text)?;
    print!("{text}");
    Ok(())
}

/// Lines that start with `#` are measurements, which differ between machines.
fn run(bytes: &mut [MaybeUninit<u8>], out: &mut dyn Write) -> Result<(), Failure> {
    writeln!(out, "# workspace: {} bytes", bytes.len())?;
    let workspace = Workspace::new(bytes);
    rooms::report(&workspace, out)?;
    writeln!(out, "# peak workspace, roommates: {} bytes", workspace.peak())?;
    if cfg!(feature = "lean") {
        return Ok(());
    }

    let workspace = Workspace::new(bytes);
    radios::report(&workspace, out)?;
    Ok(writeln!(out, "# peak workspace, own poset: {} bytes", workspace.peak())?)
}

#[derive(Debug)]
enum Failure {
    Library(Error),
    Lists(InstanceError),
    NoMatching,
    Clash,
    Output,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Library(error) => error.fmt(f),
            Self::Lists(error) => error.fmt(f),
            Self::NoMatching => f.write_str("there is no stable matching"),
            Self::Clash => f.write_str("the assumptions clash"),
            Self::Output => f.write_str("the output could not be written"),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

impl From<InstanceError> for Failure {
    fn from(error: InstanceError) -> Self {
        Self::Lists(error)
    }
}

impl From<fmt::Error> for Failure {
    fn from(_: fmt::Error) -> Self {
        Self::Output
    }
}
