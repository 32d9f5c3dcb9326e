//! Pictures of small posets and of their median graphs, as SVG or as Graphviz DOT.
//!
//! A [`Diagram`] is laid out once, in layers, and then written by [`Display`](fmt::Display) to any
//! [`fmt::Write`]. The SVG needs no other program or file, and reads on light and dark pages.
//!
//! Labels are text, never markup. A line feed starts a new line, and other control characters are
//! shown as escapes. A line past 64 characters, or a label past 12 lines, ends in "…".

mod dot;
mod hasse;
mod label;
mod layout;
mod median;
mod svg;

use core::fmt;
use core::ops::Range;

use crate::Buffer;
use label::Label;

/// The most elements, or subsets, that a diagram shows. More could not be read.
pub const NODE_LIMIT: usize = 200;

/// The most edges that a diagram shows.
pub const EDGE_LIMIT: usize = 600;

/// A picture that has been laid out: a [Hasse diagram](Self::hasse) or a
/// [median graph](Self::median_graph).
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Diagram<'w> {
    legend: &'static [(Mark, &'static str)],
    title: Label,
    nodes: Buffer<'w, Node>,
    edges: Buffer<'w, Edge>,
    /// Where edges pass through the layers between their ends, from the bottom.
    bends: Buffer<'w, f64>,
}

impl Diagram<'_> {
    /// Puts a heading above the picture. It is cut short as a label is.
    #[must_use]
    pub fn title(mut self, title: impl fmt::Display) -> Self {
        self.title = Label::new(title);
        self
    }

    /// The picture as a whole SVG document. Writing it allocates nothing.
    pub fn svg(&self) -> impl fmt::Display + '_ {
        svg::Svg(self)
    }

    /// The picture in the DOT language, for Graphviz to lay out in the same layers.
    pub fn dot(&self) -> impl fmt::Display + '_ {
        dot::Dot(self)
    }

    fn layer_count(&self) -> usize {
        self.nodes.iter().map(|node| node.layer + 1).max().unwrap_or(0)
    }
}

#[derive(Clone, Debug)]
struct Node {
    label: Label,
    mark: Mark,
    /// Counted from the bottom.
    layer: usize,
    /// Of the centre.
    x: f64,
    width: f64,
}

#[derive(Clone, Debug)]
struct Edge {
    lower: usize,
    upper: usize,
    mark: Mark,
    bends: Range<usize>,
}

/// What a node or an edge stands for, which decides how it looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Base,
    Plain,
    Optimum,
    Cover,
    Crossing,
}

impl Mark {
    const ALL: [Self; 5] = [Self::Base, Self::Plain, Self::Optimum, Self::Cover, Self::Crossing];

    fn class(self) -> &'static str {
        match self {
            Self::Base => "base",
            Self::Plain => "plain",
            Self::Optimum => "optimum",
            Self::Cover => "cover",
            Self::Crossing => "crossing",
        }
    }

    fn is_edge(self) -> bool {
        matches!(self, Self::Cover | Self::Crossing)
    }

    /// Fill and stroke on a light page.
    fn light(self) -> (&'static str, &'static str) {
        match self {
            Self::Base => ("#dcebfc", "#3472b8"),
            Self::Plain => ("#f5f6f8", "#7d8691"),
            Self::Optimum => ("#ffe9a3", "#b07800"),
            Self::Cover => ("none", "#6a737e"),
            Self::Crossing => ("none", "#d6401f"),
        }
    }

    /// Fill and stroke on a dark page.
    fn dark(self) -> (&'static str, &'static str) {
        match self {
            Self::Base => ("#173455", "#5b9fea"),
            Self::Plain => ("#222831", "#848e9a"),
            Self::Optimum => ("#54420c", "#f0bd3c"),
            Self::Cover => ("none", "#949eaa"),
            Self::Crossing => ("none", "#ff8461"),
        }
    }

    /// Marks differ in more than colour.
    fn stroke_width(self) -> f64 {
        match self {
            Self::Optimum => 3.0,
            Self::Crossing => 2.2,
            _ => 1.2,
        }
    }
}
