//! Nested values, laid out flat in the order of the text, so that nothing recurses on their depth.

use alloc::rc::Rc;
use alloc::vec::Vec;

use super::Cell;
use crate::formats::limits::{ENTRY_LIMIT, push};
use crate::formats::text::trim;
use crate::formats::{ErrorKind, Names};
use crate::{Error, OutOfMemory};

const DEEPEST: usize = 128;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Text,
    Array,
    /// Items without an order.
    Set,
    /// Keys and values in turn.
    Object,
    /// Stands for its only item, as `(3)` does.
    Wrapper,
}

#[derive(Clone, Copy)]
struct Node {
    kind: Kind,
    /// A text's index, or the node after the last item.
    link: u32,
    line: u32,
}

/// Numbers are texts like any other, and null is the empty text.
pub(crate) struct Tree {
    pub(crate) texts: Rc<Names>,
    nodes: Vec<Node>,
}

impl Tree {
    pub(crate) fn root(&self) -> Value<'_> {
        self.value(0)
    }

    fn value(&self, at: usize) -> Value<'_> {
        let wrappers = self.nodes[at..].iter().take_while(|node| node.kind == Kind::Wrapper);
        Value { tree: self, at: at + wrappers.count() }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Value<'t> {
    pub(crate) tree: &'t Tree,
    at: usize,
}

impl<'t> Value<'t> {
    pub(crate) fn line(self) -> usize {
        self.node().line as usize
    }

    /// `None` for an array or an object.
    pub(crate) fn cell(self) -> Option<Cell> {
        let Node { kind, link, line } = self.node();
        (kind == Kind::Text).then_some(Cell { text: link, line })
    }

    pub(crate) fn text(self) -> Option<&'t str> {
        self.cell().map(|cell| self.tree.texts.name(cell.text))
    }

    /// Sets count as arrays.
    pub(crate) fn is_array(self) -> bool {
        matches!(self.node().kind, Kind::Array | Kind::Set)
    }

    pub(crate) fn is_set(self) -> bool {
        self.node().kind == Kind::Set
    }

    pub(crate) fn is_object(self) -> bool {
        self.node().kind == Kind::Object
    }

    /// None, unless it is an array.
    pub(crate) fn items(self) -> impl Iterator<Item = Self> + Clone {
        self.children(self.is_array())
    }

    /// Each key and its value; none, unless it is an object.
    pub(crate) fn members(self) -> impl Iterator<Item = (&'t str, Self)> + Clone {
        self.keyed().map(|(key, value)| (key.text().unwrap_or_default(), value))
    }

    /// As [`members`](Self::members), with the keys as values.
    pub(crate) fn keyed(self) -> impl Iterator<Item = (Self, Self)> + Clone {
        let mut children = self.children(self.is_object());
        core::iter::from_fn(move || children.next().zip(children.next()))
    }

    fn children(self, has_any: bool) -> impl Iterator<Item = Self> + Clone {
        let (mut at, end) = (self.at + 1, if has_any { self.node().link as usize } else { 0 });
        core::iter::from_fn(move || {
            let child = (at < end).then(|| self.tree.value(at))?;
            at = child.cell().map_or(child.node().link as usize, |_| child.at + 1);
            Some(child)
        })
    }

    fn node(self) -> Node {
        self.tree.nodes[self.at]
    }
}

/// Makes a [`Tree`] from values in the order of the text.
pub(super) struct TreeBuilder {
    texts: Names,
    nodes: Vec<Node>,
    open: Vec<usize>,
}

impl TreeBuilder {
    pub(super) fn new() -> Result<Self, OutOfMemory> {
        let mut texts = Names::default();
        texts.add("")?;
        Ok(Self { texts, nodes: Vec::new(), open: Vec::new() })
    }

    #[inline]
    pub(super) fn text(&mut self, text: &str, line: usize) -> Result<(), Error> {
        let link = self.texts.add(trim(text))?.0;
        self.push(Node { kind: Kind::Text, link, line: line as u32 })
    }

    pub(super) fn open(&mut self, line: usize) -> Result<(), ErrorKind> {
        // The outermost is not in the text.
        if self.open.len() > DEEPEST {
            let message = alloc::format!("brackets are nested more than {DEEPEST} deep");
            return Err(ErrorKind::Json { message });
        }
        self.open.push(self.nodes.len());
        Ok(self.push(Node { kind: Kind::Array, link: 0, line: line as u32 })?)
    }

    /// Ends what was last opened, now that its kind is known.
    pub(super) fn close(&mut self, kind: Kind) {
        if let Some(at) = self.open.pop() {
            self.nodes[at] = Node { kind, link: self.nodes.len() as u32, ..self.nodes[at] };
        }
    }

    pub(super) fn finish(self) -> Tree {
        debug_assert!(self.open.is_empty() && !self.nodes.is_empty());
        Tree { texts: Rc::new(self.texts), nodes: self.nodes }
    }

    #[inline]
    fn push(&mut self, node: Node) -> Result<(), Error> {
        Error::check_limit("values", self.nodes.len() + 1, ENTRY_LIMIT)?;
        Ok(push(&mut self.nodes, node)?)
    }
}
