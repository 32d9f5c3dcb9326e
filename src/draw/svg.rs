//! Writes a diagram as SVG: the title, the layers from the top down, then the legend.

use core::fmt::{self, Write};

use super::label::text_width;
use super::{Diagram, Edge, Label, Mark, NODE_LIMIT, Node};

const MARGIN: f64 = 20.0;
const LINE: f64 = 17.0;
const TITLE_LINE: f64 = 21.0;
const PADDING: f64 = 6.0;
const KEY_WIDTH: f64 = 26.0;
const KEY_GAP: f64 = 18.0;

pub(super) fn box_width(label: &Label) -> f64 {
    (label.width() + 3.0 * PADDING).max(36.0)
}

fn box_height(label: &Label) -> f64 {
    label.lines().count().max(1) as f64 * LINE + 2.0 * PADDING
}

pub(super) struct Svg<'d>(pub(super) &'d Diagram<'d>);

impl fmt::Display for Svg<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let page = Page::new(self.0);
        page.write_head(f)?;
        self.0.edges.iter().try_for_each(|edge| page.write_edge(f, edge))?;
        self.0.nodes.iter().try_for_each(|node| page.write_node(f, node))?;
        page.write_legend(f)?;
        writeln!(f, "</svg>")
    }
}

/// The band that a layer takes. `y` grows down the page.
#[derive(Clone, Copy, Default)]
struct Band {
    top: f64,
    bottom: f64,
}

struct Page<'d> {
    diagram: &'d Diagram<'d>,
    width: f64,
    height: f64,
    /// What to add to the diagram's `x`.
    shift: f64,
    bands: [Band; NODE_LIMIT],
}

impl<'d> Page<'d> {
    fn new(diagram: &'d Diagram<'d>) -> Self {
        let sides = diagram.nodes.iter().flat_map(|n| [n.x - n.width / 2.0, n.x + n.width / 2.0]);
        let all = sides.chain(diagram.bends.iter().copied());
        let left = all.clone().reduce(f64::min).unwrap_or(0.0);
        let right = all.reduce(f64::max).unwrap_or(0.0);
        let content = (right - left).max(legend_width(diagram)).max(1.25 * diagram.title.width());
        let width = libm::ceil(content + 2.0 * MARGIN);

        let mut bands = [Band::default(); NODE_LIMIT];
        let title_lines = diagram.title.lines().count() as f64;
        let mut y = MARGIN + title_lines * TITLE_LINE + title_lines.min(1.0) * MARGIN;
        for layer in (0..diagram.layer_count()).rev() {
            let nodes = diagram.nodes.iter().filter(|node| node.layer == layer);
            let height = nodes.map(|node| box_height(&node.label)).fold(0.0, f64::max);
            bands[layer] = Band { top: y, bottom: y + height };
            y += height + if layer == 0 { 0.0 } else { gap_below(diagram, layer) };
        }
        let height = libm::ceil(y + 2.2 * MARGIN + LINE);
        Self { diagram, width, height, shift: (width - left - right) / 2.0, bands }
    }

