//! A workspace against a model: the list of the buffers that are alive.

use std::fmt::Debug;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use mirror_poset::{Buffer, Error, OutOfMemory, Workspace};

/// Lends `size` bytes that start `offset` past a multiple of 16, and tells where they lie.
pub fn with_lent<T>(
    size: usize,
    offset: usize,
    work: impl FnOnce(Workspace<'_>, Range<usize>) -> T,
) -> T {
    let mut bytes = Box::<[u8]>::new_uninit_slice(size + 15);
    let skipped = offset.wrapping_sub(bytes.as_ptr().addr()) % 16;
    let lent: &mut [MaybeUninit<u8>] = &mut bytes[skipped..][..size];
    let start = lent.as_ptr().addr();
    work(Workspace::new(lent), start..start + size)
}

/// In `size` lent bytes a routine runs out or answers as on the heap, and keeps nothing. If it
/// answers, it does so again in the peak that it reported.
pub fn check_lent<T: PartialEq + Debug>(
    size: usize,
    routine: impl Fn(&Workspace<'_>) -> Result<T, Error>,
) {
    let run = |size, offset| {
        with_lent(size, offset, |workspace, _| {
            let answer = routine(&workspace);
            assert_eq!(workspace.in_use(), 0);
            (answer, workspace.peak())
        })
    };
    let (answer, peak) = run(size, size % 16);
    if !matches!(answer, Err(Error::OutOfMemory(_))) {
        assert_eq!(answer, routine(&Workspace::heap()));
        assert_eq!(answer, run(peak, 1).0, "in the peak of {peak} bytes");
    }
}

/// Runs the steps that `bytes` spell, and then again in the peak that they took. Gives whether each
/// request was met.
pub fn check_steps(bytes: &[u8]) -> Vec<bool> {
    let [source, size, scale, steps @ ..] = bytes else { return Vec::new() };
    let run = |size, offset| match source % 4 {
        0 => run_steps(Workspace::heap_with_limit(size), Source::Heap(size), steps),
        _ => with_lent(size, offset, |workspace, at| run_steps(workspace, Source::Lent(at), steps)),
    };
    let (met, peak) = run(usize::from(*size) << (scale % 7), usize::from(source / 4));
    assert_eq!(run(peak, usize::from(scale / 8)), (met.clone(), peak));
    met
}

enum Source {
    Heap(usize),
    Lent(Range<usize>),
}

fn run_steps(workspace: Workspace<'_>, source: Source, steps: &[u8]) -> (Vec<bool>, usize) {
    let mut model = Model { workspace, source, live: Vec::new(), token: Arc::new(()), met: vec![] };
    for step in steps.chunks_exact(2) {
        model.step(step[0], usize::from(step[1]));
        model.check();
    }
    let Model { workspace, live, token, met, .. } = model;
    let peak = workspace.peak();
    drop(workspace);
    assert!(live.iter().all(|held| held.is_intact()));
    drop(live);
    assert_eq!(Arc::strong_count(&token), 1);
    (met, peak)
}

#[derive(Clone, PartialEq)]
#[repr(align(64))]
struct Wide(u8);

#[derive(Clone, PartialEq)]
#[repr(align(256))]
struct Nothing;

/// A buffer of any type beside the values that it must hold.
trait Held: Send {
    fn addresses(&self) -> Range<usize>;
    fn is_intact(&self) -> bool;
    /// How many of its values are clones of the model's token.
    fn tokens(&self) -> usize;
}

impl<T: PartialEq + Send> Held for (Buffer<'_, T>, Vec<T>) {
    fn addresses(&self) -> Range<usize> {
        self.0.as_ptr().addr()..self.0.as_ptr_range().end.addr()
    }

    fn is_intact(&self) -> bool {
        self.0.as_ptr().is_aligned() && self.0[..] == self.1
    }

    fn tokens(&self) -> usize {
        if std::mem::needs_drop::<T>() { 2 * self.1.len() } else { 0 }
    }
}

struct Model<'w> {
    workspace: Workspace<'w>,
    source: Source,
    live: Vec<Box<dyn Held + 'w>>,
    /// Its count shows a value that is dropped twice or never.
    token: Arc<()>,
    met: Vec<bool>,
}

impl<'w> Model<'w> {
    fn step(&mut self, kind: u8, number: usize) {
        let (token, stamp) = (self.token.clone(), self.met.len() as u8);
        match kind % 16 {
            0 | 1 => self.allocate(number, |i| stamp ^ i as u8),
            2 => self.allocate(number % 32, |i| [stamp, i as u8, !0]),
            3 => self.allocate(number % 32, |i| (stamp, !(i as u64))),
            4 => self.allocate(number % 8, |i| u128::MAX - i as u128),
            5 => self.allocate(number % 4, |_| Wide(stamp)),
            6 => self.allocate(number, |_| Nothing),
            7 => self.allocate(number % 16, |_| token.clone()),
            8 => self.abandon(number % 16 + 1, number / 16),
            9 => self.probe(),
            _ if self.live.is_empty() => {}
            _ => {
                let held = self.live.swap_remove(number % self.live.len());
                if kind == u8::MAX {
                    // Only a join waits for the thread to exit. Before that, its own memory looks leaked.
                    std::thread::scope(|scope| scope.spawn(|| drop(held)).join().unwrap());
                }
            }
        }
    }

    fn allocate<T: PartialEq + Send + 'w>(&mut self, len: usize, value: impl Fn(usize) -> T) {
        let (buffer, bytes) = (self.workspace.buffer(len, &value), len * size_of::<T>());
        self.met.push(buffer.is_ok());
        match buffer {
            Ok(buffer) => self.live.push(Box::new((buffer, Vec::from_iter((0..len).map(value))))),
            Err(error) => assert!(error.requested() == bytes && error.available() < bytes),
        }
    }

    /// An initialiser that panics part of the way.
    fn abandon(&mut self, len: usize, made: usize) {
        // `resume_unwind` passes by the hook with which a fuzzer makes every panic a finding.
        let value = |i| {
            if i < made % len { self.token.clone() } else { panic::resume_unwind(Box::new(())) }
        };
        let attempt = panic::catch_unwind(AssertUnwindSafe(|| self.workspace.buffer(len, value)));
        assert!(!matches!(attempt, Ok(Ok(_))));
    }

    /// What an error calls available is exactly the largest request that can be met.
    fn probe(&mut self) {
        let take =
            |len| -> Result<(), OutOfMemory> { self.workspace.buffer(len, |_| !0_u8).map(drop) };
        let available = take(1 << 20).unwrap_err().available();
        assert!(take(available).is_ok() && take(available + 1).is_err());
        let blocks = self.blocks();
        match &self.source {
            Source::Heap(limit) => assert_eq!(available, limit - total(&blocks)),
            // Free neighbours have merged, if all but a tag and the ragged ends is to be had.
            Source::Lent(lent) => assert!(!blocks.is_empty() || available + 46 >= lent.len()),
        }
    }

    /// The addresses that live values take, in rising order.
    fn blocks(&self) -> Vec<Range<usize>> {
        let addresses = self.live.iter().map(|held| held.addresses());
        let mut blocks: Vec<_> = addresses.filter(|block| !block.is_empty()).collect();
        blocks.sort_by_key(|block| block.start);
        blocks
    }

    fn check(&self) {
        assert!(self.live.iter().all(|held| held.is_intact()));
        let tokens: usize = self.live.iter().map(|held| held.tokens()).sum();
        assert_eq!(Arc::strong_count(&self.token), 1 + tokens);

        let (blocks, in_use) = (self.blocks(), self.workspace.in_use());
        assert!(blocks.windows(2).all(|pair| pair[0].end <= pair[1].start));
        assert!(in_use <= self.workspace.peak());
        match &self.source {
            Source::Heap(limit) => assert!(in_use == total(&blocks) && in_use <= *limit),
            Source::Lent(lent) => {
                assert!(blocks.iter().all(|it| lent.start <= it.start && it.end <= lent.end));
                let overhead = in_use - total(&blocks);
                assert!(overhead <= blocks.len() * align_of::<Wide>());
            }
        }
    }
}

fn total(blocks: &[Range<usize>]) -> usize {
    blocks.iter().map(Range::len).sum()
}
