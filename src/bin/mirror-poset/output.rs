//! Standard output and standard error.

use std::fmt;
use std::io::{self, BufWriter, StdoutLock, Write};

use crate::input::Account;

/// Buffered standard output. Once its reader has gone it takes everything in silence, so that the
/// exit code is still the answer's.
pub struct Output(BufWriter<Pipe>, Option<Account>);

impl Output {
    pub fn new() -> Self {
        Self(
            BufWriter::with_capacity(1 << 16, Pipe { stdout: io::stdout().lock(), closed: false }),
            None,
        )
    }

    /// Has the next JSON object end with how the files were read, whatever answer it holds.
    pub fn set_account(&mut self, account: Account) {
        self.1 = Some(account);
    }

    pub fn take_account(&mut self) -> Option<Account> {
        self.1.take()
    }

    /// Whether the reader has gone, so that there is no point in making more.
    pub fn is_closed(&self) -> bool {
        self.0.get_ref().closed
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

struct Pipe {
    stdout: StdoutLock<'static>,
    closed: bool,
}

impl Pipe {
    fn attempt(
        &mut self,
        action: impl FnOnce(&mut StdoutLock<'_>) -> io::Result<()>,
    ) -> io::Result<()> {
        if !self.closed {
            match action(&mut self.stdout) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.closed = true,
                result => result?,
            }
        }
        Ok(())
    }
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|stdout| stdout.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|stdout| stdout.flush())
    }
}

/// A line on standard error. If that fails there is nowhere left to say so.
pub fn remark(line: impl fmt::Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// A count with its noun, which is given in the singular and takes an "s".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
