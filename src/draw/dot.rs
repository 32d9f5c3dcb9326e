//! Writes a diagram in the DOT language.

use core::fmt::{self, Write};

use super::{Diagram, Label, Mark};

pub(super) struct Dot<'d>(pub(super) &'d Diagram<'d>);

impl fmt::Display for Dot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Diagram { title, nodes, edges, .. } = self.0;
        writeln!(f, "digraph {{")?;
        write!(
            f,
            r#"  graph [rankdir=BT, bgcolor=white, fontname=Helvetica, labelloc=b, label=""#
        )?;
        write!(f, "{}", Lines(title))?;
        for (mark, meaning) in self.0.legend {
            write!(f, r"\n{}: {meaning}", appearance(*mark))?;
        }
        writeln!(f, r#""];"#)?;
        writeln!(f, r#"  node [shape=box, style="rounded,filled", fontname=Helvetica];"#)?;
        writeln!(f, "  edge [arrowhead=none];")?;
        for (index, node) in nodes.iter().enumerate() {
            writeln!(f, r#"  n{index} [label="{}", {}];"#, Lines(&node.label), Style(node.mark))?;
        }
        for layer in 0..self.0.layer_count() {
            write!(f, "  {{ rank=same;")?;
            for index in (0..nodes.len()).filter(|&index| nodes[index].layer == layer) {
                write!(f, " n{index};")?;
            }
            writeln!(f, " }}")?;
        }
        for edge in edges.iter() {
            let (style, length) = (Style(edge.mark), edge.bends.len() + 1);
            writeln!(f, "  n{} -> n{} [{style}, minlen={length}];", edge.lower, edge.upper)?;
        }
        writeln!(f, "}}")
    }
}

fn appearance(mark: Mark) -> &'static str {
    match mark {
        Mark::Base => "blue",
        Mark::Plain => "grey",
        Mark::Optimum => "gold",
        Mark::Cover => "line",
        Mark::Crossing => "red dashes",
    }
}

struct Style(Mark);

impl fmt::Display for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mark, (fill, stroke)) = (self.0, self.0.light());
        write!(
            f,
            r#"class="{}", color="{stroke}", penwidth={}"#,
            mark.class(),
            mark.stroke_width()
        )?;
        match mark {
            Mark::Crossing => write!(f, ", style=dashed"),
            Mark::Cover => Ok(()),
            _ => write!(f, r#", fillcolor="{fill}""#),
        }
    }
}

/// The inside of a quoted string, where Graphviz reads backslash escapes and HTML entities.
struct Lines<'l>(&'l Label);

impl fmt::Display for Lines<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, line) in self.0.lines().enumerate() {
            f.write_str(if index == 0 { "" } else { r"\n" })?;
            line.chars().try_for_each(|character| match character {
                '"' | '\\' => write!(f, "\\{character}"),
                '&' => f.write_str("&amp;"),
                _ => f.write_char(character),
            })?;
        }
        Ok(())
    }
}
