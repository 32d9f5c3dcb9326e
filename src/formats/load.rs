//! Getting a file's bytes, within the limit.

use alloc::vec::Vec;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::limits::{FILE_LIMIT, reserve};
use super::{ErrorKind, ReadError};
use crate::Error;

/// All bytes of a stream, such as standard input.
///
/// # Errors
/// If reading fails, the stream goes on past [`FILE_LIMIT`], or memory runs out.
///
/// ```
/// assert_eq!(mirror_poset::formats::load(&b"Ann: Bob"[..])?.len(), 8);
/// # Ok::<(), mirror_poset::formats::ReadError>(())
/// ```
pub fn load(stream: impl Read) -> Result<Vec<u8>, ReadError> {
    load_expecting(stream, 0)
}

/// All bytes of a file. One that is too large is refused before any of it is read.
///
/// # Errors
/// As [`load`].
///
/// ```
/// assert!(mirror_poset::formats::load_file("no such file").is_err());
/// ```
pub fn load_file(path: impl AsRef<Path>) -> Result<Vec<u8>, ReadError> {
    let file = File::open(path).map_err(ErrorKind::Io)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    load_expecting(file, usize::try_from(size).unwrap_or(usize::MAX))
}

fn load_expecting(stream: impl Read, size: usize) -> Result<Vec<u8>, ReadError> {
    Error::check_limit("bytes", size, FILE_LIMIT)?;
    let mut bytes = Vec::new();
    reserve(&mut bytes, size)?;
    // `read_to_end` reports a full heap as an error.
    stream.take(FILE_LIMIT as u64 + 1).read_to_end(&mut bytes).map_err(ErrorKind::Io)?;
    Error::check_limit("bytes", bytes.len(), FILE_LIMIT)?;
    Ok(bytes)
}
