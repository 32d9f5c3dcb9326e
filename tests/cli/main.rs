//! The command-line tool, run as a user runs it.

#![cfg(feature = "cli")]

mod answers;
mod endings;
mod graphs;
mod markets;
mod names;
mod options;
mod pictures;
mod placing;
mod priorities;
mod reading;
mod tool;
