//! Finds the shapes in a noisy picture, as a minimum cut of a grid that lists no edge in advance.
//!
//! `segment [FILE.png [SIDE]]` draws the picture itself, and writes it beside what a threshold and
//! the cut make of it.

use std::error::Error;
use std::fs::File;
use std::io::BufWriter;
use std::process::ExitCode;

use mirror_poset::poset::{PricedEdge, PricedPoset};
use mirror_poset::{Element, Poset, Random, Workspace, closure};

const DARK: i32 = 100;
const LIGHT: i32 = 156;
const NOISE: i32 = 70;
/// What it costs to part two neighbours.
const SMOOTHING: i32 = 36;

/// A square of grey pixels, row by row.
struct Picture {
    side: usize,
    grey: Vec<u8>,
}

impl Poset for Picture {
    fn element_count(&self) -> usize {
        self.grey.len()
    }

    /// No rule is hard.
    fn predecessors(&self, _: Element) -> impl Iterator<Item = Element> {
        std::iter::empty()
    }
}

impl PricedPoset for Picture {
    type Cost = i32;

    /// A pixel should agree with the ones to its right and below it.
    fn priced_edges(&self, pixel: Element) -> impl Iterator<Item = PricedEdge<i32>> {
        let (at, side) = (pixel.index(), self.side);
        let right = (at % side + 1 < side).then_some(at + 1);
        let below = (at + side < self.grey.len()).then_some(at + side);
        right
            .into_iter()
            .chain(below)
            .map(|it| PricedEdge::agrees_with(Element::new(it), SMOOTHING))
    }
}

/// Whether a pixel is in the ring, the disc or the bar.
fn is_in_shape(pixel: usize, side: usize) -> bool {
    let [x, y] = [pixel % side, pixel / side].map(|it| it as f64 / side as f64);
    let ring = (0.16..0.28).contains(&(x - 0.38).hypot(y - 0.38));
    let disc = (x - 0.78).hypot(y - 0.62) < 0.13;
    ring || disc || (0.12..0.7).contains(&x) && (0.78..0.88).contains(&y)
}

fn draw(side: usize) -> Picture {
    let mut random = Random::new(1);
    let grey = (0..side * side).map(|pixel| {
        let mut die = || random.below(NOISE as usize + 1) as i32;
        let clean = if is_in_shape(pixel, side) { LIGHT } else { DARK };
        (clean + die() - die() + die() - die()).clamp(0, 255) as u8
    });
    Picture { side, grey: grey.collect() }
}

/// Writes square panels side by side.
fn write_png(path: &str, side: usize, panels: &[&[u8]]) -> Result<(), Box<dyn Error>> {
    let rows = (0..side).flat_map(|y| panels.iter().flat_map(move |it| &it[y * side..][..side]));
    let file = BufWriter::new(File::create(path)?);
    let mut writer =
        png::Encoder::new(file, (side * panels.len()) as u32, side as u32).write_header()?;
    writer.write_image_data(&rows.copied().collect::<Vec<_>>())?;
    Ok(writer.finish()?)
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (path, side) = match &arguments[..] {
        [] => ("segment.png", Some(200)),
        [path] => (path.as_str(), Some(200)),
        [path, side] => (path.as_str(), side.parse().ok().filter(|it| (1..=4000).contains(it))),
        _ => ("", None),
    };
    let side = side.ok_or("usage: segment [FILE.png [SIDE]], with SIDE from 1 to 4000")?;
    let picture = draw(side);
    // What a pixel gains by counting as light.
    let lightness = |pixel: Element| i32::from(picture.grey[pixel.index()]) - (DARK + LIGHT) / 2;

    let workspace = Workspace::heap();
    let mut solver = closure::Solver::priced(&picture, &workspace)?;
    solver.maximize(&lightness)?;
    let light = solver.smallest(&workspace)?;

    let mask = |is_light: &dyn Fn(Element) -> bool| -> Vec<u8> {
        (0..side * side).map(|pixel| 255 * u8::from(is_light(Element::new(pixel)))).collect()
    };
    let (threshold, cut) = (mask(&|it| lightness(it) > 0), mask(&|it| light.contains(it)));
    let truth = mask(&|it| is_in_shape(it.index(), side));
    for (name, guess) in [("a threshold", &threshold), ("the cut", &cut)] {
        let wrong = guess.iter().zip(&truth).filter(|(guess, truth)| guess != truth).count();
        println!("{name} gets {wrong} of {} pixels wrong", truth.len());
    }
    println!("working memory: {:.1} bytes a pixel", workspace.peak() as f64 / truth.len() as f64);
    write_png(path, side, &[&picture.grey, &threshold, &cut])
        .map_err(|error| format!("{path}: {error}"))?;
    println!("wrote {path}");
    Ok(())
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("segment: {error}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}
