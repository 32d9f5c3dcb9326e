//! Cancelling, node limits and progress for long searches.

use core::fmt;
use core::ops::ControlFlow;
use core::sync::atomic::{AtomicBool, Ordering};

/// Where a search stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    nodes: u64,
    best: Option<i128>,
    lower_bound: Option<i128>,
}

impl Progress {
    /// The search nodes visited so far.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// The cost of the best solution so far, where there is one and costs are integers.
    pub fn best(&self) -> Option<i128> {
        self.best
    }

    /// A cost that no solution is below, where one is known and costs are integers.
    pub fn lower_bound(&self) -> Option<i128> {
        self.lower_bound
    }
}

/// Thresholds that let tests and fuzz targets reach each part of the search with small inputs. They
/// ride on the control so as to reach every front end, and no other build has them.
#[cfg(any(test, feature = "arbitrary"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(not(all(test, feature = "alloc")), allow(dead_code))]
pub(crate) enum Tuning {
    #[default]
    Standard,
    /// Every part, however small the problem.
    SmallThresholds,
    /// The order that has the guarantee, alone.
    BoundedOrder,
    /// All but that order, to show that a test needs it.
    HeuristicOrder,
}

type Observer<'c> = dyn FnMut(&Progress) -> ControlFlow<()> + 'c;

/// Stops a long search and watches its progress.
///
/// The library reads no clock: for a time limit, read yours in [`on_poll`](Self::on_poll). A
/// stopped optimiser returns its best solution and a lower bound. A control that has stopped stays
/// stopped.
///
/// ```
/// use core::ops::ControlFlow;
/// use mirror_poset::{Control, Progress};
///
/// let start = std::time::Instant::now();
/// let mut one_second = |_: &Progress| match start.elapsed().as_secs() {
///     0 => ControlFlow::Continue(()),
///     _ => ControlFlow::Break(()),
/// };
/// let control = Control::new().node_limit(1_000_000).on_poll(&mut one_second);
/// assert!(!control.is_stopped());
/// ```
#[derive(Default)]
pub struct Control<'c> {
    observer: Option<&'c mut Observer<'c>>,
    flag: Option<&'c AtomicBool>,
    node_limit: Option<u64>,
    progress: Progress,
    stopped: bool,
    muted: bool,
    #[cfg(any(test, feature = "arbitrary"))]
    pub(crate) tuning: Tuning,
}

impl<'c> Control<'c> {
    /// A control that lets a search run to its end.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops once this many search nodes have been visited. The same limit gives the same answer
    /// on every run.
    #[must_use]
    pub fn node_limit(mut self, nodes: u64) -> Self {
        self.node_limit = Some(nodes);
        self
    }

    /// Calls `observer` at every node and within long steps. It stops the search by returning
    /// `Break`, and should be quick.
    #[must_use]
    pub fn on_poll(mut self, observer: &'c mut dyn FnMut(&Progress) -> ControlFlow<()>) -> Self {
        self.observer = Some(observer);
        self
    }

    /// Stops at the first poll after `flag` is set, which another thread or an interrupt may do.
    ///
    /// ```
    /// use std::sync::atomic::{AtomicBool, Ordering};
    /// use mirror_poset::{Control, Workspace, vertex_cover};
    ///
    /// let cancel = AtomicBool::new(false);
    /// let cover = std::thread::scope(|scope| {
    ///     let worker = scope.spawn(|| {
    ///         let edges = (0..600).flat_map(|v| [1, 17, 111].map(|step| (v, (v * 7 + step) % 600)));
    ///         let mut control = Control::new().stop_flag(&cancel);
    ///         vertex_cover::search(600, edges, &|_| 1).run_in(&mut control, &Workspace::heap())
    ///     });
    ///     cancel.store(true, Ordering::Relaxed);
    ///     worker.join().unwrap()
    /// })?.into_result()?;
    /// assert!(cover.lower_bound() <= cover.cost());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn stop_flag(mut self, flag: &'c AtomicBool) -> Self {
        self.flag = Some(flag);
        self
    }

    /// Whether a limit, the flag or the observer has stopped the search.
    pub fn is_stopped(&self) -> bool {
        self.stopped
    }

    /// The latest progress.
    pub fn progress(&self) -> Progress {
        self.progress
    }

    /// Asks the observer whether to stop.
    pub(crate) fn should_stop(&mut self) -> bool {
        self.stopped |= self.flag.is_some_and(|flag| flag.load(Ordering::Relaxed));
        if let (false, Some(observer)) = (self.stopped, &mut self.observer) {
            self.stopped = observer(&self.progress).is_break();
        }
        self.stopped
    }

    /// Polls before a search node, and counts the node unless the answer is to stop.
    pub(crate) fn should_stop_at_node(&mut self) -> bool {
        self.stopped |= self.node_limit.is_some_and(|limit| self.progress.nodes >= limit);
        let stop = self.should_stop();
        self.progress.nodes += u64::from(!stop);
        stop
    }

    /// Sets the costs that later polls show.
    pub(crate) fn report(&mut self, best: Option<i128>, lower_bound: Option<i128>) {
        if !self.muted {
            self.progress.best = best;
            self.progress.lower_bound = lower_bound;
        }
    }

    /// Runs a side search for at most `nodes` nodes, which count. Reaching those does not stop this
    /// control, unless its own limit is reached too.
    pub(crate) fn aside<T>(&mut self, nodes: u64, work: impl FnOnce(&mut Control<'_>) -> T) -> T {
        let left = self.nodes_left();
        let (result, visited, was_stopped) = self.beside(nodes, work);
        self.progress.nodes += visited;
        self.stopped |= was_stopped && visited >= left;
        result
    }

    /// Runs a side search under a control of its own, which stops with this one, after `nodes` nodes,
    /// or after as many as this one has left. Also gives its nodes, and whether it was stopped.
    pub(crate) fn beside<T>(
        &mut self,
        nodes: u64,
        work: impl FnOnce(&mut Control<'_>) -> T,
    ) -> (T, u64, bool) {
        let limit = nodes.min(self.nodes_left());
        let inner = Control {
            stopped: self.stopped,
            #[cfg(any(test, feature = "arbitrary"))]
            tuning: self.tuning,
            ..Control::new()
        };
        let mut poll = |_: &Progress| match self.should_stop() {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let mut inner = inner.node_limit(limit).on_poll(&mut poll);
        (work(&mut inner), inner.progress.nodes, inner.stopped)
    }

    fn nodes_left(&self) -> u64 {
        self.node_limit.map_or(u64::MAX, |limit| limit.saturating_sub(self.progress.nodes))
    }

    /// Runs a side search whose costs are not the caller's, and so are not reported.
    pub(crate) fn muted<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = core::mem::replace(&mut self.muted, true);
        let result = work(self);
        self.muted = before;
        result
    }
}

impl fmt::Debug for Control<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("node_limit", &self.node_limit)
            .field("progress", &self.progress)
            .field("stopped", &self.stopped)
            .finish_non_exhaustive()
    }
}