    fn write_head(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { width, height, .. } = self;
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" class="mirror-poset" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="13" text-anchor="middle">"#
        )?;
        writeln!(f, "<style>")?;
        write_colours(f, "#ffffff", "#1c2128", Mark::light)?;
        writeln!(f, ".mirror-poset .crossing {{ stroke-dasharray: 7 4 }}")?;
        writeln!(f, "@media (prefers-color-scheme: dark) {{")?;
        write_colours(f, "#11151b", "#e8edf2", Mark::dark)?;
        writeln!(f, "}}\n</style>")?;
        writeln!(f, r#"<rect class="page" width="{width}" height="{height}" rx="8"/>"#)?;
        for (index, line) in self.diagram.title.lines().enumerate() {
            let (x, y) = (width / 2.0, MARGIN + 15.0 + index as f64 * TITLE_LINE);
            let style = if index == 0 { r#" font-size="15" font-weight="bold""# } else { "" };
            writeln!(f, r#"<text x="{x:.1}" y="{y:.1}"{style}>{}</text>"#, Text(line))?;
        }
        Ok(())
    }

    /// The band of the node's own box, in the middle of its layer's.
    fn band_of(&self, node: &Node) -> Band {
        let (Band { top, bottom }, height) = (self.bands[node.layer], box_height(&node.label));
        Band { top: (top + bottom - height) / 2.0, bottom: (top + bottom + height) / 2.0 }
    }

    fn write_node(&self, f: &mut fmt::Formatter<'_>, node: &Node) -> fmt::Result {
        let (x, band) = (node.x + self.shift, self.band_of(node));
        write!(f, "<g>")?;
        write_box(f, node.mark.class(), x - node.width / 2.0, node.width, band)?;
        for (index, line) in node.label.lines().enumerate() {
            let y = band.top + PADDING + 13.0 + index as f64 * LINE;
            write!(f, r#"<text x="{x:.1}" y="{y:.1}">{}</text>"#, Text(line))?;
        }
        writeln!(f, "</g>")
    }

    /// Runs straight up through each layer and curves only between them, so it meets no box.
    fn write_edge(&self, f: &mut fmt::Formatter<'_>, edge: &Edge) -> fmt::Result {
        let (lower, upper) = (&self.diagram.nodes[edge.lower], &self.diagram.nodes[edge.upper]);
        let bends = &self.diagram.bends[edge.bends.clone()];
        let mut x = self.shift + port(lower, *bends.first().unwrap_or(&upper.x));
        let end = port(upper, *bends.last().unwrap_or(&lower.x));
        write!(
            f,
            r#"<path class="{}" d="M{x:.1} {:.1}"#,
            edge.mark.class(),
            self.band_of(lower).top
        )?;
        for (next, layer) in bends.iter().chain([&end]).zip(lower.layer..) {
            let (from, to) = (self.bands[layer].top, self.bands[layer + 1].bottom);
            let (next, ease) = (next + self.shift, 0.4 * (from - to));
            let (out, back) = (from - ease, to + ease);
            write!(f, "V{from:.1}C{x:.1} {out:.1} {next:.1} {back:.1} {next:.1} {to:.1}")?;
            x = next;
        }
        writeln!(f, r#"V{:.1}"/>"#, self.band_of(upper).bottom)
    }

    fn write_legend(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut x = (self.width - legend_width(self.diagram)) / 2.0;
        let y = self.height - MARGIN - 5.0;
        writeln!(f, r#"<g class="legend" text-anchor="start">"#)?;
        for &(mark, meaning) in self.diagram.legend {
            if mark.is_edge() {
                write!(f, r#"<path class="{}" d="M{x:.1} {y:.1}h{KEY_WIDTH}"/>"#, mark.class())?;
            } else {
                write_box(f, mark.class(), x, KEY_WIDTH, Band { top: y - 8.0, bottom: y + 8.0 })?;
            }
            let left = x + KEY_WIDTH + PADDING;
            writeln!(f, r#"<text x="{left:.1}" y="{:.1}">{meaning}</text>"#, y + 4.5)?;
            x += key_width(meaning) + KEY_GAP;
        }
        writeln!(f, "</g>")
    }
}

fn key_width(meaning: &str) -> f64 {
    KEY_WIDTH + PADDING + text_width(meaning)
}

fn legend_width(diagram: &Diagram<'_>) -> f64 {
    diagram.legend.iter().map(|(_, meaning)| key_width(meaning) + KEY_GAP).sum::<f64>() - KEY_GAP
}

/// The room below a layer: more where edges run far sideways, so that they can be told apart.
fn gap_below(diagram: &Diagram<'_>, layer: usize) -> f64 {
    let run = |edge: &Edge| {
        let (lower, upper) = (&diagram.nodes[edge.lower], &diagram.nodes[edge.upper]);
        let bends = diagram.bends[edge.bends.clone()].iter().copied();
        let xs = [lower.x].into_iter().chain(bends).chain([upper.x]);
        let mut xs = xs.skip(layer.checked_sub(lower.layer + 1)?);
        Some(libm::fabs(xs.next()? - xs.next()?))
    };
    let longest = diagram.edges.iter().filter_map(run).fold(0.0, f64::max);
    libm::round(32.0 + (longest / 6.0).min(140.0))
}

/// Where on its side an edge leaves `node` for `towards`, so that edges fan out.
fn port(node: &Node, towards: f64) -> f64 {
    let lean = towards - node.x;
    node.x + (node.width / 2.0 - PADDING) * lean / (libm::fabs(lean) + 1.5 * node.width)
}

fn write_box(
    f: &mut fmt::Formatter<'_>,
    class: &str,
    x: f64,
    width: f64,
    band: Band,
) -> fmt::Result {
    let (y, height) = (band.top, band.bottom - band.top);
    write!(
        f,
        r#"<rect class="{class}" x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="6"/>"#
    )
}

fn write_colours(
    f: &mut fmt::Formatter<'_>,
    page: &str,
    ink: &str,
    colours: fn(Mark) -> (&'static str, &'static str),
) -> fmt::Result {
    writeln!(f, ".mirror-poset .page {{ fill: {page} }}")?;
    writeln!(f, ".mirror-poset text {{ fill: {ink} }}")?;
    Mark::ALL.into_iter().try_for_each(|mark| {
        let (class, (fill, stroke), width) = (mark.class(), colours(mark), mark.stroke_width());
        writeln!(
            f,
            ".mirror-poset .{class} {{ fill: {fill}; stroke: {stroke}; stroke-width: {width} }}"
        )
    })
}

/// Character data.
struct Text<'t>(&'t str);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            _ => f.write_char(character),
        })
    }
}
